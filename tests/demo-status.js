// Reads the demo cartridge's state as docs/contributing.md lays it out.
import { readFileSync } from 'node:fs';

export const demoRom = readFileSync(new URL('../public/demo.gb', import.meta.url));

/**
 * Uses nothing outside itself, so it also runs in a page:
 * page.evaluate(`(${demoStatus})(document.querySelector('dotclock-player').gameBoy)`)
 */
export function demoStatus(gameBoy) {
  const byte = (offset) => gameBoy.peek(0xc0a0 + offset);
  return {
    phase: ['booting', 'title', 'playing', 'paused', 'over'][byte(0)],
    hearts: byte(1),
    score: byte(2) + 256 * byte(3),
    highScore: byte(4) + 256 * byte(5),
    buttons: byte(6),
    frame: byte(7),
    seconds: byte(8),
    lateFrames: byte(9),
    heroY: byte(10),
    multiplier: byte(11),
  };
}
