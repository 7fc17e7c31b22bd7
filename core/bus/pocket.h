// The registers as a .pocket ROM expects them. The Analogue Pocket runs such a file with LCDC at
// FF4E, and with the bits of LCDC and STAT in reverse order (GBDK-2020's definitions for it).
//
// Only the CPU's accesses come through here. Peeks, states and the debugger see a Game Boy's.
#pragma once

#include "dotclock.h"

uint8_t pocket_read_io(Dotclock *gb, uint16_t address);
void pocket_write_io(Dotclock *gb, uint16_t address, uint8_t value);
