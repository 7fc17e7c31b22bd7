// Little programs with their symbols, under a debugger.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { GameBoy } from 'dotclock';
import { Debugger, Symbols } from '../../../js/debug/index.js';
import { findProgram } from '../../../scripts/lib/programs.js';
import { assemble, cartridge } from '../support/cartridge.js';

/** A cartridge and its .sym. A label's bank is that of its offset in the ROM. */
export function build(source, header, moreSymbols = '') {
  const labels = new Map();
  assemble(source, new Uint8Array(0x20000), 0x150, labels);
  const lines = [...labels].map(([name, at]) => {
    const address = at < 0x4000 ? at : 0x4000 + (at % 0x4000);
    return `${(at >> 14).toString(16)}:${address.toString(16)} ${name}\n`;
  });
  return { rom: cartridge(source, header), sym: lines.join('') + moreSymbols };
}

export async function attach(t, rom, files = [], options = {}) {
  const symbols = await Symbols.load(files, { rom });
  const gb = await GameBoy.create(rom, options);
  const debug = await Debugger.attach(gb, { symbols, ...options });
  t.after(() => {
    debug.detach();
    symbols.dispose();
    gb.dispose();
  });
  return debug;
}

export function debugAssembly(t, source, { symbols, ...options } = {}) {
  const { rom, sym } = build(source, options, symbols);
  return attach(t, rom, [{ name: 'test.sym', data: sym }], options);
}

/** The texts of the messages of the next frames. */
export function messagesOf(debug, frames = 1) {
  const texts = [];
  debug.addEventListener('message', ({ detail }) => texts.push(detail.text));
  debug.run(frames);
  debug.flushEvents();
  return texts;
}

/** Assembly for `ld d,d` with a text. */
export const message = (text) =>
  `ld d,d \n db $18, ${4 + text.length} \n dw $6464, 0 \n db ${[...Buffer.from(text)]}`;

export const C_SOURCE = `typedef struct Hero {
  unsigned char lives;
  signed int x;
  unsigned char frame : 3, facing : 1;
  struct Hero *friend;
} Hero;

Hero heroes[2];
static long score;

static int move(Hero *hero, signed char step, unsigned char times) {
  volatile int moved = 0;
  while (times--) {
    hero->x += step;
    moved += step;
  }
  return moved;
}

void main(void) {
  score = -70000;
  heroes[1].x = 0;
  heroes[1].lives = 3;
  heroes[1].frame = 5;
  heroes[1].facing = 1;
  heroes[0].friend = &heroes[1];
  for (;;) {
    move(&heroes[1], -2, 3);
    heroes[1].lives++;
  }
}
`;

/** The number of the line of C_SOURCE that holds a text. */
export const lineOf = (text) => C_SOURCE.split('\n').findIndex((line) => line.includes(text)) + 1;

export const needsSdcc = { skip: !findProgram('sdcc') && 'SDCC is not installed' };

let compiled;

/** C_SOURCE as SDCC builds it: its files by name. */
export function compileC() {
  if (compiled) return compiled;
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-'));
  fs.writeFileSync(path.join(cwd, 'game.c'), C_SOURCE);
  execFileSync('sdcc', ['-msm83', '--debug', 'game.c'], { cwd });
  execFileSync('makebin', ['-Z', 'game.ihx', 'game.gb'], { cwd });
  const names = ['c', 'gb', 'cdb', 'noi', 'map', 'asm'].map((extension) => `game.${extension}`);
  compiled = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(cwd, name))]));
  fs.rmSync(cwd, { recursive: true });
  return compiled;
}
