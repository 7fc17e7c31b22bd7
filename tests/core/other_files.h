// Small GBS, GBX and Pocket files, for tests and as fuzz seeds.
#pragma once

#include <string.h>

#include "rom.h"

enum { GBS_FILE_SIZE = 0xA0, GBX_FOOTER_SIZE = 64 };

// Three tracks. Init keeps A at C000, and play counts its calls at C001 by way of RST 20.
static inline void write_gbs(uint8_t file[GBS_FILE_SIZE], uint8_t tma, uint8_t tac) {
  const uint8_t header[] = {'G',         'B',         'S',          1,   3,   1,   WORD(0x400),
                            WORD(0x400), WORD(0x404), WORD(0xFFFE), tma, tac, 'H', 'i'};
  memset(file, 0, GBS_FILE_SIZE);
  memcpy(file, header, sizeof header);
  memcpy(file + 0x70, (const uint8_t[]){STORE(0xC000), RET, 0xE7, RET}, 6);
  memcpy(file + 0x90, (const uint8_t[]){LD_HL(0xC001), 0x34, RET}, 5);
}

// With a battery, a timer and 32 KiB of RAM.
static inline void write_gbx_footer(uint8_t footer[GBX_FOOTER_SIZE], const char mapper[4]) {
  memset(footer, 0, GBX_FOOTER_SIZE);
  memcpy(footer, mapper, 4);
  footer[4] = footer[6] = footer[55] = 1;
  footer[14] = 0x80;
  footer[51] = GBX_FOOTER_SIZE;
  memcpy(footer + 60, (const uint8_t[]){'G', 'B', 'X', '!'}, 4);
}

static inline void write_pocket_logo(uint8_t *rom) {
  static const uint8_t logo[] = {0x01, 0x10, 0xCE, 0xEF, 0x00, 0x00, 0x44, 0xAA, 0x00, 0x74,
                                 0x00, 0x18, 0x11, 0x95, 0x00, 0x34, 0x00, 0x1A, 0x00, 0xD5,
                                 0x00, 0x22, 0x00, 0x69, 0x6F, 0xF6, 0xF7, 0x73, 0x09, 0x90,
                                 0xE1, 0x10, 0x44, 0x40, 0x9A, 0x90, 0xD5, 0xD0, 0x44, 0x30,
                                 0xA9, 0x21, 0x5D, 0x48, 0x22, 0xE0, 0xF8, 0x60};
  memcpy(rom + 0x104, logo, sizeof logo);
}
