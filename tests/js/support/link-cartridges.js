// Cartridges that use the link port.
import { cartridge, READ_BUTTONS } from './cartridge.js';

const BATTERY = { type: 0x1b, ramSize: 2 };

/** Where `talker` keeps the last byte it received, and how many it has received. */
export const HEARD = 0xc000;
export const HEARD_COUNT = 0xc001;
/** The bits of a talker's byte, by button. */
export const SAID = { a: 1, b: 2, select: 4, start: 8, right: 16, left: 32, up: 64, down: 128 };

/**
 * Exchanges its buttons with another talker. Each waits as the listener until its Start is held,
 * which makes it drive the clock. All that it has heard is ORed into the first byte of its save.
 */
export const talker = (title = 'TALKER') =>
  cartridge(
    `
    write $0000, $0a
    write ${HEARD}, 0
    write ${HEARD_COUNT}, 0
    ld a,[$a001]
    cp $5a
    jr z,listen
    write $a000, 0
    write $a001, $5a
  listen:
    call buttons
    ld [$ff01],a
    write $ff02, $80
  wait:
    ld a,[$ff02]
    bit 7,a
    jr z,heard
    call buttons
    bit 3,a
    jr z,wait
  drive:
    ld a,[$ff44]
    cp 144
    jr nz,drive
    call buttons
    ld [$ff01],a
    write $ff02, $81
  busy:
    ld a,[$ff02]
    bit 7,a
    jr nz,busy
  heard:
    ld a,[$ff01]
    ld [${HEARD}],a
    ld [$ff47],a
    ld hl,$a000
    or [hl]
    ld [hl],a
    ld hl,${HEARD_COUNT}
    inc [hl]
    jr listen
  buttons:
    ${READ_BUTTONS}
    ret`,
    { ...BATTERY, title },
  );

function packet(command, data = []) {
  const body = [command, 0, data.length & 0xff, data.length >> 8, ...data];
  const sum = body.reduce((total, byte) => total + byte);
  return [0x88, 0x33, ...body, sum & 0xff, (sum >> 8) & 0xff, 0, 0];
}

/** The grey of each dot of the 160 x 16 picture that `printing` prints. */
export const printedGrey = (x, y) => 255 - 85 * ((Math.floor(x / 8) + Math.floor(y / 8)) % 4);

/** Prints once for each press of A, with these margins. */
export function printing(margins = 0x11, header = {}) {
  const tiles = Array.from({ length: 640 }, (_, at) => {
    const tile = at >> 4;
    const colour = (255 - printedGrey((tile % 20) * 8, Math.floor(tile / 20) * 8)) / 85;
    return (colour >> (at % 2)) & 1 ? 0xff : 0;
  });
  const packets = [packet(1), packet(4, tiles), packet(4), packet(2, [1, margins, 0xe4, 0x40])];
  const bytes = packets.flat();
  return cartridge(
    `
    write $ff00, $10
  pressed:
    ld a,[$ff00]
    bit 0,a
    jr nz,pressed
    ld hl,packets
    ld bc,${bytes.length}
  send:
    ld a,[hl]
    inc hl
    ld [$ff01],a
    write $ff02, $81
  busy:
    ld a,[$ff02]
    bit 7,a
    jr nz,busy
    dec bc
    ld a,b
    or c
    jr nz,send
  released:
    ld a,[$ff00]
    bit 0,a
    jr z,released
    jr pressed
  packets:
    db ${bytes}`,
    { title: 'PRINTING', ...header },
  );
}
