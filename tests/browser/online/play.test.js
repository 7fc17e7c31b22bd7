// Play online in the page, between separate browser processes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe, test } from 'node:test';
import { GameBoy } from '../../../js/engine/index.js';
import { machineStateOf } from '../../../js/engine/link-cable.js';
import { BARE_STATE } from '../../../js/netplay/machines.js';
import { findProgram } from '../../../scripts/lib/programs.js';
import { localRun, randomInputs } from '../../js/netplay/party.js';
import { SAID, talker } from '../../js/support/link-cartridges.js';
import { LINK_GAMES, scriptInputs } from '../../js/support/link-games.js';
import { needsRoms, romPath } from '../../js/support/test-roms.js';
import * as app from '../app/support.js';
import { assertAccessible } from '../link/support.js';
import { eventually, startFirefox } from '../support/webdriver.js';
import {
  dropConnections,
  needsCoturn,
  startCoturn,
  useDevices,
  useServers,
  watchConnections,
} from './support.js';

const SCREEN = { viewport: { width: 360, height: 560 }, reducedMotion: 'reduce' };
const FIREFOX = findProgram('firefox-esr', 'firefox');
const FIREFOX_ON_LOOPBACK = {
  'media.peerconnection.ice.loopback': true,
  'media.peerconnection.ice.obfuscate_host_addresses': false,
  'permissions.default.microphone': 1,
  'permissions.default.camera': 1,
};

const devices = useDevices();

async function device(t, n, rom, servers) {
  const page = await devices.newPage(t, n, SCREEN);
  if (servers) await useServers(page, servers);
  await page.goto(devices.url);
  await app.button(page, 'Play the demo').waitFor();
  if (rom) {
    await app.drop(page, { [`game ${n}.gb`]: rom });
    await app.gameIs(page, `game ${n}`);
  }
  return page;
}

async function invite(page, mode = 'Link cable') {
  await app.fromMenu(page, 'Play online');
  await page.getByRole('radio', { name: mode }).check();
  await page.getByLabel('Your name').fill('<i>Ann</i>');
  await app.button(page, 'Invite').click();
  return page.getByRole('textbox', { name: 'Invite link' }).inputValue();
}

async function join(page, link) {
  await page.goto(link);
  await app.button(page, 'Join').click();
}

const isOnline = (page) => app.button(page, 'Online').waitFor();

/** Runs in the page: takes the paused game some frames on, and plays `inputs` once it is online. */
function playByScript({ frames, inputs }) {
  const player = document.getElementById('player');
  player.pause();
  player.gameBoy.runFrames(frames);
  let scripted = null;
  let frame = 0;
  const joypad = { position: 0, nextFrame: () => inputs[2 + frame++] };
  Object.defineProperty(player.loadedGame, 'driver', {
    get: () => scripted,
    set(driver) {
      const runFrame = () => 2 + frame < inputs.length && driver.runFrame(joypad);
      scripted = driver && Object.create(driver, { runFrame: { value: runFrame } });
    },
  });
  return [...player.gameBoy.saveState({ picture: false, sound: false, bess: false })];
}

/** Runs in the page: the header of a state holds a checksum of all the rest. */
function stateHeader() {
  const { gameBoy } = document.getElementById('player');
  return gameBoy.saveState({ picture: false, sound: false, bess: false }).slice(0, 20).join();
}

/** Links two ends, each `{ run(function, argument) }`, and compares them with a local run. */
async function assertPlaysAsLocally({ rom, frames, inputs }, ends, connect) {
  const games = [];
  for (const [seat, { run }] of ends.entries()) {
    const state = Uint8Array.from(await run(playByScript, { frames, inputs: inputs[seat] }));
    games.push({ rom, state });
  }
  await connect();
  const local = await localRun(games, (seat, frame) => inputs[seat][frame], inputs[0].length - 2);
  assert(Math.min(...local.sent) > 20);
  for (const [seat, { run }] of ends.entries()) {
    // Through a machine with no cable in it, like the page's own.
    const unplugged = await GameBoy.create(rom);
    unplugged.loadState(machineStateOf(local.state, seat));
    const expected = unplugged.saveState(BARE_STATE).slice(0, 20).join();
    await eventually(`end ${seat}`, async () => (await run(stateHeader)) === expected);
  }
}

const inChromium = (page) => ({ run: (script, argument) => page.evaluate(script, argument) });

describe('real games', { concurrency: true }, () => {
  for (const [name, route] of [
    ['petris', 'directly'],
    ['airaki', 'through coturn'],
  ]) {
    const { file, script } = LINK_GAMES[name];
    const skip = needsRoms(file).skip || (route !== 'directly' && needsCoturn.skip);
    test(`${name}, ${route}, equals a local run`, { skip }, async (t) => {
      const rom = fs.readFileSync(romPath(file));
      const servers = route === 'directly' ? undefined : await startCoturn(t);
      const [host, guest] = await Promise.all([0, 1].map((n) => device(t, n, rom, servers)));
      const inputs = scriptInputs(script).map((masks) => masks.slice(598));
      await assertPlaysAsLocally(
        { rom, frames: 598, inputs },
        [host, guest].map(inChromium),
        async () => join(guest, await invite(host)),
      );
    });
  }
});

