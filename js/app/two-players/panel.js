// The Two players dialog: player 2's game, model, save and controls.

import { h } from '../../common/dom.js';
import { download } from '../../common/files.js';
import { MODELS } from '../../engine/index.js';
import { keyNamer } from '../../player/input/key-names.js';
import { keyboard, legend } from '../controls/panel.js';
import { current } from '../game/current.js';
import { readSaves } from '../game/read-files.js';
import { chooseGame } from '../library/panel.js';
import { closeDialogs, openDialog } from '../ui/dialog.js';
import { heading, hint, selectField } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { MODEL_NAMES } from '../ui/format.js';
import { button, notify } from '../ui/notices.js';
import { currentDivision, divideControls } from './controls.js';
import { SECOND_PLAYER_KEYS } from './keys.js';
import { join, leave, secondPlayer } from './session.js';

/**
 * @import { Model } from '../../engine/index.js'
 * @import { DotclockPlayer } from '../../player/element.js'
 * @import { Control } from '../../player/input/bindings.js'
 */

/** @param {import('./session.js').SecondGame | null} game */
async function start(game) {
  if (!game) return;
  await join(game);
  closeDialogs();
}

const chooseAndStart = async () => start(await chooseGame());

const divisionField = () =>
  selectField(
    'Controls',
    /** @type {Array<[import('./controls.js').Division, string]>} */ ([
      ['halves', 'Split keyboard'],
      ['keyboard-and-pad', 'Keys and pad'],
    ]),
    currentDivision(),
    divideControls,
  );

const DIVISION_HINT =
  'With a split keyboard, each player can also have a gamepad. With keys and pad, player 1 has the keyboard and player 2 the gamepad.';

const invitation = () => [
  h('p', {}, 'Join a second Game Boy by link cable and infrared, to battle or trade.'),
  h(
    'div',
    { className: 'choices' },
    button('Same game', () => start(current.game), { className: 'primary' }),
    button('Another game…', chooseAndStart),
  ),
  hint('Another game plays on its own save. A second copy of this one gets a second save.'),
  divisionField(),
  hint(DIVISION_HINT),
];

/** @param {DotclockPlayer} second */
function saveActions(second) {
  const exportSave = () => {
    const bytes = second.exportSave();
    if (bytes) download(bytes, `${second.game?.name} (player 2).sav`);
  };
  const importSave = async () => {
    const [file] = await readSaves(await pickFiles());
    if (!file) return;
    const before = second.exportSave();
    const { notes } = second.importSave(file.bytes);
    notify([`Loaded ${file.name} as the save of player 2.`, ...notes].join(' '), {
      stay: notes.length > 0,
      actions: before ? { Undo: () => second.importSave(before) } : {},
    });
  };
  const buttons = [button('Import save', importSave), button('Export save', exportSave)];
  return h('div', { className: 'actions' }, buttons);
}

/** @param {DotclockPlayer} second */
async function keyList(second) {
  return legend({
    ...keyboard(await keyNamer()),
    controls: /** @type {Control[]} */ (Object.keys(SECOND_PLAYER_KEYS)),
    bindings: () => second.settings.keys,
    bind: (keys) => second.configure({ keys: keys ?? SECOND_PLAYER_KEYS }),
  });
}

/** @param {DotclockPlayer} second */
async function management(second) {
  /** @type {Array<[Model, string]>} */
  const models = MODELS.map((model) => [model, MODEL_NAMES[model]]);
  const unplug = () => {
    leave();
    closeDialogs();
  };
  const reset = () => {
    second.reset();
    closeDialogs();
  };
  const keys = h('div', {}, await keyList(second));
  const division = divisionField();
  division.addEventListener('change', async () =>
    keys.lastChild?.replaceWith(await keyList(second)),
  );
  return [
    button('Unplug player 2', unplug, { className: 'primary' }),
    heading('Player 2'),
    h('p', {}, second.game?.name),
    h(
      'div',
      { className: 'actions' },
      button('Change game', chooseAndStart),
      button('Reset', reset),
    ),
    second.game?.info.battery && saveActions(second),
    selectField('Model', models, second.gameBoy?.model ?? 'dmg', (model) => second.setModel(model)),
    division,
    hint(DIVISION_HINT),
    heading('Keys of player 2'),
    keys,
  ];
}

export async function open() {
  const second = secondPlayer();
  openDialog({ title: 'Two players' }, second ? await management(second) : invitation());
}
