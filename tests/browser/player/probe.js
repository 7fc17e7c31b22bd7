// A cartridge that shows what reaches the machine. It plays a tone, and once a frame it counts the
// frame, reads the buttons, and stores them in battery RAM if any are held. The screen is the logo
// on white, and goes black on the frame after one in which A was read.
import { cartridge, READ_BUTTONS } from '../../js/support/cartridge.js';

export const PROBE = { frames: 0xc000, buttons: 0xc002, pressesOfA: 0xc003, saved: 0xa000 };
export const BUTTON = { a: 1, b: 2, select: 4, start: 8, right: 16, left: 32, up: 64, down: 128 };

export const probe = ({ setUp = '', eachFrame = '', ...header } = {}) =>
  cartridge(
    `
    di
    write $0000, $0a
    write $ff26, $80
    write $ff25, $ff
    write $ff24, $77
    write $ff16, $80
    write $ff17, $f0
    write $ff18, $d6
    write $ff19, $86
    write $ffff, 1
    write $c000, 0
    write $c001, 0
    write $c002, 0
    write $c003, 0
    ${setUp}
  frame:
    write $ff0f, 0
    halt
    nop
    ld hl,$c000
    inc [hl]
    jr nz,paint
    inc l
    inc [hl]
  paint:
    ld a,[$c002]
    ld c,a
    rra
    sbc a
    or $fc
    ld [$ff47],a
    ${READ_BUTTONS}
    ld [$c002],a
    ld b,a
    and a
    jr z,done
    ld [$a000],a
    ld a,c
    cpl
    and b
    and 1
    ld hl,$c003
    add [hl]
    ld [hl],a
  done:
    ${eachFrame}
    jp frame`,
    { type: 0x1b, ramSize: 2, title: 'PROBE', ...header },
  );