test('Firefox joins Chromium', { skip: !FIREFOX && 'Firefox is not installed' }, async (t) => {
  const rom = talker();
  const [host, firefox] = await Promise.all([
    device(t, 0, rom),
    startFirefox(t, FIREFOX, FIREFOX_ON_LOOPBACK),
  ]);
  const run = (script, argument) =>
    firefox.run(
      `return window.eval(${JSON.stringify(`(${script})(${JSON.stringify(argument)})`)})`,
    );
  await firefox.goto(devices.url);
  await run(watchConnections);
  await eventually('the page', () => run(() => !document.getElementById('welcome').hidden));
  await run(
    (bytes) => {
      const files = new DataTransfer();
      files.items.add(new File([Uint8Array.from(bytes)], 'talker.gb'));
      Object.assign(document.getElementById('picker'), { files: files.files }).dispatchEvent(
        new Event('change'),
      );
    },
    [...rom],
  );
  await eventually('the game', () => run(() => document.title.startsWith('talker')));
  const random = randomInputs(5);
  const inputs = [0, 1].map((seat) =>
    Array.from({ length: 120 }, (_, frame) => random(seat, frame) & 0xff),
  );
  await assertPlaysAsLocally({ rom, frames: 10, inputs }, [inChromium(host), { run }], async () => {
    await run((link) => location.assign(link), await invite(host));
    await eventually('Join', () => run(() => !document.querySelector('dialog .primary').click()));
  });
});

test('a trade: consent, ROMs, pause, a drop, and the choice of save', async (t) => {
  const [host, guest] = await Promise.all([
    device(t, 0, talker('RED')),
    device(t, 1, talker('BLUE')),
  ]);
  await guest.evaluate(() => player.play());
  await app.peekBecomes(guest, 0xa001, 0x5a);
  const sockets = [];
  guest.on('websocket', (socket) => sockets.push(socket));
  const link = await invite(host);
  await assertAccessible(host, 'the invitation');
  await guest.goto(link);
  await guest.getByText('Your friend will see your IP address, your game and its save.').waitFor();
  await assertAccessible(guest, 'the consent');
  assert.deepEqual([sockets, await guest.evaluate(() => connections.length)], [[], 0]);
  await app.button(guest, 'Join').click();
  for (const [asker, owner] of [
    [guest, host],
    [host, guest],
  ]) {
    await app.button(asker, 'Ask for it').click();
    await app.button(owner, 'Send').click();
  }
  await Promise.all([host, guest].map(isOnline));

  await host.evaluate(() => player.hold(['start', 'a']));
  await app.peekBecomes(guest, 0xa000, SAID.start | SAID.a);
  await app.button(host, 'Menu').click();
  await guest.getByText('<i>Ann</i> paused').waitFor();
  assert.equal(await host.getByRole('button', { name: /States|Cheats|Reset/ }).count(), 0);
  await assert.rejects(
    host.evaluate(() => player.loadState(player.saveState())),
    /while you play online/,
  );
  await app.closeDialog(host);
  await host.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await guest.getByText('<i>Ann</i> is away').waitFor();
  await host.evaluate(
    () => delete document.hidden && document.dispatchEvent(new Event('visibilitychange')),
  );

  await dropConnections(guest);
  await host.evaluate(() => player.hold(['start', 'b']));
  const traded = SAID.start | SAID.a | SAID.b;
  await app.peekBecomes(guest, 0xa000, traded);

  await app.button(host, 'Online').click();
  await app.button(host, 'Leave the game').click();
  await guest.getByText('Keep your save?').waitFor();
  await eventually('the save', async () =>
    Object.values(await app.storedSaves(guest)).includes(traded),
  );
  await app.button(guest, 'Restore the earlier save').click();
  await app.peekBecomes(guest, 0xa000, 0);
  await eventually('the earlier save', async () =>
    Object.values(await app.storedSaves(guest)).includes(0),
  );
  assert.deepEqual(await storedRoms(guest), 1);
});

const storedRoms = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open('dotclock').onsuccess = ({ target: { result: db } }) => {
          db.transaction('roms').objectStore('roms').count().onsuccess = ({ target }) =>
            resolve(target.result);
        };
      }),
  );

test('a watcher gets the game from its address, and keeps nothing of it', async (t) => {
  const [host, watcher] = await Promise.all([device(t, 0), device(t, 1)]);
  await host.goto(`${devices.url}?rom=demo.gb`);
  await app.gameIs(host, 'demo');
  await join(watcher, await invite(host, 'Watch me'));
  await isOnline(watcher);
  const first = await watcher.evaluate(stateHeader);
  await eventually('a frame', async () => (await watcher.evaluate(stateHeader)) !== first);
  await host.evaluate(() => player.pause());
  await eventually('the same moment', async () => {
    const [a, b] = await Promise.all([host, watcher].map((page) => page.evaluate(stateHeader)));
    return a === b;
  });
  await app.button(host, 'Online').click();
  await app.button(host, 'Leave the game').click();
  await app.button(watcher, 'OK').click();
  await app.button(watcher, 'Play the demo').waitFor();
  assert.equal(await storedRoms(watcher), 0);
});
