// The PPU's registers. Each write reaches the PPU at its own moment in the M-cycle.
#include "ppu/internal.h"

#include "bus/registers.h"

uint8_t ppu_read(Dotclock *gb, uint16_t address) {
  const Ppu *ppu = &gb->ppu;
  switch (address) {
  case REG_LCDC: return ppu->lcdc;
  case REG_STAT: return status_stat(gb);
  case REG_SCY: return ppu->scy;
  case REG_SCX: return ppu->scx;
  case REG_LY: return status_ly(gb);
  case REG_LYC: return ppu->lyc;
  case REG_BGP:
  case REG_OBP0:
  case REG_OBP1: return ppu->monochrome_palettes[address - REG_BGP];
  case REG_WY: return ppu->wy;
  case REG_WX: return ppu->wx;
  case REG_VBK: return ppu->vbk | 0xFE;
  case REG_BCPS:
  case REG_OCPS: return ppu->palette_index[address == REG_OCPS] | 0x40;
  case REG_BCPD:
  case REG_OCPD: return palettes_read_data(gb, address == REG_OCPD);
  default: return ppu->opri | 0xFE;
  }
}

// Changes the `bits` of a register that the drawing reads, `delay` ticks after the access.
static bool write_delayed(Dotclock *gb, uint8_t *target, uint8_t value, uint8_t bits, int delay) {
  if (!((*target ^ value) & bits)) return false;
  draw_pixels_until(gb, gb->now + delay);
  assert(is_drawn_until(gb, gb->now + earlier(delay, 0)));
  *target = (*target & ~bits) | (value & bits);
  return true;
}

static void retime(Dotclock *gb) {
  drawing_retime(gb);
  lines_schedule(gb);
}

static void write_lcdc(Dotclock *gb, uint8_t value) {
  Ppu *ppu = &gb->ppu;
  const WriteTiming *timing = &gb->timing->write;
  uint8_t changed = ppu->lcdc ^ value;
  if (changed) ppu_draw_until(gb, gb->now + timing->lcdc_scan);
  ppu->scan_lcdc = value & LCDC_OBJ_SIZE;
  write_delayed(gb, &ppu->lcdc, value, (uint8_t) ~(LCDC_ENABLE | LCDC_OBJ_SIZE), timing->lcdc);
  if (changed & LCDC_WINDOW_ENABLE) drawing_compare_wy(gb, gb->now + timing->wy);
  if (changed & (LCDC_WINDOW_ENABLE | LCDC_OBJ_ENABLE)) drawing_retime(gb);
  if (timing->lcdc_object_size < timing->lcdc_mixer) {
    write_delayed(gb, &ppu->lcdc, value, LCDC_OBJ_SIZE, timing->lcdc_object_size);
  }
  write_delayed(gb, &ppu->mixer_lcdc, value, LCDC_BG_ENABLE | LCDC_OBJ_ENABLE, timing->lcdc_mixer);
  write_delayed(gb, &ppu->lcdc, value, LCDC_OBJ_SIZE, timing->lcdc_object_size);
  if (write_delayed(gb, &ppu->lcdc, value, LCDC_ENABLE, 0)) {
    hdma_before_mode_change(gb);
    if (value & LCDC_ENABLE)
      lines_switch_on(gb);
    else
      lines_switch_off(gb);
  }
  lines_schedule(gb);
}

static void set_stat(Dotclock *gb, uint8_t value, int delay) {
  ppu_advance(gb, gb->now + delay - 1);
  gb->ppu.stat = value & STAT_SOURCES;
  ppu_advance(gb, gb->now + delay);
  lines_update_stat(gb, gb->now + delay);
}

static void write_stat(Dotclock *gb, uint8_t value) {
  const WriteTiming *timing = &gb->timing->write;
  // On a monochrome model the write first enables every source for a moment (documented).
  if (gb->quirks->stat_write_glitch) set_stat(gb, STAT_SOURCES, timing->stat_early);
  set_stat(gb, value, timing->stat);
  lines_schedule(gb);
}

