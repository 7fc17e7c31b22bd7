#include "state/picture.h"

#include <string.h>

#include "bytes.h"
#include "ppu/internal.h"
#include "state/greys.h"

enum { PLANE_LINE_SIZE = DOTCLOCK_WIDTH / 8 };

// Besides 15-bit colours, a Super Game Boy shows the greys AA and 55, which no 15-bit colour widens
// to. Each is stored as the nearest colour with bit 15 set, which inverts a channel's low 3 bits.
enum { GREY_SHIFT = 15 };

static bool is_monochrome(const Dotclock *gb) { return !gb->quirks->color && !gb->quirks->super; }

static size_t line_size(const Dotclock *gb) {
  return is_monochrome(gb) ? 2 * PLANE_LINE_SIZE : 2 * DOTCLOCK_WIDTH;
}

size_t picture_unfinished_pixels(const Dotclock *gb) {
  const Ppu *ppu = &gb->ppu;
  // LCDC is tested rather than `running`, since a PPU that STOP has frozen resumes its frame.
  if (!(ppu->lcdc & LCDC_ENABLE) || !ppu->screen.painting || ppu->vblank_begun) return 0;
  if (ppu->line >= DOTCLOCK_HEIGHT) return FRAME_PIXELS;
  size_t x = ppu->line_drawn ? DOTCLOCK_WIDTH : 0;
  if (!ppu->line_drawn && ppu->pipeline.x > HIDDEN_PIXELS) x = ppu->pipeline.x - HIDDEN_PIXELS;
  return (size_t)ppu->line * DOTCLOCK_WIDTH + x;
}

size_t picture_size(const Dotclock *gb, size_t pixels) {
  return (pixels + DOTCLOCK_WIDTH - 1) / DOTCLOCK_WIDTH * line_size(gb);
}

bool picture_size_is_valid(const Dotclock *gb, size_t size) {
  return size % line_size(gb) == 0 && size <= picture_size(gb, FRAME_PIXELS);
}

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

static v128_t bits_at(v128_t pixels, int right_shift, int mask) {
  return wasm_v128_and(wasm_u32x4_shr(pixels, right_shift), wasm_i32x4_splat(mask));
}

static v128_t narrow(v128_t pixels) {
  v128_t grey = wasm_v128_xor(wasm_i32x4_shl(pixels, GREY_SHIFT), wasm_i32x4_shl(pixels, 10));
  return wasm_v128_or(wasm_v128_or(bits_at(pixels, 3, 0x001F), bits_at(pixels, 6, 0x03E0)),
                      wasm_v128_or(bits_at(pixels, 9, 0x7C00), bits_at(grey, 0, 1 << GREY_SHIFT)));
}

static void pack_colors(const uint32_t *line, uint8_t *out) {
  for (size_t x = 0; x < DOTCLOCK_WIDTH; x += 8)
    wasm_v128_store(out + 2 * x, wasm_u16x8_narrow_i32x4(narrow(wasm_v128_load(line + x)),
                                                         narrow(wasm_v128_load(line + x + 4))));
}

// One channel of eight colours, from its five bits at the top of a byte.
static v128_t widen(v128_t shifted, v128_t grey) {
  v128_t top = wasm_v128_and(shifted, wasm_i16x8_splat(0xF8));
  return wasm_v128_xor(wasm_v128_or(top, wasm_u16x8_shr(top, 5)), grey);
}

static void unpack_colors(uint32_t *line, const uint8_t *in) {
  for (size_t x = 0; x < DOTCLOCK_WIDTH; x += 8) {
    v128_t colors = wasm_v128_load(in + 2 * x);
    v128_t grey = wasm_v128_and(wasm_i16x8_shr(colors, GREY_SHIFT), wasm_i16x8_splat(7));
    v128_t low = wasm_v128_or(widen(wasm_i16x8_shl(colors, 3), grey),
                              wasm_i16x8_shl(widen(wasm_u16x8_shr(colors, 2), grey), 8));
    v128_t high = wasm_v128_or(widen(wasm_u16x8_shr(colors, 7), grey), wasm_i16x8_splat(-0x100));
    wasm_v128_store(line + x, wasm_i16x8_shuffle(low, high, 0, 8, 1, 9, 2, 10, 3, 11));
    wasm_v128_store(line + x + 4, wasm_i16x8_shuffle(low, high, 4, 12, 5, 13, 6, 14, 7, 15));
  }
}

#else

static void pack_colors(const uint32_t *line, uint8_t *out) {
  for (size_t x = 0; x < DOTCLOCK_WIDTH; x++) {
    uint32_t pixel = line[x], grey = (pixel ^ pixel >> 5) & 1;
    put_le16(out + 2 * x, (uint16_t)((pixel >> 3 & 0x001F) | (pixel >> 6 & 0x03E0) |
                                     (pixel >> 9 & 0x7C00) | grey << GREY_SHIFT));
  }
}

static void unpack_colors(uint32_t *line, const uint8_t *in) {
  for (size_t x = 0; x < DOTCLOCK_WIDTH; x++) {
    uint32_t color = get_le16(in + 2 * x);
    line[x] = widened(color) ^ (color >> GREY_SHIFT) * 0x070707;
  }
}

#endif

static void pack_line(const Dotclock *gb, const uint32_t *line, uint8_t *out) {
  if (is_monochrome(gb))
    greys_pack((const uint8_t *)line, DOTCLOCK_WIDTH, out, out + PLANE_LINE_SIZE);
  else
    pack_colors(line, out);
}

void picture_save(const Dotclock *gb, const uint32_t *frame, size_t pixels, StateStream *stream) {
  uint8_t *out = stream_reserve(stream, picture_size(gb, pixels));
  if (!out) return;
  for (; pixels >= DOTCLOCK_WIDTH; pixels -= DOTCLOCK_WIDTH, frame += DOTCLOCK_WIDTH) {
    pack_line(gb, frame, out);
    out += line_size(gb);
  }
  if (pixels == 0) return;
  // The rest of the line is left over from an earlier frame, and no part of the state.
  uint32_t line[DOTCLOCK_WIDTH];
  memset(line, 0xFF, sizeof line);
  memcpy(line, frame, pixels * sizeof *line);
  pack_line(gb, line, out);
}

void picture_load(const Dotclock *gb, uint32_t *frame, const uint8_t *bytes, size_t size) {
  for (size_t at = 0; at < size; at += line_size(gb), frame += DOTCLOCK_WIDTH) {
    if (is_monochrome(gb))
      greys_unpack((uint8_t *)frame, DOTCLOCK_WIDTH, bytes + at, bytes + at + PLANE_LINE_SIZE);
    else
      unpack_colors(frame, bytes + at);
  }
}
