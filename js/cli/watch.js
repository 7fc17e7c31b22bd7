// Follows a ROM through its rebuilds.
import fs from 'node:fs';
import { readRom } from './rom.js';
import { print, warn } from './terminal.js';

const POLL_MS = 100;
/** A program may write the file in several goes. */
const SETTLE_MS = 300;
/** How long after the linker a header fixer, such as rgbfix, is waited for. */
const FIXER_MS = 5000;
/** What a linker leaves for the fixer. */
const UNFIXED = ['logo', 'header-checksum', 'global-checksum'];

/** @param {import('./rom.js').Rom} rom */
const unfixedIn = ({ info }) =>
  info.problems.map(({ code }) => code).filter((code) => UNFIXED.includes(code));

/**
 * Polls, because builds delete and replace the file, and shared folders send no events. A build that
 * is no ROM becomes the `problem`, and the last good one stays.
 * @param {string} file
 * @param {() => void} onChange of the ROM or the problem
 */
export async function watchRom(file, onChange, { fixerMs = FIXER_MS } = {}) {
  const watched = { rom: await readRom(file), problem: '' };
  /** A project that has never fixed something is not waited for. */
  let neverFixed = unfixedIn(watched.rom);
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  let checks = 0;

  /** @param {number} ms @param {boolean} waited */
  function checkIn(ms, waited) {
    const turn = ++checks;
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const result = await readRom(file).catch((/** @type {Error} */ error) => error);
      if (turn === checks) take(result, waited);
    }, ms).unref();
  }

  /** @param {import('./rom.js').Rom | Error} result @param {boolean} waited */
  function take(result, waited) {
    if (result instanceof Error) {
      watched.problem = `${result.message} Still serving the last build.`;
      warn(watched.problem);
      return onChange();
    }
    const unfixed = unfixedIn(result);
    const isNew = result.info.hash !== watched.rom.info.hash;
    if (isNew && !waited && unfixed.some((code) => !neverFixed.includes(code))) {
      print(`Waiting for the header of ${file} to be fixed`);
      return checkIn(fixerMs, true);
    }
    neverFixed = neverFixed.filter((code) => unfixed.includes(code));
    if (!isNew && !watched.problem) return;
    Object.assign(watched, { rom: result, problem: '' });
    print(`Reloaded ${file}`);
    onChange();
  }

  const soon = () => checkIn(SETTLE_MS, false);
  fs.watchFile(file, { interval: POLL_MS, persistent: false }, soon);
  soon(); // for a change between the read above and the first poll
  return watched;
}
