// The games that have been opened. Entries are small and apart from ROMs and covers, so a page of
// them costs the same however many there are.
import { result } from './indexed-db.js';
import {
  entryNames,
  journalOf,
  RESUME_JOURNAL,
  readJournal,
  removeFromJournal,
  SAVE_JOURNAL,
} from './journal.js';
import { eraseSave, readSave } from './save-folder.js';
import { get, read, rowsOf, write } from './store.js';

/**
 * @typedef {object} LibraryEntry
 * @property {string} key
 * @property {string} hash of the ROM
 * @property {string} name shown to the user
 * @property {string} title from the cartridge's header
 * @property {number} playedAt Unix milliseconds
 * @property {string} [model] chosen by the user
 * @property {string} [mapper] likewise
 */

/**
 * Adds a game. Of an entry that is there, only the ROM and the fields in `changes` are replaced.
 * @param {LibraryEntry} entry
 * @param {Uint8Array | null} rom
 * @param {Partial<LibraryEntry>} [changes]
 */
export const putGame = (entry, rom, changes) =>
  write(['games', 'roms'], async (games, roms) => {
    const old = await result(games.get(entry.key));
    const held = old?.hash === entry.hash && (await result(roms.count(entry.key)));
    if (rom && !held) roms.put(rom, entry.key);
    games.put({ ...entry, ...old, hash: entry.hash, title: entry.title, ...changes });
  });

/** @type {(key: string) => Promise<LibraryEntry | undefined>} */
export const getGame = (key) => get('games', key);

/** @type {(key: string) => Promise<Uint8Array | undefined>} */
export const getRom = (key) => get('roms', key);

/** @type {(key: string, png: Uint8Array) => Promise<unknown>} */
export const putCover = (key, png) => write(['covers'], (covers) => covers.put(png, key));

/** @type {() => Promise<LibraryEntry[]>} */
export const allGames = () => read(['games'], (games) => result(games.getAll()));

/**
 * One page of the library, the last played first.
 * @param {{ skip?: number, count: number, matching?: string }} page
 * @returns {Promise<Array<LibraryEntry & { cover?: Uint8Array }>>}
 */
export const listGames = ({ skip = 0, count, matching = '' }) =>
  read(['games', 'covers'], async (games, covers) => {
    const wanted = matching.toLowerCase();
    const request = games.index('playedAt').openCursor(null, 'prev');
    /** @type {LibraryEntry[]} */
    const found = [];
    while (found.length < skip + count) {
      const cursor = await result(request);
      if (!cursor) break;
      const { name, title } = cursor.value;
      if (`${name}\n${title}`.toLowerCase().includes(wanted)) found.push(cursor.value);
      if (found.length < skip + count) cursor.continue();
    }
    return Promise.all(
      found
        .slice(skip)
        .map(async (game) => ({ ...game, cover: await result(covers.get(game.key)) })),
    );
  });

/**
 * Takes a game out of the library. Its saves and states wait for its return unless `withSaves`.
 * @param {string} key
 * @param {{ withSaves?: boolean }} [options]
 */
export async function removeGame(key, { withSaves = false } = {}) {
  await write(['games', 'roms', 'covers'], (...stores) => stores.map((store) => store.delete(key)));
  // Dotclock 1.0 made a save's database for every game, with or without a save.
  if (!withSaves) return (await readSave(key)) ? undefined : eraseSave(key);
  await write(['states', 'versions', 'gameData'], (...stores) =>
    stores.map((store) => store.delete(rowsOf(key))),
  );
  const names = [SAVE_JOURNAL, RESUME_JOURNAL].flatMap((name) => entryNames(journalOf(name, key)));
  if (readJournal([RESUME_JOURNAL])[0]?.key === key) names.push(RESUME_JOURNAL);
  for (const name of names) removeFromJournal(name);
  await eraseSave(key);
}
