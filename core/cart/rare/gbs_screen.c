#include "cart/rare/gbs_screen.h"

#include "bus/registers.h"
#include "machine.h"

enum { COLUMNS = 20, LINE_LENGTH = 18, MAP_WIDTH = 32, TILE_MAP = 0x9800, TILE_SIZE = 16 };
enum { GLYPHS = 64, GLYPH_WIDTH = 5 };

// The usual 5 x 7 capitals of character displays, from ' ' to '_': a byte to a column, bit 0 on
// top.
static const uint64_t FONT[GLYPHS] = {
    0x0000000000, 0x00005F0000, 0x0007000700, 0x147F147F14, 0x242A7F2A12, 0x2313086462,
    0x3649552250, 0x0005030000, 0x001C224100, 0x0041221C00, 0x14083E0814, 0x08083E0808,
    0x0050300000, 0x0808080808, 0x0060600000, 0x2010080402, 0x3E5149453E, 0x00427F4000,
    0x4261514946, 0x2141454B31, 0x1814127F10, 0x2745454539, 0x3C4A494930, 0x0171090503,
    0x3649494936, 0x064949291E, 0x0036360000, 0x0056360000, 0x0814224100, 0x1414141414,
    0x0041221408, 0x0201510906, 0x324979413E, 0x7E1111117E, 0x7F49494936, 0x3E41414122,
    0x7F4141221C, 0x7F49494941, 0x7F09090901, 0x3E4149497A, 0x7F0808087F, 0x00417F4100,
    0x2040413F01, 0x7F08142241, 0x7F40404040, 0x7F020C027F, 0x7F0408107F, 0x3E4141413E,
    0x7F09090906, 0x3E4151215E, 0x7F09192946, 0x4649494931, 0x01017F0101, 0x3F4040403F,
    0x1F2040201F, 0x3F4038403F, 0x6314081463, 0x0708700807, 0x6151494543, 0x007F414100,
    0x0204081020, 0x0041417F00, 0x0402010204, 0x4040404040,
};

static void load_font(Dotclock *gb) {
  for (unsigned at = 0; at < GLYPHS * TILE_SIZE; at++) {
    uint64_t columns = FONT[at / TILE_SIZE] >> at % TILE_SIZE / 2;
    unsigned row = 0;
    for (unsigned x = 0; x < GLYPH_WIDTH; x++) row |= (columns >> 8 * x & 1) << (x + 2);
    bus_poke(gb, (uint16_t)(MAP_VRAM + at), (uint8_t)row);
  }
}

static uint8_t tile_of(uint8_t letter) {
  if (letter >= 'a' && letter <= 'z') letter -= 'a' - 'A';
  return letter > ' ' && letter < ' ' + GLYPHS ? letter - ' ' : 0;
}

static void draw_centred(Dotclock *gb, unsigned row, const uint8_t *tiles, unsigned count) {
  while (count && !*tiles) tiles++, count--;
  while (count && !tiles[count - 1]) count--;
  unsigned start = TILE_MAP + row * MAP_WIDTH + (COLUMNS - count) / 2;
  for (unsigned i = 0; i < count; i++) bus_poke(gb, (uint16_t)(start + i), tiles[i]);
}

// Up to 32 letters on two rows, broken at a space if one is near. What is not ASCII is left out.
static void draw_text(Dotclock *gb, unsigned row, const char *text) {
  uint8_t tiles[2 * LINE_LENGTH] = {0};
  unsigned length = 0;
  for (; text[length]; length++) tiles[length] = tile_of((uint8_t)text[length]);
  unsigned first = LINE_LENGTH;
  while (first && tiles[first]) first--;
  if (!first || first + 1 + LINE_LENGTH < length) first = LINE_LENGTH;
  draw_centred(gb, row, tiles, first);
  if (length > first) draw_centred(gb, row + 1, tiles + first, length - first);
}

static char *put_number(char *out, unsigned number) {
  for (unsigned unit = 100; unit; unit /= 10) {
    if (number >= unit) *out++ = (char)('0' + number / unit % 10);
  }
  return out;
}

static void draw_track(Dotclock *gb, unsigned row) {
  char text[LINE_LENGTH + 1] = "< TRACK ";
  char *end = put_number(text + 8, gb->cart.track);
  *end++ = '/';
  end = put_number(end, gb->cart.info.music.tracks);
  end[0] = ' ';
  end[1] = '>';
  draw_text(gb, row, text);
}

// Pale letters on dark blue, where there is colour.
static void set_colors(Dotclock *gb) {
  static const uint16_t COLORS[] = {0x2063, 0x2063, 0x2063, 0x6FBE};
  bus_poke(gb, REG_BGP, 0xE4);
  bus_poke(gb, REG_BCPS, 0x80);
  for (unsigned i = 0; i < sizeof COLORS; i++)
    bus_poke(gb, REG_BCPD, COLORS[i / 2] >> i % 2 * 8 & 0xFF);
}

void gbs_draw_screen(Dotclock *gb) {
  const DotclockCartridgeInfo *info = &gb->cart.info;
  load_font(gb);
  set_colors(gb);
  for (unsigned at = 0; at < MAP_WIDTH * MAP_WIDTH; at++)
    bus_poke(gb, (uint16_t)(TILE_MAP + at), 0);
  draw_text(gb, 3, info->music.title);
  draw_text(gb, 6, info->music.author);
  draw_text(gb, 9, info->music.copyright);
  draw_track(gb, 14);
}
