// The pipeline's first stage: the reads of a tile, and its way into the shifter.
#pragma once

#include "ppu/tile_paint.h"

// The steps of a fetch. VRAM is busy from each even step until the odd one that follows.
enum { ADDRESS_NUMBER, READ_NUMBER, ADDRESS_LOW, READ_LOW, ADDRESS_HIGH, READ_HIGH };

static inline void address_tile_number(const Dotclock *gb, Pipeline *p, uint8_t x) {
  const Ppu *ppu = &gb->ppu;
  if (p->in_window) {
    p->tile_y = p->window_row;
    p->fetch_address = tile_map(ppu->lcdc, LCDC_WINDOW_MAP) + p->window_column % 32;
  } else {
    p->tile_y = ppu->line + ppu->scy;
    p->fetch_address = tile_map(ppu->lcdc, LCDC_BG_MAP) + (uint8_t)(x + ppu->scx) / 8;
  }
  p->fetch_address += p->tile_y / 8 * 32;
}

static inline void address_plane(const Dotclock *gb, Pipeline *p, unsigned plane) {
  const Ppu *ppu = &gb->ppu;
  // Before CPU CGB D each plane reads SCY again (measured: mealybug's m3_scy_change).
  if (!gb->quirks->tile_row_latched)
    p->tile_y = p->in_window ? p->window_row : ppu->line + ppu->scy;
  p->fetch_address = tile_row_offset(ppu->lcdc, p->tile, p->fetched.attributes, p->tile_y) + plane;
  p->fetch_unsigned = ppu->lcdc & LCDC_TILE_SELECT;
}

// On a Color, changing LCDC.4 between a plane's address and its read corrupts that plane. Setting
// it gives the last byte read from 8000-8FFF; clearing it gives the tile's number, or on CPU CGB D
// a byte of the tile at 9000. Found by Matt Currie; measured by his m3_lcdc_tile_sel_change2 and by
// docboy's change_bg_tile_data_glitch_*. Inferred: VRAM is built from blocks that each hold their
// last output, and the read takes it from the block that was not addressed.
static inline uint8_t read_plane(const Dotclock *gb, Pipeline *p) {
  const Ppu *ppu = &gb->ppu;
  uint8_t data = ppu->vram[p->fetch_address];
  if (!gb->quirks->color) return data;
  // Fitted: the line's first fetch does not change the latch (docboy's
  // change_bg_tile_data_glitch_sprites_nops29_var4_nops100).
  if (is_in_low_block(p->fetch_address) && p->dots >= FETCH_DOTS) p->low_block_latch = data;
  bool is_unsigned = ppu->lcdc & LCDC_TILE_SELECT;
  if (is_unsigned == p->fetch_unsigned || p->tile & 0x80) return data;
  if (is_unsigned) return p->low_block_latch;
  if (gb->quirks->glitch_gives_tile_number) return p->tile;
  return ppu->vram[(p->fetch_address | HIGH_BLOCK) & ~1];
}

static inline uint8_t read_number(const Dotclock *gb, Pipeline *p) {
  const uint8_t *vram = gb->ppu.vram;
  p->fetched.attributes = gb->cgb_mode ? vram[p->fetch_address | VRAM_BANK_BYTES] : 0;
  return vram[p->fetch_address];
}

// The high plane's latch takes the tile's number too, which shows if the fetch is cut short
// (measured: docboy's m3_lcdc_win_en_change_multiple_wx_*).
static inline void latch_byte(Pipeline *p, uint8_t byte) {
  if (p->fetch_step == READ_NUMBER) p->tile = byte;
  if (p->fetch_step == READ_LOW)
    p->fetched.low = byte;
  else
    p->fetched.high = byte;
}

// What the read before the one under way gave.
static inline uint8_t last_byte(const Pipeline *p) {
  if (p->fetch_step == READ_NUMBER) return p->fetched.high;
  return p->fetch_step == READ_LOW ? p->tile : p->fetched.low;
}

static inline void finish_read(const Dotclock *gb, Pipeline *p) {
  if (p->read_lost)
    latch_byte(p, last_byte(p));
  else
    latch_byte(p, p->fetch_step == READ_NUMBER ? read_number(gb, p) : read_plane(gb, p));
  p->read_lost = false;
}

static inline void step_fetcher(const Dotclock *gb, Pipeline *p, uint8_t x) {
  switch (p->fetch_step) {
  case ADDRESS_NUMBER: address_tile_number(gb, p, x); break;
  case ADDRESS_LOW: address_plane(gb, p, 0); break;
  case ADDRESS_HIGH: address_plane(gb, p, 1); break;
  case FETCH_DOTS: return;
  default: finish_read(gb, p); break;
  }
  p->fetch_step++;
}

static inline Planes planes_of(TileRow row) { return row.low | row.high << 8; }

static inline TileRow row_of(Planes planes, uint8_t attributes) {
  return (TileRow){planes & 0xFF, planes >> 8, attributes};
}

static inline TileRow x_flipped(TileRow row) {
  return row_of(flipped_as(planes_of(row), row.attributes), row.attributes);
}

// Restarts the fetcher. A read that is under way finishes, and the next fetch's first read is lost
// in its place (inferred from docboy's m3_lcdc_win_en_change_multiple_wx_*).
static inline void load_shifter(const Dotclock *gb, Pipeline *p) {
  bool reading = p->fetch_step % 2;
  if (reading) finish_read(gb, p);
  p->shifter = x_flipped(p->fetched);
  p->read_lost = reading;
  if (p->fetch_step == READ_LOW) p->fetched.high = p->fetched.low; // for last_byte()
  p->primed = true;
  p->load_due = false;
  p->fine = p->fetch_step = 0;
  if (p->in_window) p->window_column++;
}

static inline bool shifter_takes_tile(const Pipeline *p) {
  return p->load_due || (!p->primed && p->fetch_step == FETCH_DOTS);
}
