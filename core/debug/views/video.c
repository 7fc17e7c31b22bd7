#include "debug/views/video.h"

#include "ppu/internal.h"

enum { OBJECT_BYTES = 4, OBJECT_LEFT = 8, OBJECT_TOP = 16, WINDOW_LEFT = 7, MAP_COLUMNS = 32 };

static Place vram_place(unsigned offset) {
  return make_place(offset / VRAM_BANK_BYTES, MAP_VRAM + offset % VRAM_BANK_BYTES);
}

static unsigned vram_offset(Place place) {
  return place_bank(place) * VRAM_BANK_BYTES + place_address(place) - MAP_VRAM;
}

TileUse video_map_cell(const Dotclock *gb, uint16_t address) {
  const uint8_t *cell = &gb->ppu.vram[address % VRAM_BANK_BYTES];
  uint8_t attributes = gb->cgb_mode ? cell[VRAM_BANK_BYTES] : 0;
  unsigned tile = tile_row_offset(gb->ppu.lcdc, *cell, attributes & ATTRIBUTE_BANK, 0);
  return (TileUse){address, vram_place(tile), *cell, attributes, attributes & ATTRIBUTE_PALETTE};
}

TileUse video_object(const Dotclock *gb, unsigned index) {
  const uint8_t *entry = &gb->ppu.oam[(size_t)index * OBJECT_BYTES];
  unsigned tile = object_row_offset(gb, entry[2], entry[3] & ATTRIBUTE_BANK, 0);
  return (TileUse){MAP_OAM + index * OBJECT_BYTES, vram_place(tile), entry[2], entry[3],
                   object_palette(gb, entry[3]) / 4};
}

unsigned video_object_height(const Dotclock *gb) { return gb->ppu.lcdc & LCDC_OBJ_SIZE ? 16 : 8; }

Place video_color_place(const Dotclock *gb, unsigned palette, unsigned color) {
  if (gb->cgb_mode) return make_place(PALETTE_BANK, (palette * 4 + color) * 2);
  return palette * 4 < OBJECT_COLORS ? REG_BGP : REG_OBP0 + palette % 2;
}

static PixelLayer layer_at(const Dotclock *gb, TileUse use, unsigned x, unsigned y,
                           unsigned height) {
  if (use.attributes & ATTRIBUTE_Y_FLIP) y = height - 1 - y;
  unsigned row = vram_offset(use.tile) + 2 * y, bit = use.attributes & ATTRIBUTE_X_FLIP ? x : 7 - x;
  uint8_t color = (gb->ppu.vram[row] >> bit & 1) | (gb->ppu.vram[row + 1] >> bit & 1) << 1;
  return (PixelLayer){use, vram_place(row), color, gb->ppu.colors[use.palette * 4 + color],
                      video_color_place(gb, use.palette, color)};
}

void video_draw_tiles(const Dotclock *gb, int palette, uint32_t *out) {
  unsigned columns = SHEET_COLUMNS * bank_count(gb, MAP_VRAM);
  for (unsigned y = 0; y < TILES_PER_BANK / SHEET_COLUMNS * 8; y++) {
    for (unsigned x = 0; x < columns * 8; x++) {
      unsigned number = y / 8 * SHEET_COLUMNS + x / 8 % SHEET_COLUMNS;
      TileUse use = {.tile = make_place(x / 8 / SHEET_COLUMNS, MAP_VRAM + number * TILE_BYTES),
                     .palette = palette == GREYS ? 0 : palette};
      PixelLayer pixel = layer_at(gb, use, x % 8, y % 8, 8);
      *out++ = palette == GREYS ? WHITE - 0x555555 * pixel.color : pixel.rgba;
    }
  }
}

static PixelLayer map_pixel(const Dotclock *gb, uint16_t map, uint8_t x, uint8_t y) {
  return layer_at(gb, video_map_cell(gb, map + y / 8 * MAP_COLUMNS + x / 8), x % 8, y % 8, 8);
}

