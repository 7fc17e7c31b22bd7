// The menu: all that can be done, as tiles.

import { h } from '../../common/dom.js';
import * as backup from '../backup/panel.js';
import { isRecording, takeScreenshot, toggleClip } from '../capture/capture.js';
import * as controls from '../controls/panel.js';
import { pickAndOpen } from '../files/feature.js';
import { player, stage } from '../game/current.js';
import { extensions } from '../game/features.js';
import * as help from '../help/panel.js';
import { installOffer } from '../install/feature.js';
import * as library from '../library/panel.js';
import * as consoles from '../model/panel.js';
import { applyUpdate, updateReady } from '../offline/feature.js';
import { keepThisSave } from '../saves/actions.js';
import * as battery from '../saves/panel.js';
import * as settings from '../settings/panel.js';
import { reset } from '../states/actions.js';
import * as states from '../states/panel.js';
import { openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { heading } from '../ui/fields.js';
import { ICONS } from '../ui/icons.js';
import { button } from '../ui/notices.js';

/**
 * @import { Game } from '../game/current.js'
 * @typedef {[label: string, icon: string, act: () => unknown, pressed?: boolean]} Tile
 */

/** @param {Game} game @returns {Array<Tile | false>} */
function gameTiles(game) {
  const { slowMotionSpeed, fastForwardSpeed } = player.settings;
  const toggleSpeed = (/** @type {number} */ speed) => () => {
    player.speed = Math.sign(player.speed - 1) === Math.sign(speed - 1) ? 1 : speed;
  };
  const extras = extensions
    .flatMap(({ menu = [] }) => menu)
    .filter(({ when }) => when?.(game) ?? true);
  return [
    ['States', ICONS.states, states.open],
    game.info.battery && ['Battery save', ICONS.battery, battery.open],
    game.scratch && ['Keep as mine', ICONS.library, keepThisSave],
    ['Screenshot', ICONS.screenshot, takeScreenshot],
    [isRecording() ? 'Stop clip' : 'Record clip', ICONS.clip, toggleClip],
    ['Slow motion', ICONS.slow, toggleSpeed(slowMotionSpeed), player.speed < 1],
    ['Fast-forward', ICONS.fast, toggleSpeed(fastForwardSpeed), player.speed > 1],
    ...extras.map((item) => /** @type {Tile} */ ([item.label, item.icon, () => item.open(game)])),
    ['Reset', ICONS.reset, reset],
  ];
}

/** @returns {Array<Tile | false>} */
const pageTiles = () => [
  ['Open ROM', ICONS.open, pickAndOpen],
  ['Library', ICONS.library, library.open],
  ['Settings', ICONS.settings, settings.open],
  ['Controls', ICONS.controls, controls.open],
  ['Model', ICONS.console, consoles.open],
  ['Backup', ICONS.backup, backup.open],
  ['Help', ICONS.help, help.open],
  installOffer.available && ['Install', ICONS.download, installOffer.prompt],
  updateReady() && ['Update now', ICONS.update, applyUpdate],
];

export function open() {
  const { game } = stage;
  /** @param {Tile} tile */
  const tile = ([label, path, act, pressed]) =>
    button(
      [icon(path), label],
      async () => {
        // Closed afterwards, so that the game does not run between the menu and a panel.
        await act();
        dialog.close();
      },
      { 'aria-pressed': pressed },
    );
  /** @param {Array<Tile | false>} list */
  const tiles = (list) =>
    h(
      'div',
      { className: 'tiles' },
      list.map((item) => item && tile(item)),
    );
  /** @type {HTMLDialogElement} */
  const dialog = openDialog(
    { title: game?.name ?? 'Dotclock', className: 'broad' },
    game && [tiles(gameTiles(game)), heading('Dotclock')],
    tiles(pageTiles()),
  );
}
