// Adding, switching and removing cheats.

import { fill, h } from '../../common/dom.js';
import { identifyFile, parseCheats, readCheatFile } from '../../engine/index.js';
import { current } from '../game/current.js';
import { closeDialogs, openDialog } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { heading, hint, redraw } from '../ui/fields.js';
import { pickFiles } from '../ui/files.js';
import { counted } from '../ui/format.js';
import { ICONS } from '../ui/icons.js';
import { attempt, button, notify, report } from '../ui/notices.js';
import { cheatsOf, setCheats } from './collection.js';

/**
 * @import { NamedCheat } from '../../engine/index.js'
 * @import { Game } from '../game/current.js'
 */

// One byte more than a cheat file may have, so that a huge file is refused without being read.
const FILE_BYTES_READ = (4 << 20) + 1;
const REFUSALS_SHOWN = 20;

/** @param {NamedCheat} cheat */
const identity = ({ name, code }) => `${name}\n${code}`;

/** @param {(cheat: NamedCheat) => unknown} add */
function addForm(add) {
  const code = h('textarea', {
    rows: 2,
    placeholder: '00A-17B-C49 or 010238CD',
    autocapitalize: 'characters',
    autocomplete: 'off',
    spellcheck: false,
    'aria-describedby': 'cheat-refusal',
  });
  const name = h('input', { placeholder: 'Infinite lives', autocomplete: 'off', maxLength: 100 });
  const refusal = h('p', { id: 'cheat-refusal', className: 'error', role: 'alert', hidden: true });
  function showRefusal(message = '') {
    refusal.textContent = message;
    refusal.hidden = !message;
    code.ariaInvalid = String(Boolean(message));
  }
  const form = h(
    'form',
    { className: 'stack', oninput: () => showRefusal() },
    h('label', { className: 'stack' }, 'Game Genie or GameShark code', code),
    refusal,
    h('label', { className: 'stack' }, 'Name (optional)', name),
    h('button', { className: 'primary' }, 'Add cheat'),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    try {
      const codes = await parseCheats(code.value);
      add({ name: name.value.trim() || codes[0], code: codes.join('+'), enabled: true });
      form.reset();
    } catch (/** @type {any} */ error) {
      showRefusal(error.message);
      code.focus();
    }
  };
  return form;
}

/** @type {(cheat: NamedCheat, toggle: (on: boolean) => void, remove: () => void) => HTMLElement} */
function cheatRow({ name, code, enabled }, toggle, remove) {
  const input = h('input', { type: 'checkbox', role: 'switch', checked: enabled });
  input.onchange = () => {
    try {
      toggle(input.checked);
    } catch (error) {
      input.checked = !input.checked;
      report(error);
    }
  };
  const detail =
    code !== name && h('span', { className: 'hint' }, ` ${code.replaceAll('+', ' + ')}`);
  return h(
    'li',
    {},
    h('label', { className: 'field grow' }, h('span', { className: 'grow' }, name, detail), input),
    button(icon(ICONS.remove), remove, { className: 'plain', 'aria-label': `Remove ${name}` }),
  );
}

/** @param {Awaited<ReturnType<typeof readCheatFile>>['refused']} refused */
function refusalCard(refused) {
  if (!refused.length) return null;
  const more = refused.length - REFUSALS_SHOWN;
  return h(
    'div',
    { className: 'card' },
    h('p', { className: 'error' }, `Left out: ${counted(refused.length, 'cheat')}`),
    refused.slice(0, REFUSALS_SHOWN).map(({ name, reason }) => hint(`${name}. ${reason}`)),
    more > 0 && hint(`And ${more} more.`),
  );
}

class Panel {
  #game;
  #cheats;
  #list = h('div', { className: 'stack' });
  #importReport = h('div', { className: 'stack', role: 'status' });

  /** @param {Game} game @param {NamedCheat[]} cheats */
  constructor(game, cheats) {
    this.#game = game;
    this.#cheats = cheats;
    this.#draw();
    openDialog(
      { title: 'Cheats' },
      addForm((cheat) => this.#add(cheat)),
      button('Import a .cht file', () => this.#pickFile()),
      this.#importReport,
      heading('For this game'),
      this.#list,
    );
  }

  /** @param {{ name: string, bytes: Uint8Array }} file */
  async importFile({ name, bytes }) {
    const { cheats, refused } = await readCheatFile(bytes);
    const known = new Set(this.#cheats.map(identity));
    const fresh = cheats.filter((cheat) => !known.has(identity(cheat)));
    let said = `Added ${counted(fresh.length, 'cheat')} from ${name}.`;
    if (fresh.length < cheats.length) said += ` You already had ${cheats.length - fresh.length}.`;
    try {
      this.#set([...this.#cheats, ...fresh]);
    } catch (/** @type {any} */ { message }) {
      this.#set([...this.#cheats, ...fresh.map((cheat) => ({ ...cheat, enabled: false }))]);
      said += ` They are switched off. ${message}`;
    }
    this.#draw();
    fill(this.#importReport, h('p', {}, said), refusalCard(refused));
  }

  async #pickFile() {
    const [file] = await pickFiles();
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, FILE_BYTES_READ).arrayBuffer());
    await this.importFile({ name: file.name, bytes }).catch((error) => report(error, file.name));
  }

  /** @param {NamedCheat[]} cheats */
  #set(cheats) {
    setCheats(this.#game, cheats);
    this.#cheats = cheats;
  }

  /** @param {NamedCheat} cheat */
  #add(cheat) {
    this.#set([cheat, ...this.#cheats.filter((other) => identity(other) !== identity(cheat))]);
    this.#draw();
  }

  /** @param {number} index @param {boolean} enabled */
  #toggle(index, enabled) {
    this.#set(this.#cheats.map((cheat, i) => (i === index ? { ...cheat, enabled } : cheat)));
  }

  /** @param {number} index @param {number} count */
  #remove(index, count) {
    const kept = [...this.#cheats];
    const removed = kept.splice(index, count);
    this.#set(kept);
    redraw(this.#list, () => this.#draw());
    const undo = async () => {
      // The notice outlives the panel, and a later panel may have changed the list.
      const cheats = this.#list.isConnected ? [...this.#cheats] : await cheatsOf(this.#game);
      this.#set([...cheats.slice(0, index), ...removed, ...cheats.slice(index)]);
      if (this.#list.isConnected) this.#draw();
      else if (this.#game === current.game) await open(this.#game);
    };
    const what = count === 1 ? removed[0].name : counted(count, 'cheat');
    notify(`Removed ${what}.`, { topic: 'cheats', actions: { Undo: undo } });
  }

  #draw() {
    const count = this.#cheats.length;
    const rows = this.#cheats.map((cheat, i) =>
      cheatRow(
        cheat,
        (enabled) => this.#toggle(i, enabled),
        () => this.#remove(i, 1),
      ),
    );
    const list = h('ul', { className: 'rows' });
    for (const row of rows) list.append(row);
    fill(
      this.#list,
      count ? list : hint('None yet. Cheats that you add are kept with the game.'),
      count > 1 && button('Remove all', () => this.#remove(0, count), { className: 'danger' }),
      count > 0 && hint('A game may save what a cheat has changed.'),
    );
  }
}

/** @param {Game} game */
export async function open(game) {
  const cheats = await cheatsOf(game);
  closeDialogs();
  return new Panel(game, cheats);
}

/** @param {{ name: string, bytes: Uint8Array }} file */
export async function takeFile(file) {
  const { game } = current;
  if (!game || (await identifyFile(file.bytes)) !== 'cheats') return false;
  await attempt(async () => (await open(game)).importFile(file));
  return true;
}
