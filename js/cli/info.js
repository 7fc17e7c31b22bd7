// dotclock info: a ROM's header in words.
import { hex } from '../common/hex.js';
import { readRom } from './rom.js';
import { EXIT, print, printJson, table } from './terminal.js';

const EXTRAS = /** @type {const} */ ({
  battery: 'battery',
  clock: 'clock',
  rumble: 'rumble',
  tilt: 'tilt sensor',
  camera: 'camera',
  infrared: 'infrared',
});

/** @param {number} bytes */
function size(bytes) {
  if (!bytes) return 'none';
  if (bytes % 1024) return `${bytes} bytes`;
  return bytes % (1 << 20) ? `${bytes >> 10} KiB` : `${bytes >> 20} MiB`;
}

/** @param {import('../engine/index.js').RomInfo} info */
function facts(info) {
  const { header, music } = info;
  if (music) {
    return [
      ['Title', music.title || '(none)'],
      ['Author', music.author || '(none)'],
      ['Copyright', music.copyright || '(none)'],
      ['Tracks', `${music.tracks}, starting with ${music.firstTrack}`],
      ['SHA-256', info.hash],
    ];
  }
  const extras = Object.entries(EXTRAS).flatMap(([flag, name]) =>
    info[/** @type {keyof typeof EXTRAS} */ (flag)] ? [name] : [],
  );
  const mapper = info.mapper === 'none' ? 'no mapper' : info.mapper;
  const models = [
    !info.colorOnly && 'Game Boy',
    info.color && (info.colorOnly ? 'Game Boy Color only' : 'Game Boy Color'),
    info.sgb && 'Super Game Boy',
  ];
  return [
    ['Title', info.title || '(none)'],
    ['Made for', models.filter(Boolean).join(', ')],
    ['Cartridge', `${[mapper, ...extras].join(', ')} (type $${hex(header.type)})`],
    ['ROM', `${size(info.romSize)} (code $${hex(header.romSize)})`],
    ['RAM', `${size(info.ramSize)} (code $${hex(header.ramSize)})`],
    ['Region', ['Japan', 'outside Japan'][header.destination] ?? `$${hex(header.destination)}`],
    ['Licensee', header.licensee || '(none)'],
    ['Version', String(header.version)],
    ['Checksums', `header $${hex(header.checksum)}, global $${hex(header.globalChecksum, 4)}`],
    ['SHA-256', info.hash],
  ];
}

/** @type {import('./options.js').Command} */
export const infoCommand = {
  summary: 'explain the header, and what is wrong with it',
  options: {
    json: { help: 'print JSON instead' },
    strict: { help: 'fail if anything is wrong' },
  },

  async run(file, { json, strict }) {
    const { info } = await readRom(file);
    const problems = info.problems.map(({ code, message }) => `  ${message} [${code}]`);
    if (json) printJson(info);
    else {
      const verdict = problems.length ? 'Problems:' : 'Nothing is wrong with the header.';
      print(file, ...table(facts(info)), '', verdict, ...problems);
    }
    return strict && problems.length ? EXIT.checkFailed : EXIT.ok;
  },
};
