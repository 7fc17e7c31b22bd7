// Pictures of video memory, and what made a pixel of the screen.
#pragma once

#include "debug/debugger.h"

enum {
  TILE_BYTES = 16,
  TILES_PER_BANK = 384,
  SHEET_COLUMNS = 16, // tiles, for each bank
  MAP_PIXELS = 256,
  GREYS = -1, // in place of a palette: 0 to 7 are the background's, and 8 to 15 the objects'
};

// One tile as the background, the window or an object uses it.
typedef struct {
  Place entry; // its cell of a map, or its four bytes of OAM
  Place tile;
  uint8_t number, attributes;
  uint8_t palette;
} TileUse;

TileUse video_map_cell(const Dotclock *gb, uint16_t address);
TileUse video_object(const Dotclock *gb, unsigned index);
unsigned video_object_height(const Dotclock *gb);

// RGBA. The sheet is 128 x 192 for each bank, side by side; an object is 8 x its height.
void video_draw_tiles(const Dotclock *gb, int palette, uint32_t *out);
void video_draw_map(const Dotclock *gb, uint16_t address, uint32_t *out);
void video_draw_object(const Dotclock *gb, unsigned index, uint32_t *out);

// Where a palette's colour comes from: two bytes of palette RAM, or BGP, OBP0 or OBP1.
Place video_color_place(const Dotclock *gb, unsigned palette, unsigned color);

typedef struct {
  TileUse use;
  Place row; // the two bytes of the tile that hold the pixel
  uint8_t color;
  uint32_t rgba;
  Place color_place;
} PixelLayer;

typedef struct {
  uint8_t x, y;
  Ticks at;
  bool in_window, has_object, object_shows;
  uint8_t object_index;
  PixelLayer background, object;
} PixelOrigin;

// Goes back to when the pixel of the picture on the screen was drawn, and returns. False if the
// screen shows no picture that was drawn within the history.
bool video_find_pixel(Debugger *d, PixelOrigin *pixel);
