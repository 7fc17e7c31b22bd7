// The Share dialog: a link to the game or to this moment of it, or the game as one HTML file.

import { sameBytes } from '../../common/bytes.js';
import { fill, h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { singleFilePage } from '../../player/export-page.js';
import { resolveAddress } from '../../player/rom/address.js';
import { readRom } from '../../player/rom/read.js';
import { DEFAULT_SETTINGS } from '../../player/settings.js';
import { player } from '../game/current.js';
import { openDialog } from '../ui/dialog.js';
import { heading, hint, switchField } from '../ui/fields.js';
import { attempt, button } from '../ui/notices.js';
import { CHAT_CAPACITY, linkView } from './link-view.js';
import { makeLink } from './make-link.js';
import { isOwnGame } from './own-game.js';

/**
 * @import { GameBoy } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 * @import { Link } from './read-link.js'
 * @typedef {{ moment: boolean, embedded: boolean }} Choices
 */

/** The palette, where it shows and is not the usual one. @param {GameBoy} gameBoy */
function chosenPalette({ model }) {
  const { palette } = player.settings;
  const shows = model === 'dmg' || model === 'mgb';
  return shows && palette !== DEFAULT_SETTINGS.palette ? palette : undefined;
}

/** @type {(game: Game, gameBoy: GameBoy, choices: Choices) => Link} */
function describe(game, gameBoy, { moment, embedded }) {
  const source = embedded ? { rom: game.rom } : { url: game.url, patch: game.patchUrl };
  if (!moment && isOwnGame(source)) return {};
  return {
    ...source,
    name: game.name,
    model: moment ? gameBoy.model : game.model,
    palette: chosenPalette(gameBoy),
    track: game.info.music && !moment ? String(gameBoy.cartridge.track) : undefined,
    state: moment ? gameBoy.saveState({ sound: false, bess: false }) : undefined,
  };
}

/** @type {(game: Game, gameBoy: GameBoy) => Promise<void>} */
async function saveSingleFile({ rom, name, model }, gameBoy) {
  const response = await fetch('single-file.html').catch(() => null);
  if (!response?.ok) {
    const cause = response ? 'this site does not offer it' : 'this device is offline';
    throw new Error(`The file could not be made: ${cause}.`);
  }
  const options = { title: name, model, palette: chosenPalette(gameBoy) };
  const page = singleFilePage(await response.text(), rom, options);
  download(new Blob([page], { type: 'text/html' }), `${name}.html`);
}

/**
 * Takes the address of a game that was opened from a file, once it has proved to work.
 * @type {(game: Game, onHosted: () => unknown) => HTMLElement}
 */
function addressForm(game, onHosted) {
  const input = h('input', {
    type: 'url',
    required: true,
    className: 'grow',
    placeholder: 'https://…/game.gb',
    'aria-label': 'Address of the ROM',
  });
  const check = async () => {
    const { bytes } = await readRom(input.value, null, {});
    if (!sameBytes(bytes, game.rom)) throw new Error('The file at that address is another ROM.');
    game.url = resolveAddress(input.value).href;
    onHosted();
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    attempt(check);
  };
  return h(
    'form',
    { className: 'stack share-address', onsubmit },
    heading('Shorter link'),
    hint('Is this ROM online, say on GitHub? Give its address, and the link only points to it.'),
    h('div', { className: 'field' }, input, h('button', {}, 'Use')),
  );
}

/** @param {Game} game */
export function open(game) {
  const { gameBoy } = player;
  if (!gameBoy) return;
  const choices = { moment: false, embedded: !game.url };
  const result = h('div', { className: 'stack' });
  const source = h('div', { className: 'stack' });
  const saveFile = button('Download HTML file', () => saveSingleFile(game, gameBoy));

  /** @param {Partial<Choices>} [changes] */
  const update = (changes) => {
    Object.assign(choices, changes);
    let isShort = false;
    try {
      const link = makeLink(location.href, describe(game, gameBoy, choices));
      isShort = link.length <= CHAT_CAPACITY;
      fill(result, linkView(link, game.name));
    } catch (/** @type {any} */ error) {
      fill(result, h('p', { className: 'error', role: 'alert' }, error.message));
    }
    saveFile.className = isShort || choices.moment ? '' : 'primary';
  };

  const showSource = () => {
    const onHosted = () => {
      showSource();
      update({ embedded: false });
      result.querySelector('button')?.focus();
    };
    const embed = switchField(
      ['Put the game in the link', 'Long, but needs no host.'],
      false,
      (on) => update({ embedded: on }),
    );
    fill(source, game.url ? embed : addressForm(game, onHosted));
  };

  showSource();
  update();
  openDialog(
    { title: `Share ${game.name}` },
    switchField(
      ['Share this moment', 'Opens at this frame, with a copy of your save.'],
      false,
      (on) => update({ moment: on }),
    ),
    result,
    source,
    heading('As a file'),
    hint('One page that holds the player and the game, from its start. It plays offline.'),
    saveFile,
  );
}
