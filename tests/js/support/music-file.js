/** Where the music of `musicFile` keeps its track, from 0, and counts the calls of its play routine. */
export const TRACK = 0xc000;
export const CALLS = 0xc001;

/** A GBS file whose track N holds a square wave of 131072 / (512 - 128 N) Hz, N being from 0. */
export function musicFile({ title = 'Tunes', tracks = 3, first = 1 } = {}) {
  const file = Buffer.alloc(0x70 + 0x40);
  file.set([0x47, 0x42, 0x53, 1, tracks, first, 0x00, 0x04, 0x00, 0x04, 0x30, 0x04, 0xfe, 0xff]);
  file.set(Buffer.from(title), 0x10);
  file.write('A. Composer', 0x30);
  const init = [
    [0xea, 0x00, 0xc0], // ld [TRACK], a
    [0x47, 0x3e, 0xf0, 0xe0, 0x17], // ld b, a; full volume
    [0x3e, 0x80, 0xe0, 0x16], // half duty
    [0xaf, 0xcb, 0x38, 0x1f, 0xe0, 0x18], // the track's lowest bit is the top of NR23
    [0x78, 0xc6, 0x86, 0xe0, 0x19, 0xc9], // the rest is added to NR24; ret
  ];
  file.set(init.flat(), 0x70);
  file.set([0x21, 0x01, 0xc0, 0x34, 0xc9], 0x70 + 0x30); // inc [CALLS]; ret
  return file;
}
