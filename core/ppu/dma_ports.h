// The PPU as the two DMA units find it.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"

// Whether the VRAM DMA sees mode 0 now. Between now and `*next` that can only end, unless the LCD
// is switched, an OAM DMA is started, or a write changes the length of mode 3.
bool ppu_signals_mode_0(Dotclock *gb, Ticks *next);

// Whether VRAM may be written freely for the next `ticks`, which are fewer than those of mode 2.
bool ppu_leaves_vram_alone(Dotclock *gb, int ticks);

// The lock does not hold the DMA back, but a byte is lost if the PPU is reading at that moment.
void ppu_write_vram_by_dma(Dotclock *gb, uint16_t address, uint8_t value);

// The RAM behind an address in FE00-FEFF, or null if this model has none there.
uint8_t *ppu_oam_byte(Dotclock *gb, uint16_t address);
