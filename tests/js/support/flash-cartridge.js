// A cartridge that keeps its save in flash ROM, with the commands that GB Studio sends.
import { cartridge } from './cartridge.js';

/** Where the game shows its count of presses. */
export const COUNT = 0xa000;

/**
 * At each start it copies its count from flash over RAM. Each press of A adds one, and writes that
 * back. The count begins at `$FF`, as blank flash does.
 */
export function flashCartridge({ type = 0x1b, first = 0xaaa, second = 0x555, swap = true } = {}) {
  const unlock = `write ${first}, ${swap ? 0xa9 : 0xaa} \n write ${second}, ${swap ? 0x56 : 0x55}`;
  const source = `
    write $2000, 5
    write $0000, $0a
    ld a,[$4123]
    ld [${COUNT}],a
    write $ff00, $10
  up:
    ldh a,[$ff00]
    rrca
    jr c,up
    ld hl,${COUNT}
    inc [hl]
    ld b,[hl]
    ${unlock}
    write ${first}, $80
    ${unlock}
    write $4000, $30
    ${unlock}
    write ${first}, $a0
    ld a,b
    ld [$4123],a
    write $4000, $f0
    write $0000, $0a
  down:
    ldh a,[$ff00]
    rrca
    jr nc,down
    jr up
    org $14123
    db $ff`;
  return cartridge(source, { type, romSize: 2, ramSize: 2, title: 'FLASH' });
}
