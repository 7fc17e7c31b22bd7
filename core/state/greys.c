// FF, AA, 55 and 00 each repeat one pair of bits, which is the shade (0 to 3) inverted.
#include "state/greys.h"

#include "bytes.h"

enum { LOW_BITS = 0x555555, HIGH_BITS = 0xAAAAAA };

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

// Blue, extended with its sign, passes unchanged through the narrowing to bytes.
static v128_t blues(const uint8_t *rgba) {
  return wasm_i32x4_shr(wasm_i32x4_shl(wasm_v128_load(rgba), 8), 24);
}

void greys_pack(const uint8_t *rgba, size_t pixels, uint8_t *low, uint8_t *high) {
  for (size_t i = 0; i < pixels / 8; i += 2, rgba += 64) {
    v128_t greys =
        wasm_i8x16_narrow_i16x8(wasm_i16x8_narrow_i32x4(blues(rgba), blues(rgba + 16)),
                                wasm_i16x8_narrow_i32x4(blues(rgba + 32), blues(rgba + 48)));
    put_le16(low + i, (uint16_t)~wasm_i8x16_bitmask(wasm_i8x16_add(greys, greys)));
    put_le16(high + i, (uint16_t)~wasm_i8x16_bitmask(greys));
  }
}

static v128_t where_set(v128_t plane, v128_t bits, int value) {
  return wasm_v128_and(wasm_i32x4_eq(wasm_v128_and(plane, bits), bits), wasm_i32x4_splat(value));
}

void greys_unpack(uint8_t *rgba, size_t pixels, const uint8_t *low, const uint8_t *high) {
  for (size_t i = 0; i < pixels / 8; i++) {
    v128_t lows = wasm_i32x4_splat(low[i]), highs = wasm_i32x4_splat(high[i]);
    for (int half = 0; half < 2; half++, rgba += 16) {
      v128_t bits = wasm_i32x4_shl(wasm_i32x4_make(1, 2, 4, 8), 4 * half);
      v128_t dark =
          wasm_v128_or(where_set(lows, bits, LOW_BITS), where_set(highs, bits, HIGH_BITS));
      wasm_v128_store(rgba, wasm_v128_not(dark));
    }
  }
}

#else

void greys_pack(const uint8_t *rgba, size_t pixels, uint8_t *low, uint8_t *high) {
  for (size_t i = 0; i < pixels / 8; i++, rgba += 32) {
    // Red gives the low bit of each pixel and green the high one, nine places apart.
    unsigned bits = 0;
    for (size_t x = 0; x < 8; x++) bits |= (get_le16(rgba + 4 * x) & 0x0201U) << x;
    low[i] = (uint8_t)~bits;
    high[i] = (uint8_t) ~(bits >> 9);
  }
}

void greys_unpack(uint8_t *rgba, size_t pixels, const uint8_t *low, const uint8_t *high) {
  for (size_t i = 0; i < pixels / 8; i++) {
    unsigned lows = low[i], highs = high[i];
    for (int x = 0; x < 8; x++, rgba += 4)
      put_le32(rgba, ~((lows >> x & 1) * LOW_BITS | (highs >> x & 1) * HIGH_BITS));
  }
}

#endif
