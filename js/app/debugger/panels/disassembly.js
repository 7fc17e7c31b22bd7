// The instructions around a place.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { button } from '../../ui/notices.js';
import { addressText, codeText, locationOf } from '../format.js';
import { refill } from '../refill.js';
import { faint, form, link, textInput } from '../widgets.js';

/** @import { Instruction, Place } from '../../../debug/index.js' */

const BEFORE = 24;
const COUNT = 48;

/** @type {(a: Place | null, b: Place | null) => boolean} */
const isSame = (a, b) => a?.address === b?.address && a?.bank === b?.bank;

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function disassemblyPanel(session) {
  const { debug } = session;
  let centre = debug.status().at;
  let isPending = true;
  /** @type {Instruction[]} */
  let listed = [];
  const list = h('div', { className: 'scrolls disassembly' });
  const address = textInput('Go to code', {
    placeholder: 'Main, 02:4000, hero.c:12',
    required: true,
  });

  /** @param {Place} place */
  function show(place) {
    centre = place;
    isPending = true;
  }

  /** @param {Place | undefined} place */
  function go(place) {
    show(place ?? centre);
    update();
  }

  /** @param {Instruction} instruction @param {number} i @param {Place | null} pc */
  function row(instruction, i, pc) {
    const { label, bytes, text, target, source } = instruction;
    const hasBreakpoint = debug.breakpoints
      .list()
      .some(({ on, place }) => on === 'execute' && isSame(place, instruction));
    const isCentre = isSame(instruction, centre);
    const toggle = button(
      addressText(instruction),
      () => session.toggleBreakpoint(locationOf(instruction)),
      {
        className: hasBreakpoint ? 'address has-breakpoint' : 'address',
        tabIndex: isCentre ? 0 : -1,
        'aria-pressed': hasBreakpoint,
        'aria-label': `Breakpoint at ${addressText(instruction)}, ${text}`,
      },
    );
    const [, mnemonic, operands] = /^(\S*)(.*)$/.exec(text) ?? [];
    const isJump = target && /^(j[pr]|call|rst)$/.test(mnemonic);
    const startsLine = source && (!i || codeText(instruction) !== codeText(listed[i - 1]));
    const state = isSame(instruction, pc)
      ? 'is-running'
      : isCentre && debug.paused
        ? 'is-shown'
        : '';
    return [
      label && h('div', { className: 'label tok-definition' }, `${label}:`),
      h(
        'div',
        { className: `instruction ${state}`, 'data-centre': isCentre || undefined },
        toggle,
        faint(bytes.map((byte) => hex(byte)).join(' ')),
        h(
          'span',
          {},
          h('span', { className: 'tok-keyword' }, mnemonic),
          isJump
            ? Object.assign(
                link(operands, () => go(target)),
                { tabIndex: -1 },
              )
            : operands,
        ),
        startsLine && faint(codeText(instruction)),
      ),
    ];
  }

  function update() {
    const pc = debug.paused ? debug.status().at : null;
    listed = debug.disassemble(centre, { before: BEFORE, count: COUNT });
    refill(
      list,
      listed.flatMap((instruction, i) => row(instruction, i, pc)),
    );
    const shown = list.querySelector('[data-centre]');
    if (isPending && shown instanceof HTMLElement) {
      list.scrollTop = shown.offsetTop - list.clientHeight / 3;
    }
    isPending = false;
  }

  list.addEventListener('keydown', (event) => {
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -16, PageDown: 16 }[event.key];
    const at = listed.findIndex((instruction) => isSame(instruction, centre));
    if (by) go(listed[at + by]);
    else if (event.key === 'F9') session.toggleBreakpoint(locationOf(centre));
    else if (event.key === 'ArrowRight') go(listed[at]?.target ?? undefined);
    else return;
    event.preventDefault();
    /** @type {HTMLElement | null} */ (list.querySelector('[data-centre] button'))?.focus();
  });

  const controls = form(
    () => go(debug.locate(address.value)),
    address,
    h('button', {}, 'Go'),
    button('PC', () => go(debug.status().at)),
    button('Earlier', () => go(listed[0])),
    button('Later', () => go(listed.at(-1))),
  );
  return {
    name: 'Disassembly',
    element: h('div', { className: 'fills' }, controls, list),
    update,
    show,
  };
}
