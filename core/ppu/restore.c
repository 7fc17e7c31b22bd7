// Setting the PPU from outside, for boot and BESS, with none of the effects of a write.
#include "ppu/internal.h"

void ppu_restore_priority(Dotclock *gb, bool by_x) {
  gb->ppu.opri = gb->ppu.objects_by_x = by_x;
  palettes_refresh(gb);
}

void ppu_restore_palette_indexes(Dotclock *gb, uint8_t bcps, uint8_t ocps) {
  gb->ppu.palette_index[0] = bcps;
  gb->ppu.palette_index[1] = ocps;
}

// LY and the mode are all that is known, so it goes on from an M-cycle that is sure to be in it.
static void place(Dotclock *gb, unsigned ly, unsigned mode) {
  enum { VBLANK = 1, LATE_IN_LINE = 112 };
  static const uint8_t cycle_in_mode[4] = {100, 4, 4, 24};
  unsigned line = ly > LAST_LINE || (ly == 0 && mode == VBLANK) ? LAST_LINE : ly;
  // LY moves on a moment before the vertical blank begins.
  bool before_vblank = line == VBLANK_LINE && mode != VBLANK;
  if (before_vblank) line--;
  ppu_start_at(gb, line, before_vblank ? LATE_IN_LINE : cycle_in_mode[mode]);
  gb->ppu.vblank_begun = line >= VBLANK_LINE;
  drawing_begin_line(gb);
  screen_begin_frame(gb);
}

void ppu_restore_lcd(Dotclock *gb, uint8_t lcdc, uint8_t stat, uint8_t ly, uint8_t bgp) {
  if (lcdc & LCDC_ENABLE) place(gb, ly, stat & 3);
  gb->ppu.lcdc = lcdc;
  palettes_set_monochrome(gb, 0, bgp);
}
