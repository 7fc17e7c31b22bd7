// The CPU and the registers of FF00-FF7F, to and from a BESS CORE block.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "formats/bess/bess.h"
#include "ppu/internal.h"

enum { IO_BYTES = 0x80, REG_NR14 = 0xFF14, REG_NR50 = 0xFF24, REG_NR52 = 0xFF26, WAVE_AT = 0xFF30 };
enum { TRIGGER = 0x80, KEY1_DOUBLE_SPEED = 0x80, P1_SELECT_BITS = 0x30, TAC_BITS = 7 };

#define IO(address) core[BESS_IO_AT + (address)-MAP_IO]

static void save_cpu(const Dotclock *gb, uint8_t *core) {
  const Cpu *cpu = &gb->cpu;
  put_le16(core + BESS_PC_AT, cpu->pc);
  put_le16(core + BESS_AF_AT, (uint16_t)(cpu->a << 8 | cpu->f));
  put_le16(core + BESS_BC_AT, cpu->bc);
  put_le16(core + BESS_DE_AT, cpu->de);
  put_le16(core + BESS_HL_AT, cpu->hl);
  put_le16(core + BESS_SP_AT, cpu->sp);
  core[BESS_IME_AT] = cpu->ime || cpu->ime_next;
  // A locked CPU is one that is halted with nothing to wake it.
  core[BESS_IE_AT] = cpu->sleep == CPU_LOCKED ? 0 : gb->interrupts.enabled;
  // BESS has no HALT that ends by itself, as the wait after a speed switch does.
  bool halted = cpu->sleep == CPU_LOCKED || (cpu->sleep == CPU_HALTED && cpu->wake_at == NEVER);
  core[BESS_EXECUTION_AT] = cpu->sleep == CPU_STOPPED ? BESS_STOPPED
                            : halted                  ? BESS_HALTED
                                                      : BESS_RUNNING;
}

void bess_save_registers(Dotclock *gb, uint8_t *core) {
  save_cpu(gb, core);
  for (unsigned i = 0; i < IO_BYTES; i++) core[BESS_IO_AT + i] = dotclock_peek(gb, MAP_IO + i);
  // These do not read back as they were written.
  memcpy(&IO(REG_APU_FIRST), gb->apu.registers, REG_NR52 - REG_APU_FIRST);
  memcpy(&IO(WAVE_AT), gb->apu.wave_ram, WAVE_RAM_SIZE);
  IO(REG_BANK) = !gb->boot_rom_mapped;
  if (!gb->quirks->color) return;
  IO(REG_KEY0) = gb->cgb_mode ? BESS_KEY0_COLOR : BESS_KEY0_COMPATIBILITY;
  if (gb->boot_rom_mapped) IO(REG_KEY0) = gb->io.key0;
  IO(REG_HDMA1) = (uint8_t)(gb->hdma.source >> 8);
  IO(REG_HDMA2) = (uint8_t)gb->hdma.source;
  IO(REG_HDMA3) = (uint8_t)(gb->hdma.destination >> 8);
  IO(REG_HDMA4) = (uint8_t)gb->hdma.destination;
}

static void replay(Dotclock *gb, const uint8_t *core, unsigned first, unsigned last) {
  for (unsigned address = first; address <= last; address++)
    io_write(gb, (uint16_t)address, IO(address));
}

static void load_mode(Dotclock *gb, const uint8_t *core) {
  if (!gb->quirks->color) return;
  gb->io.key0 = IO(REG_KEY0);
  gb->cgb_mode = gb->boot_rom_mapped || !(IO(REG_KEY0) & BESS_KEY0_COMPATIBILITY);
  gb->ppu.objects_by_x = !gb->cgb_mode;
  palettes_refresh(gb);
}

static void load_clocks(Dotclock *gb, const uint8_t *core) {
  apu_catch_up(gb);
  serial_catch_up(gb);
  gb->double_speed = gb->cgb_mode && IO(REG_KEY1) & KEY1_DOUBLE_SPEED;
  gb->timing = timing_of(gb);
  gb->timer.counter_origin = gb->now - (Ticks)(IO(REG_DIV) << 8) * cycle_ticks(gb) / 4;
  gb->timer.updated_at = gb->now;
  gb->timer.tima = IO(REG_TIMA);
  gb->timer.tma = IO(REG_TMA);
  gb->timer.tac = IO(REG_TAC) & TAC_BITS;
  apu_counter_changed(gb);
  serial_counter_changed(gb, 0);
}

