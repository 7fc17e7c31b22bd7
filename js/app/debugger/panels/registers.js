// The CPU's registers, and the I/O registers with their bits in words. Values are typed in hex.
import { h } from '../../../common/dom.js';
import { hex } from '../../../common/hex.js';
import { refill } from '../refill.js';
import { bar, checkbox, faint, ICONS, iconButton, valueInput } from '../widgets.js';

const FLAGS = { Z: 0x80, N: 0x40, H: 0x20, C: 0x10 };

/** @param {string} text @param {number} digits */
function parseHex(text, digits) {
  const [, number] =
    new RegExp(`^\\s*(?:\\$|0x)?([\\da-f]{1,${digits}})\\s*$`, 'i').exec(text) ?? [];
  if (!number) throw new Error(`"${text}" is not a hex number of up to ${digits} digits.`);
  return parseInt(number, 16);
}

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function registersPanel(session) {
  const { debug } = session;
  const element = h('div', { className: 'padded' });

  function cpu() {
    const { a, f, b, c, d, e, h: high, l, sp, pc } = debug.gameBoy.registers();
    const pairs = {
      AF: (a << 8) | f,
      BC: (b << 8) | c,
      DE: (d << 8) | e,
      HL: (high << 8) | l,
      SP: sp,
      PC: pc,
    };
    const { cpu: state, ime, doubleSpeed } = debug.status();
    return [
      h(
        'div',
        { className: 'registers' },
        Object.entries(pairs).map(([name, value]) =>
          h(
            'label',
            {},
            name,
            valueInput(name, hex(value, 4), (text) => {
              session.edit(() => debug.assign(name, parseHex(text, 4)));
              if (name === 'PC' && debug.paused) session.lookAt(0, false);
            }),
          ),
        ),
      ),
      bar(
        Object.entries(FLAGS).map(([name, bit]) =>
          checkbox(name, (f & bit) !== 0, () => session.edit(() => debug.assign('f', f ^ bit))),
        ),
        faint(
          [state, `IME ${ime ? 'on' : 'off'}`, ...(doubleSpeed ? ['double speed'] : [])].join(
            ' · ',
          ),
        ),
      ),
    ];
  }

  function update() {
    const io = debug.views.io().flatMap(({ address, name, group, value, fields }, i, all) => [
      group !== all[i - 1]?.group && h('h2', {}, group),
      h(
        'div',
        { className: 'io-register' },
        faint(hex(address, 4)),
        h('b', {}, name),
        valueInput(name, hex(value), (text) =>
          session.edit(() => debug.poke(address, parseHex(text, 2))),
        ),
        h(
          'span',
          { className: 'bits' },
          fields.map((field) => h('span', {}, faint(field.name), ` ${field.text} `)),
        ),
        iconButton(`Who last wrote ${name}?`, ICONS.history, () =>
          session.goToWriter(debug.locate(address)),
        ),
      ),
    ]);
    refill(element, cpu(), io);
  }

  return { name: 'Registers', element, update };
}
