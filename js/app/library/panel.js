// The games that have been opened, with covers. Only a page of them is read and drawn at a time.

import { fill, h } from '../../common/dom.js';
import { withoutExtension } from '../../common/files.js';
import { saveIdOf } from '../../storage/battery-save.js';
import { getRom, listGames, removeGame } from '../../storage/library.js';
import { current } from '../game/current.js';
import { hasDemo, openDemo } from '../game/demo.js';
import { runCommand } from '../game/features.js';
import { openFromLibrary } from '../game/open.js';
import { chooseFrom } from '../game/read-files.js';
import { ask, openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { hint } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { ago } from '../ui/format.js';
import { ICONS } from '../ui/icons.js';
import { attempt, button } from '../ui/notices.js';
import { pictureOf } from '../ui/pictures.js';

/** @typedef {Awaited<ReturnType<typeof listGames>>[number]} Listed */

const PAGE = 20;

/** @param {Listed} game @returns {Promise<boolean>} whether it was removed */
async function remove({ key, name }) {
  const erase = 'Remove it and erase its saves';
  // The running game would store its save again at once.
  const answers = current.game?.key === key ? ['Remove it'] : ['Remove it', erase];
  const text = 'Its saves and states wait here in case you open it again, unless you erase them.';
  const answer = await ask(`Remove ${name}?`, text, answers);
  const sure = 'Erase for good';
  if (answer === erase) {
    const warning = `The battery save of ${name}, its earlier versions and its states cannot be brought back.`;
    if ((await ask('Erase the saves?', warning, ['Cancel', sure])) !== sure) return false;
  }
  if (answer) await removeGame(key, { withSaves: answer === erase });
  return answer !== null;
}

/**
 * @param {Listed} game
 * @param {(game: Listed) => unknown} choose
 */
function card(game, choose) {
  const face = [
    pictureOf(game.cover, [...game.name].slice(0, 2).join('').toUpperCase()),
    h('span', {}, game.name),
    h('span', { className: 'hint' }, ` ${ago(game.playedAt)}`),
  ];
  const takeAway = async () => {
    if (await remove(game)) item.remove();
  };
  /** @type {HTMLElement} */
  const item = h(
    'li',
    {},
    button(face, () => choose(game), { className: 'game', title: game.name }),
    button(icon(ICONS.remove), takeAway, {
      className: 'plain',
      'aria-label': `Remove ${game.name}`,
    }),
  );
  return item;
}

/**
 * @param {string} title
 * @param {(game: Listed) => unknown} choose
 * @param {import('../../common/dom.js').Child[]} buttons
 */
function openList(title, choose, buttons) {
  const search = h('input', {
    type: 'search',
    placeholder: 'Search',
    'aria-label': 'Search the library',
  });
  const shelf = h('ul', { className: 'shelf' });
  const empty = h('div', { role: 'status' });
  const more = button('Show more', () => show(shelf.childElementCount), { hidden: true });
  let latest = 0;

  /** @param {number} skip */
  async function show(skip) {
    const request = ++latest;
    const matching = search.value.trim();
    const games = await listGames({ skip, count: PAGE + 1, matching });
    if (request !== latest) return;
    if (!skip) fill(shelf);
    shelf.append(...games.slice(0, PAGE).map((game) => card(game, choose)));
    more.hidden = games.length <= PAGE;
    search.hidden = !matching && !shelf.childElementCount;
    const nothing = matching ? 'No game has that name.' : 'The games you open are kept here.';
    fill(empty, !shelf.childElementCount && hint(nothing));
  }
  search.oninput = () => attempt(() => show(0));
  const nearEnd = new IntersectionObserver(
    ([{ isIntersecting }]) => isIntersecting && more.click(),
  );
  nearEnd.observe(more);
  const top = h('div', { className: 'actions shelf-tools' }, buttons, search);
  const dialog = openDialog({ title, className: 'wide' }, top, shelf, empty, more);
  dialog.addEventListener('close', () => nearEnd.disconnect());
  attempt(() => show(0));
  return dialog;
}

export function open() {
  openList('Library', ({ key }) => openFromLibrary(key), [
    button('Open a game', () => runCommand('open'), { className: 'primary' }),
    hasDemo() && button('Play the demo', openDemo),
  ]);
}

/**
 * Lets the player pick a game from the library or a file, without opening it.
 * @returns {Promise<{ name: string, rom: Uint8Array, saveId?: string } | null>}
 */
export function chooseGame() {
  return new Promise((resolve) => {
    /** @param {{ name: string, rom: Uint8Array, saveId?: string } | null} game */
    const choose = (game) => {
      if (!game) return;
      resolve(game);
      dialog.close();
    };
    const fromLibrary = async (/** @type {Listed} */ { key, name }) => {
      const rom = await getRom(key);
      if (!rom) throw new Error(`The file of ${name} is not stored.`);
      choose({ name, rom, saveId: saveIdOf(key) });
    };
    const fromFile = async () => {
      const [picked] = await pickFiles();
      const file = picked && (await chooseFrom(picked, 'rom'));
      if (file) choose({ name: withoutExtension(file.name), rom: file.bytes });
    };
    /** @type {HTMLDialogElement} */
    const dialog = openList('Choose a game', fromLibrary, [
      button('Choose a file', fromFile, { className: 'primary' }),
    ]);
    dialog.addEventListener('close', () => resolve(null));
  });
}
