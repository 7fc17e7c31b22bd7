#include "ppu/dma_ports.h"

#include "ppu/internal.h"

// Before mode 3, STAT shows 0 unless the scan is running. Measured: docboy's
// hdma_remaining_length_ly0 and hdma_start_during_oam_scan_with_dma_running.
static bool is_mode_0_before_drawing(Dotclock *gb, Ticks at) {
  const Ppu *ppu = &gb->ppu;
  if (ppu->first_line || (ppu->line > 0 && at < gb->timing->status.mode_2)) return true;
  return at >= gb->timing->status.mode_2 && oam_dma_holds_oam(gb);
}

bool ppu_signals_mode_0(Dotclock *gb, Ticks *next) {
  enum { LENGTH_KNOWN_TICKS = PIPELINE_START_TICKS + 2 * TICKS_PER_CYCLE };
  const Ppu *ppu = &gb->ppu;
  const StatusTiming *timing = &gb->timing->status;
  *next = NEVER;
  if (!ppu->running) return true;
  ppu_advance(gb, gb->now);
  Ticks at = gb->now - ppu->line_start;
  if (ppu->line < VBLANK_LINE && at < (ppu->first_line ? timing->mode_3_first : timing->mode_3)) {
    *next = oam_dma_is_busy(gb) ? gb->now + 1 : ppu->line_start + LENGTH_KNOWN_TICKS;
    return is_mode_0_before_drawing(gb, at);
  }
  bool blank = ppu->line >= VBLANK_LINE;
  *next = ppu->line_start + (Ticks)(blank ? LINE_COUNT - ppu->line : 1) * LINE_TICKS;
  if (!oam_dma_is_busy(gb)) *next += LENGTH_KNOWN_TICKS;
  if (blank) return ppu->line == VBLANK_LINE && at < timing->mode_2;
  // The DMA samples it half an M-cycle ahead of the fetch (measured: docboy's
  // hdma_remaining_length).
  Ticks rises_at = ppu_hblank_at(gb) + cycle_ticks(gb) / 2;
  if (gb->now < rises_at) *next = rises_at;
  return gb->now >= rises_at;
}

// Stops two dots short of now: last_dot_reads_vram() has to watch those two being run.
static void draw_until_lookback(Dotclock *gb) {
  ppu_advance(gb, gb->now);
  draw_pixels_until(gb, gb->now - (Ticks)2 * TICKS_PER_DOT);
}

bool ppu_leaves_vram_alone(Dotclock *gb, int ticks) {
  draw_until_lookback(gb);
  return gb->ppu.line_drawn || gb->now + ticks <= pipeline_start(gb);
}

// Draws up to now, and tells whether the last dot read VRAM.
// Fitted: the line's first fetch does not count as a read, and an object's planes count a dot after
// the steps that ask for them (docboy's gdma_ppu_on_pixel_transfer_conflict).
static bool last_dot_reads_vram(Dotclock *gb) {
  enum { FIRST_OBJECT_PLANE_STEP = 2 };
  const Ppu *ppu = &gb->ppu;
  const Pipeline *p = &ppu->pipeline;
  draw_until_lookback(gb);
  if (ppu->line_drawn || gb->now <= pipeline_start(gb)) return false;
  unsigned dots = (unsigned)(gb->now - pipeline_start(gb) + 1) / TICKS_PER_DOT;
  bool reads = p->object_step >= FIRST_OBJECT_PLANE_STEP;
  oam_scan_until(gb, NEVER);
  pipeline_run(gb, dots - 1);
  if (p->last_pixel.shifted) return false;
  reads |= p->fetch_step < FETCH_DOTS;
  pipeline_run(gb, dots);
  return dots > FETCH_DOTS && (reads || p->fetch_step < FETCH_DOTS);
}

void ppu_write_vram_by_dma(Dotclock *gb, uint16_t address, uint8_t value) {
  if (!last_dot_reads_vram(gb)) ppu_store_vram(gb, address, &value, 1);
}
