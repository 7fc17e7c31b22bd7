// The palettes that a Color's boot ROM picks for a monochrome game, from its title. It searches for
// every game, and how long that takes shows in DIV.
#pragma once

#include "dotclock.h"

typedef struct {
  const uint16_t *background, *objects[2]; // four colours each
  uint8_t title_sum;                       // 0 unless the game is Nintendo's
  unsigned search_cycles;                  // M-cycles that depend on the header, with the LCD off
  unsigned loading_cycles;                 // and just before the hand-over, if they are used
} Compatibility;

Compatibility compatibility_for(const uint8_t *rom);

// The four colours that a palette other than AUTO gives BGP, OBP0 or OBP1 (`which` is 0, 1 or 2).
const uint16_t *compatibility_chosen_colors(DotclockPalette palette, unsigned which);
