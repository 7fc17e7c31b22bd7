// Mode 3, dot by dot: the definition of what the PPU draws and how long it takes.
//
// A fetcher reads a tile's number and its two planes in six dots, and waits. An eight-pixel
// shifter takes that tile whenever it runs dry, which restarts the fetcher. The shifter stands
// still while an object is fetched, and while the window's first tile is.
//
// A Color's shifter can also be made to load before the fetcher is done, by clearing LCDC.5 as the
// window starts. It then takes the fetcher's latches as they stand. The evidence is DocBoy's
// m3_lcdc_win_en_change_multiple_wx_* and change_wx_glitch*.
#include "ppu/internal.h"

#include "ppu/tile_paint.h"

// The steps of a fetch. VRAM is busy from each even step until the odd one that follows.
enum { ADDRESS_NUMBER, READ_NUMBER, ADDRESS_LOW, READ_LOW, ADDRESS_HIGH, READ_HIGH };

static void address_tile_number(const Dotclock *gb, Pipeline *p, uint8_t x) {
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

static void address_plane(const Dotclock *gb, Pipeline *p, unsigned plane) {
  const Ppu *ppu = &gb->ppu;
  if (!gb->quirks->tile_row_latched)
    p->tile_y = p->in_window ? p->window_row : ppu->line + ppu->scy;
  p->fetch_address = tile_row_offset(ppu->lcdc, p->tile, p->fetched.attributes, p->tile_y) + plane;
  p->fetch_unsigned = ppu->lcdc & LCDC_TILE_SELECT;
}

// A Color's VRAM is built from blocks that each hold their last output. When LCDC.4 changes between
// the address and the read, the data is taken from the other block, which was not addressed.
static uint8_t read_plane(const Dotclock *gb, Pipeline *p) {
  const Ppu *ppu = &gb->ppu;
  uint8_t data = ppu->vram[p->fetch_address];
  if (!gb->quirks->color) return data;
  // The fetch that opens a line leaves nothing behind; why is not known
  // (change_bg_tile_data_glitch_sprites_nops29_var4_nops100).
  if (is_in_low_block(p->fetch_address) && p->dots >= FETCH_DOTS) p->bus_residue = data;
  bool is_unsigned = ppu->lcdc & LCDC_TILE_SELECT;
  if (is_unsigned == p->fetch_unsigned || p->tile & 0x80) return data;
  if (is_unsigned) return p->bus_residue;
  if (gb->quirks->maps_share_tile_block[gb->cgb_mode]) return p->tile;
  return ppu->vram[(p->fetch_address | HIGH_BLOCK) & ~1];
}

static uint8_t read_number(const Dotclock *gb, Pipeline *p) {
  const uint8_t *vram = gb->ppu.vram;
  p->fetched.attributes = gb->cgb_mode ? vram[p->fetch_address | VRAM_BANK_BYTES] : 0;
  return vram[p->fetch_address];
}

// The high plane's latch takes the tile's number too, which shows if the fetch is cut short.
static void latch_byte(Pipeline *p, uint8_t byte) {
  if (p->fetch_step == READ_NUMBER) p->tile = byte;
  if (p->fetch_step == READ_LOW)
    p->fetched.low = byte;
  else
    p->fetched.high = byte;
}

// What the read before the one under way gave.
static uint8_t last_byte(const Pipeline *p) {
  if (p->fetch_step == READ_NUMBER) return p->fetched.high;
  return p->fetch_step == READ_LOW ? p->tile : p->fetched.low;
}

static void finish_read(const Dotclock *gb, Pipeline *p) {
  if (p->read_lost)
    latch_byte(p, last_byte(p));
  else
    latch_byte(p, p->fetch_step == READ_NUMBER ? read_number(gb, p) : read_plane(gb, p));
  p->read_lost = false;
}

static void step_fetcher(const Dotclock *gb, Pipeline *p, uint8_t x) {
  switch (p->fetch_step) {
  case ADDRESS_NUMBER: address_tile_number(gb, p, x); break;
  case ADDRESS_LOW: address_plane(gb, p, 0); break;
  case ADDRESS_HIGH: address_plane(gb, p, 1); break;
  case FETCH_DOTS: return;
  default: finish_read(gb, p); break;
  }
  p->fetch_step++;
}

// Inside a Color's window, a match of WX holds back the signals that latch the number and the low
// plane, as it does the one that reloads the shifter. The latch keeps what the last tile left.
static void step_fetcher_under_match(const Dotclock *gb, Pipeline *p, uint8_t x) {
  if (p->fetch_step != READ_NUMBER && p->fetch_step != READ_LOW) {
    step_fetcher(gb, p, x);
    return;
  }
  // Empirical: the window's first tile loses its high plane along with the low one.
  p->read_lost = p->fetch_step == READ_LOW && !p->flowing;
  p->fetch_step++;
}

static TileRow as_shown(TileRow row) {
  if (!(row.attributes & ATTRIBUTE_X_FLIP)) return row;
  Planes planes = mirrored(row.low | row.high << 8);
  return (TileRow){planes & 0xFF, planes >> 8, row.attributes};
}

// A load in the middle of a read lets it finish, at the cost of the next fetch's first read.
static void load_shifter(const Dotclock *gb, Pipeline *p) {
  bool reading = p->fetch_step % 2;
  if (reading) finish_read(gb, p);
  p->shifter = as_shown(p->fetched);
  p->read_lost = reading;
  if (p->fetch_step == READ_LOW) p->fetched.high = p->fetched.low; // for last_byte()
  p->flowing = true;
  p->load_due = false;
  p->fine = p->fetch_step = 0;
  if (p->in_window) p->window_column++;
}

static void merge_object(const Dotclock *gb, Pipeline *p, uint8_t index) {
  TileRow row = as_shown(p->object);
  for (int i = 0; i < 8; i++) {
    uint8_t color = (row.low >> (7 - i) & 1) | (row.high >> (7 - i) & 1) << 1;
    ObjectPixel *pixel = &p->object_pixels[(p->x + i) % 8];
    if (color && (!pixel->color || (!gb->ppu.objects_by_x && index < pixel->index))) {
      *pixel = (ObjectPixel){color, row.attributes, index};
    }
  }
}

// A running OAM DMA has the address lines, so the fetch gets the word being written.
static void read_object_entry(Dotclock *gb, Pipeline *p, uint8_t index) {
  int offset = -1;
  if (oam_dma_is_busy(gb)) {
    offset = oam_dma_offset_at(gb, pipeline_start(gb) + (Ticks)p->dots * TICKS_PER_DOT);
  }
  const uint8_t *word = &gb->ppu.oam[offset < 0 ? index * 4 + 2 : offset & ~1];
  p->object_tile = word[0];
  p->object.attributes = word[1];
}

static void step_object(Dotclock *gb, Pipeline *p, bool for_real) {
  const LineObject *object = &gb->ppu.scan.objects[p->next_object];
  const uint8_t *plane =
      &gb->ppu.vram[object_row_offset(gb, p->object_tile, p->object.attributes, object->row)];
  switch (p->object_step++) {
  case READ_NUMBER:
    if (for_real) read_object_entry(gb, p, object->index);
    break;
  case READ_LOW: p->object.low = plane[0]; break;
  case READ_HIGH:
    p->object.high = plane[1];
    if (gb->quirks->color) p->bus_residue = p->object.high;
    merge_object(gb, p, object->index);
    p->next_object++;
    p->object_step = 0;
    break;
  default: break;
  }
}

static bool object_is_due(const Dotclock *gb, Pipeline *p) {
  const OamScan *scan = &gb->ppu.scan;
  while (p->next_object < scan->count && scan->objects[p->next_object].x < p->x) {
    p->next_object++;
    p->object_step = 0;
  }
  return p->next_object < scan->count && scan->objects[p->next_object].x == p->x &&
         fetches_objects(gb);
}

static uint32_t mix(const Dotclock *gb, uint8_t lcdc, TileRow tile, ObjectPixel object) {
  const Ppu *ppu = &gb->ppu;
  unsigned color = tile.low >> 7 | tile.high >> 7 << 1;
  bool background_counts = lcdc & LCDC_BG_ENABLE;
  if (!background_counts && !gb->cgb_mode) color = 0;
  bool covered =
      color && background_counts && ((tile.attributes | object.attributes) & ATTRIBUTE_PRIORITY);
  if (object.color && (lcdc & LCDC_OBJ_ENABLE) && !covered) {
    return ppu->colors[object_palette(gb, object.attributes) + object.color];
  }
  return ppu->colors[(tile.attributes & ATTRIBUTE_PALETTE) * 4 + color];
}

static bool wx_matches(const Dotclock *gb, const Pipeline *p) {
  return p->x == gb->ppu.wx &&
         gb->ppu.wy_matched_at <= pipeline_start(gb) + (Ticks)p->dots * TICKS_PER_DOT;
}

static void shift_pixel(Dotclock *gb, Pipeline *p, uint32_t *line) {
  if (p->x < LAST_X) p->wx_matched = wx_matches(gb, p);
  if (p->fine == gb->ppu.scx % 8) p->scrolled = true;
  if (p->scrolled) {
    ObjectPixel *object = &p->object_pixels[p->x % 8];
    if (line && p->x >= HIDDEN_PIXELS) {
      // A monochrome LCD takes its first pixel on a clock of its own, a dot late.
      bool late = p->x == HIDDEN_PIXELS && !gb->quirks->color;
      line[p->x - HIDDEN_PIXELS] =
          mix(gb, late ? gb->ppu.lcdc : gb->ppu.mixer_lcdc, p->shifter, *object);
    }
    *object = (ObjectPixel){0};
    p->x++;
  }
  p->shifter.low <<= 1;
  p->shifter.high <<= 1;
  // A match of WX holds back the signal that reloads the shifter, which then gives one blank pixel.
  if (p->fine < 7)
    p->fine++;
  else
    p->load_due = !p->wx_matched || (gb->quirks->color && !p->in_window);
}

static void leave_window(Pipeline *p) {
  p->in_window = false;
  p->window_row++;
}

static void enter_window(const Dotclock *gb, Pipeline *p) {
  p->in_window = true;
  p->window_column = 0;
  // A monochrome PPU is past stopping at its last pixel.
  if (p->x == LAST_X && !gb->quirks->color) return;
  p->flowing = p->load_due = p->read_lost = false;
  p->fetch_step = 0;
}

// A Color's window that starts and ends in one dot. The fetcher restarts and the shifter loads, but
// the count of pixels is not reset, so the next load comes early. A read under way is dropped.
static void graze_window(Pipeline *p) {
  if (p->fetch_step % 2) latch_byte(p, last_byte(p));
  p->shifter = as_shown(p->fetched);
  p->load_due = p->read_lost = false;
  p->fetch_step = 0;
  p->window_row++;
}

// LCDC.5 ends the window at once, but reaches the start of the window a dot later. By then a
// monochrome PPU still holds the match of the dot before.
static void follow_window(const Dotclock *gb, Pipeline *p) {
  bool color = gb->quirks->color, enabled = gb->ppu.lcdc & LCDC_WINDOW_ENABLE;
  bool matched = p->wx_matched || (p->wx_just_matched && !color);
  if (matched && !p->in_window && (p->dots ? p->window_was_enabled : enabled)) {
    if (color && !enabled)
      graze_window(p);
    else
      enter_window(gb, p);
  }
  if (p->in_window && !enabled) {
    leave_window(p);
    // A Color stops waiting for the window's first tile.
    if (color && !p->flowing) p->load_due = true;
  }
  p->wx_just_matched = p->wx_matched;
  p->window_was_enabled = enabled;
}

static void run_dot(Dotclock *gb, Pipeline *p, uint32_t *line, bool for_real) {
  uint8_t x = p->x;
  bool color = gb->quirks->color;
  if (x == LAST_X && !p->last_pixel.reached) p->last_pixel.reached = p->dots;
  follow_window(gb, p);
  bool under_match = color && p->in_window && p->wx_matched;
  // A monochrome PPU compares WX on the shifter's clock, and so holds a match while that stands.
  if (color) p->wx_matched = false;
  if (p->load_due || (!p->flowing && p->fetch_step == FETCH_DOTS)) load_shifter(gb, p);
  if (!p->flowing) {
    if (color && p->in_window) p->wx_matched = wx_matches(gb, p);
  } else if (object_is_due(gb, p)) {
    if (p->fetch_step >= READ_HIGH) step_object(gb, p, for_real);
  } else {
    if (p->x == LAST_X) p->last_pixel.shifted = p->dots;
    shift_pixel(gb, p, line);
  }
  // A monochrome PPU forms the address after the pixel counter has moved.
  if (under_match)
    step_fetcher_under_match(gb, p, x);
  else
    step_fetcher(gb, p, color ? x : p->x);
  p->dots++;
}

// Whether the next eight dots only load a tile, shift it out and fetch another.
static bool tile_is_plain(const Dotclock *gb, const Pipeline *p) {
  const Ppu *ppu = &gb->ppu;
  if (!p->load_due || !p->scrolled || p->x + 8 > LAST_X || gb->reference) return false;
  bool window_enabled = ppu->lcdc & LCDC_WINDOW_ENABLE;
  if (p->wx_matched || p->wx_just_matched || p->window_was_enabled != window_enabled) return false;
  if (ppu->wy_matched_at != NEVER && (uint8_t)(ppu->wx - p->x) < 8) return false;
  return p->next_object == ppu->scan.count || ppu->scan.objects[p->next_object].x >= p->x + 8;
}

static void fetch_whole_tile(const Dotclock *gb, Pipeline *p, uint8_t x) {
  if (p->read_lost) {
    for (int step = 0; step < FETCH_DOTS; step++) step_fetcher(gb, p, x);
    return;
  }
  address_tile_number(gb, p, x);
  p->tile = read_number(gb, p);
  address_plane(gb, p, 0);
  p->fetched.low = gb->ppu.vram[p->fetch_address++];
  p->fetched.high = read_plane(gb, p);
  p->fetch_step = FETCH_DOTS;
}

// Those eight dots at once.
static void run_plain_tile(Dotclock *gb, Pipeline *p, uint32_t *line) {
  const Ppu *ppu = &gb->ppu;
  load_shifter(gb, p);
  fetch_whole_tile(gb, p, p->x + !gb->quirks->color);
  bool has_objects = p->next_object && ppu->scan.objects[p->next_object - 1].x + 8 > p->x;
  if (has_objects || p->x <= HIDDEN_PIXELS || !(ppu->mixer_lcdc & LCDC_BG_ENABLE)) {
    for (int pixel = 0; pixel < 8; pixel++) shift_pixel(gb, p, line);
  } else {
    const uint32_t *colors = &ppu->colors[(size_t)(p->shifter.attributes & ATTRIBUTE_PALETTE) * 4];
    Planes planes = p->shifter.low | p->shifter.high << 8;
    if (line) paint_tile(line + p->x - HIDDEN_PIXELS, palette_at(colors), planes);
    p->shifter.low = p->shifter.high = 0;
    p->x += 8;
    p->fine = 7;
    p->load_due = true;
  }
  p->dots += 8;
}

static void run_until(Dotclock *gb, Pipeline *p, unsigned dots, uint32_t *line, bool for_real) {
  while (p->dots < dots && !p->last_pixel.shifted) {
    if (p->dots + 8U <= dots && tile_is_plain(gb, p))
      run_plain_tile(gb, p, line);
    else
      run_dot(gb, p, line, for_real);
  }
}

void pipeline_run(Dotclock *gb, unsigned dots) {
  Ppu *ppu = &gb->ppu;
  Pipeline *p = &ppu->pipeline;
  uint32_t *line = screen_back(&ppu->screen) + (size_t)ppu->line * DOTCLOCK_WIDTH;
  if (!ppu->screen.painting) line = NULL;
  run_until(gb, p, dots, line, true);
  if (!line || p->dots < LONGEST_MODE_3_DOTS) return;
  // The line is over, and the LCD never got these pixels.
  for (int x = p->x > HIDDEN_PIXELS ? p->x : HIDDEN_PIXELS; x <= LAST_X; x++) {
    line[x - HIDDEN_PIXELS] = WHITE;
  }
}

LastPixel pipeline_predict_end(Dotclock *gb) {
  Pipeline ahead = gb->ppu.pipeline;
  run_until(gb, &ahead, LONGEST_MODE_3_DOTS, NULL, false);
  return ahead.last_pixel.shifted ? ahead.last_pixel : (LastPixel){ahead.dots, ahead.dots};
}

void pipeline_clear(Pipeline *p) {
  if (p->in_window) leave_window(p);
  *p = (Pipeline){
      .wx_matched = p->wx_matched, .window_row = p->window_row, .bus_residue = p->bus_residue};
}
