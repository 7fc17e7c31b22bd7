// What sets the models apart, outside the units that keep a table of their own.
#pragma once

#include "dotclock.h"

typedef struct {
  bool color; // Color hardware, whatever its mode
  bool super;
  bool oam_bug;           // a bus access or 16-bit increment in FE00-FEFF corrupts a scanned OAM
  bool stat_write_glitch; // a write to STAT enables every source for a moment
  bool tile_row_latched;  // SCY counts once for a tile, not for each of its three reads
  bool glitch_gives_tile_number; // see read_plane() in ppu/fetcher.h
  bool early_color;              // the LCD timing of CPU CGB C and before
  const uint8_t *unusable_rows;  // the RAM at FEA0-FEFF (see ppu/memory.c), or null for none
  uint32_t ticks_per_second;
} Quirks;

const Quirks *quirks_of(DotclockModel model);
