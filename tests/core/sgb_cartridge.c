#include "sgb_cartridge.h"

#include <string.h>

#include "bus/registers.h"

// The last byte before the data counts the blocks that are in use.
enum { SEND_PACKET = 0xF00, WAIT = 0xF40, SHOW = 0xF80, BLOCKS_USED = 0x1FFF, STRIPES = 0x2000 };
enum { PACKET_SIZE = 16 };

#define PULSE 0xE0, 0x00, LD_A(0x30), 0xE0, 0x00 // A to P1, then both lines high again

void sgb_add_routines(TestRom *rom) {
  size_t start = rom->at;
  rom->at = SEND_PACKET; // from HL
  EMIT(rom, 0xAF, PULSE, 0x16, PACKET_SIZE);
  EMIT(rom, 0x2A, 0x47, 0x0E, 8);                          // each byte, into B
  EMIT(rom, 0xCB, 0x38, LD_A(0x10), 0x38, 1, 0x87, PULSE); // each bit: $10 for 1, $20 for 0
  EMIT(rom, 0x0D, 0x20, -16, 0x15, 0x20, -23, LD_A(0x20), PULSE, RET);

  rom->at = WAIT; // for B frames
  EMIT(rom, WAIT_UNTIL(REG_LY, 0xFF, 143), WAIT_UNTIL(REG_LY, 0xFF, 145), 0x05, 0x20, -21, RET);

  rom->at = SHOW; // the tiles at HL
  EMIT(rom, WRITE(REG_LCDC, 0), 0x11, WORD(0x8000));
  EMIT(rom, 0x2A, 0x12, 0x13, 0xCB, 0x62, 0x28, -7); // until DE is $9000
  EMIT(rom, WRITE(REG_LCDC, 0x91), RET);
  rom->at = start;
}

TestRom *sgb_rom_new(RomHeader header) {
  TestRom *rom = rom_new(header);
  sgb_add_routines(rom);
  for (size_t i = 0; i < SGB_DATA_SIZE; i++) rom->bytes[STRIPES + i] = i % 2 ? 0x0F : 0x33;
  EMIT(rom, WRITE(REG_LCDC, 0), WRITE(REG_BGP, 0xE4), LD_HL(0x9800), 0x11, WORD(12), 0xAF, 0x06,
       18);
  EMIT(rom, 0x0E, 20, 0x22, 0x3C, 0x0D, 0x20, -5, 0x19, 0x05, 0x20, -11); // tiles 0, 1, 2...
  sgb_emit_show(rom, NULL);
  return rom;
}

void sgb_emit_command(TestRom *rom, const uint8_t *bytes, size_t size) {
  bool is_header = bytes[0] >= 0xF1;
  size_t packets = bytes[0] & 7 && !is_header ? bytes[0] & 7 : 1, data = rom->at + 2;
  CHECK(size <= packets * PACKET_SIZE);
  EMIT(rom, 0x18, packets * PACKET_SIZE);
  rom_emit(rom, bytes, size);
  rom->at = data + packets * PACKET_SIZE;
  EMIT(rom, LD_HL(data));
  while (packets--) EMIT(rom, CALL(SEND_PACKET));
}

void sgb_emit_wait(TestRom *rom, uint8_t frames) { EMIT(rom, 0x06, frames, CALL(WAIT)); }

void sgb_emit_show(TestRom *rom, const uint8_t *data) {
  size_t at = STRIPES;
  if (data) {
    at += (size_t)++rom->bytes[BLOCKS_USED] * SGB_DATA_SIZE;
    CHECK(at + SGB_DATA_SIZE <= 0x8000);
    memcpy(rom->bytes + at, data, SGB_DATA_SIZE);
  }
  EMIT(rom, LD_HL(at), CALL(SHOW));
  sgb_emit_wait(rom, 2);
}

void sgb_emit_transfer(TestRom *rom, uint8_t code, uint8_t argument, const uint8_t *data) {
  sgb_emit_show(rom, data);
  SEND(rom, COMMAND(code, 1), argument);
  sgb_emit_wait(rom, 5);
  sgb_emit_show(rom, NULL);
}