void video_draw_map(const Dotclock *gb, uint16_t address, uint32_t *out) {
  for (unsigned i = 0; i < MAP_PIXELS * MAP_PIXELS; i++)
    out[i] = map_pixel(gb, address, i % MAP_PIXELS, i / MAP_PIXELS).rgba;
}

void video_draw_object(const Dotclock *gb, unsigned index, uint32_t *out) {
  unsigned height = video_object_height(gb);
  for (unsigned i = 0; i < 8 * height; i++) {
    PixelLayer pixel = layer_at(gb, video_object(gb, index), i % 8, i / 8, height);
    out[i] = pixel.color ? pixel.rgba : 0;
  }
}

static void find_background(const Dotclock *gb, PixelOrigin *pixel, uint8_t window_row) {
  const Ppu *ppu = &gb->ppu;
  pixel->in_window = ppu->lcdc & LCDC_WINDOW_ENABLE && ppu->wy_matched_at != NEVER &&
                     pixel->x + WINDOW_LEFT >= ppu->wx;
  uint16_t map = MAP_VRAM + tile_map(ppu->lcdc, pixel->in_window ? LCDC_WINDOW_MAP : LCDC_BG_MAP);
  pixel->background = pixel->in_window
                          ? map_pixel(gb, map, pixel->x + WINDOW_LEFT - ppu->wx, window_row)
                          : map_pixel(gb, map, pixel->x + ppu->scx, pixel->y + ppu->scy);
  if (gb->cgb_mode || ppu->lcdc & LCDC_BG_ENABLE) return;
  pixel->background.color = 0;
  pixel->background.rgba = ppu->colors[0];
}

// The first ten on the line are candidates, and the opaque one of highest rank is the pixel's.
static void find_object(const Dotclock *gb, PixelOrigin *pixel) {
  const Ppu *ppu = &gb->ppu;
  unsigned height = video_object_height(gb), found = 0, best_x = 0;
  for (unsigned index = 0; index < OAM_OBJECTS && found < OBJECTS_PER_LINE; index++) {
    const uint8_t *entry = &ppu->oam[(size_t)index * OBJECT_BYTES];
    unsigned y = pixel->y + OBJECT_TOP - entry[0], x = pixel->x + OBJECT_LEFT - entry[1];
    found += y < height;
    if (y >= height || x >= 8) continue;
    PixelLayer layer = layer_at(gb, video_object(gb, index), x, y, height);
    if (!layer.color || (pixel->has_object && !(ppu->objects_by_x && entry[1] < best_x))) continue;
    pixel->has_object = true;
    pixel->object = layer;
    pixel->object_index = index;
    best_x = entry[1];
  }
  uint8_t attributes = pixel->background.use.attributes | pixel->object.use.attributes;
  bool covered =
      pixel->background.color && ppu->lcdc & LCDC_BG_ENABLE && attributes & ATTRIBUTE_PRIORITY;
  pixel->object_shows = pixel->has_object && ppu->lcdc & LCDC_OBJ_ENABLE && !covered;
}

// From the line's OAM scan, when the window's row is still this line's.
static void visit_line(Debugger *d, void *context) {
  PixelOrigin *pixel = context;
  Dotclock *gb = d->gb;
  ppu_draw_until(gb, gb->now);
  if (!gb->ppu.running || gb->ppu.first_line) {
    pixel->at = 0;
    return;
  }
  uint8_t window_row = gb->ppu.pipeline.window_row;
  debugger_advance(d, pixel->at, 0);
  pixel->at = gb->now;
  find_background(gb, pixel, window_row);
  find_object(gb, pixel);
}

bool video_find_pixel(Debugger *d, PixelOrigin *pixel) {
  // Late enough in the scan for the last line's drawing to be over.
  enum { SCAN_TICKS = 2 * TICKS_PER_CYCLE };
  if (!d->now.shown_at) return false;
  Ticks line_start = d->now.shown_at - (Ticks)(VBLANK_LINE - pixel->y) * LINE_TICKS;
  pixel->at = line_start + PIPELINE_START_TICKS + (Ticks)pixel->x * TICKS_PER_DOT;
  return travel_visit(d, line_start + SCAN_TICKS, visit_line, pixel) && pixel->at;
}
