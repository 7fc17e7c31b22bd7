// Colours as the screen holds them.
#pragma once

#include <stdint.h>

// RGBA bytes, as a little-endian word.
#define WHITE 0xFFFFFFFFU
#define BLACK 0xFF000000U

// A 15-bit colour as RGBA: each channel's top three bits are repeated below it.
static inline uint32_t widened(uint32_t rgb15) {
  uint32_t top = (rgb15 & 0x001F) << 3 | (rgb15 & 0x03E0) << 6 | (rgb15 & 0x7C00) << 9;
  return BLACK | top | (top >> 5 & 0x070707);
}