// No channel is triggered: each is silent until its next note.
static void load_sound(Dotclock *gb, const uint8_t *core) {
  io_write(gb, REG_NR52, 0);
  replay(gb, core, WAVE_AT, REG_APU_LAST);
  replay(gb, core, REG_NR52, REG_NR52);
  for (unsigned address = REG_APU_FIRST; address < REG_NR52; address++) {
    bool is_nrx4 = address >= REG_NR14 && address < REG_NR50 && (address - REG_NR14) % 5 == 0;
    io_write(gb, (uint16_t)address, is_nrx4 ? IO(address) & ~TRIGGER : IO(address));
  }
}

// BESS has only LY and the mode, so the PPU goes on from an M-cycle that is sure to be in that
// mode.
static void place_ppu(Dotclock *gb, unsigned ly, unsigned mode) {
  enum { MODE_VBLANK = 1 };
  static const uint8_t cycle_in_mode[4] = {100, 4, 4, 24};
  unsigned line = ly > LAST_LINE || (ly == 0 && mode == MODE_VBLANK) ? LAST_LINE : ly;
  // LY moves on a moment before the vertical blank begins.
  bool before_vblank = line == VBLANK_LINE && mode != MODE_VBLANK;
  if (before_vblank) line--;
  ppu_start_at(gb, line, before_vblank ? 112 : cycle_in_mode[mode]);
  gb->ppu.vblank_begun = line >= VBLANK_LINE;
  drawing_begin_line(gb);
  screen_begin_frame(gb);
}

static void load_ppu(Dotclock *gb, const uint8_t *core) {
  Ppu *ppu = &gb->ppu;
  io_write(gb, REG_LCDC, 0);
  replay(gb, core, REG_STAT, REG_LYC);
  replay(gb, core, REG_BGP, REG_WX);
  if (IO(REG_LCDC) & LCDC_ENABLE) place_ppu(gb, IO(REG_LY), IO(REG_STAT) & 3);
  // Placing the PPU has set these two as the boot ROM leaves them.
  ppu->lcdc = IO(REG_LCDC);
  palettes_set_monochrome(gb, 0, IO(REG_BGP));
  gb->oam_dma.page = IO(REG_DMA);
}

static void load_color_registers(Dotclock *gb, const uint8_t *core) {
  replay(gb, core, REG_KEY1, REG_VBK);
  replay(gb, core, REG_HDMA1, REG_HDMA4);
  replay(gb, core, REG_RP, REG_RP);
  replay(gb, core, REG_BCPS, REG_BCPS);
  replay(gb, core, REG_OCPS, REG_OCPS);
  replay(gb, core, REG_OPRI, REG_FF75);
}

static void load_cpu(Dotclock *gb, const uint8_t *core) {
  Cpu *cpu = &gb->cpu;
  cpu->pc = get_le16(core + BESS_PC_AT);
  cpu->f = core[BESS_AF_AT] & 0xF0;
  cpu->a = core[BESS_AF_AT + 1];
  cpu->bc = get_le16(core + BESS_BC_AT);
  cpu->de = get_le16(core + BESS_DE_AT);
  cpu->hl = get_le16(core + BESS_HL_AT);
  cpu->sp = get_le16(core + BESS_SP_AT);
  cpu->ime = core[BESS_IME_AT];
  if (core[BESS_EXECUTION_AT] == BESS_HALTED) {
    cpu->sleep = CPU_HALTED;
    cpu->wake_at = NEVER;
  } else if (core[BESS_EXECUTION_AT] == BESS_STOPPED) {
    // The instruction knows which clocks to stop. With nothing in its way, it also passes a byte.
    gb->speed_switch_armed = false;
    gb->joypad.low_lines = 0;
    stop_execute(gb);
    cpu->pc--;
  }
}

void bess_load_registers(Dotclock *gb, const uint8_t *core) {
  load_mode(gb, core);
  load_clocks(gb, core);
  load_sound(gb, core);
  load_ppu(gb, core);
  load_color_registers(gb, core);
  replay(gb, core, REG_SB, REG_SC);
  // Not a write, which a Super Game Boy would take for a pulse.
  gb->joypad.select = IO(REG_P1) & P1_SELECT_BITS;
  if (gb->quirks->super) gb->sgb.lines = gb->joypad.select >> 4;
  load_cpu(gb, core);
  dotclock_set_buttons(gb, 0, gb->joypad.held[0]);
  // Last, since the writes above may have requested interrupts.
  gb->interrupts = (Interrupts){.enabled = core[BESS_IE_AT]};
  io_write(gb, REG_IF, IO(REG_IF));
}