// The comparison of LY with LYC is latched every 4 dots, so a new LYC counts from the next of those
// (measured: Gambatte's ff45_enable_weirdpoint_* and lyc153_late_ff45_enable_*).
static void write_lyc(Dotclock *gb, uint8_t value) {
  Ticks when = gb->now + gb->timing->write.lyc;
  if (gb->ppu.running)
    when = next_4_dot_edge(when, gb->ppu.line_start + gb->timing->source.compare.on);
  ppu_advance(gb, when - 1);
  gb->ppu.lyc = value;
  ppu_advance(gb, when);
  lines_update_stat(gb, when);
  lines_schedule(gb);
}

// A monochrome PPU draws one pixel with the old and the new palette ORed (measured: mealybug's
// m3_bgp_change), unless that is the line's first (measured: AGE's m3-bg-bgp).
static void write_palette(Dotclock *gb, unsigned which, uint8_t value) {
  const WriteTiming *timing = &gb->timing->write;
  uint8_t old = gb->ppu.monochrome_palettes[which];
  if (value != old && !gb->cgb_mode) {
    draw_pixels_until(gb, gb->now + timing->palette);
    bool is_first_pixel = gb->ppu.pipeline.x == HIDDEN_PIXELS;
    palettes_set_monochrome(gb, which, is_first_pixel ? value : old | value);
    draw_pixels_until(gb, gb->now + timing->palette_settled);
  }
  palettes_set_monochrome(gb, which, value);
}

// The fine scroll's comparison at the start of a line may see the write later than the fetcher does
// (measured: Gambatte's scx_m3_extend).
static void write_scx(Dotclock *gb, uint8_t value) {
  Ppu *ppu = &gb->ppu;
  const WriteTiming *timing = &gb->timing->write;
  bool fine_changes = (ppu->scx ^ value) % 8;
  if (fine_changes) draw_pixels_until(gb, gb->now + timing->scroll);
  bool is_comparing = fine_changes && !ppu->pipeline.fine_scroll_done;
  write_delayed(gb, &ppu->scx, value, 0xFF, is_comparing ? timing->fine_scroll : timing->scroll);
  if (is_comparing) retime(gb);
}

void ppu_write(Dotclock *gb, uint16_t address, uint8_t value) {
  Ppu *ppu = &gb->ppu;
  const WriteTiming *timing = &gb->timing->write;
  switch (address) {
  case REG_LCDC: write_lcdc(gb, value); break;
  case REG_STAT: write_stat(gb, value); break;
  case REG_SCY: write_delayed(gb, &ppu->scy, value, 0xFF, timing->scroll); break;
  case REG_SCX: write_scx(gb, value); break;
  case REG_LYC: write_lyc(gb, value); break;
  case REG_BGP:
  case REG_OBP0:
  case REG_OBP1: write_palette(gb, address - REG_BGP, value); break;
  case REG_WY:
    if (!write_delayed(gb, &ppu->wy, value, 0xFF, timing->wy)) break;
    drawing_compare_wy(gb, gb->now + timing->wy);
    retime(gb);
    break;
  case REG_WX:
    if (write_delayed(gb, &ppu->wx, value, 0xFF, timing->wx)) retime(gb);
    break;
  case REG_VBK:
    oam_dma_catch_up(gb);
    ppu->vbk = value & gb->cgb_mode;
    bus_map_vram(gb);
    break;
  case REG_BCPS:
  case REG_OCPS: ppu->palette_index[address == REG_OCPS] = value; break;
  case REG_OPRI:
    ppu->opri = value & 1;
    // It takes effect only while the boot ROM runs (measured: docboy's obj_priority_change_opri).
    if (gb->boot_rom_mapped) ppu->objects_by_x = ppu->opri;
    break;
  default: break;
  }
}
