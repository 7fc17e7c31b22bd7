// The CPU and the registers of FF00-FF7F, to and from a BESS CORE block.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "formats/bess/bess.h"
#include "machine.h"

enum { IO_BYTES = 0x80, REG_NR14 = 0xFF14, REG_NR50 = 0xFF24, REG_NR52 = 0xFF26, WAVE_AT = 0xFF30 };
enum { TRIGGER = 0x80, KEY1_DOUBLE_SPEED = 0x80 };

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

static void load_mode_and_clocks(Dotclock *gb, const uint8_t *core) {
  apu_catch_up(gb);
  serial_catch_up(gb);
  if (gb->quirks->color) {
    bool cgb_mode = gb->boot_rom_mapped || !(IO(REG_KEY0) & BESS_KEY0_COMPATIBILITY);
    machine_restore_mode(gb, cgb_mode, cgb_mode && IO(REG_KEY1) & KEY1_DOUBLE_SPEED);
    io_restore(gb, IO(REG_KEY0));
    ppu_restore_priority(gb, !cgb_mode);
  }
  timer_restore_counter(gb, (unsigned)IO(REG_DIV) << 8);
  timer_restore_registers(gb, IO(REG_TIMA), IO(REG_TMA), IO(REG_TAC));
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

static void load_ppu(Dotclock *gb, const uint8_t *core) {
  io_write(gb, REG_LCDC, 0);
  replay(gb, core, REG_STAT, REG_LYC);
  replay(gb, core, REG_BGP, REG_WX);
  ppu_restore_lcd(gb, IO(REG_LCDC), IO(REG_STAT), IO(REG_LY), IO(REG_BGP));
  oam_dma_restore(gb, IO(REG_DMA));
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
  DotclockRegisters registers = {core[BESS_AF_AT + 1],        core[BESS_AF_AT],
                                 core[BESS_BC_AT + 1],        core[BESS_BC_AT],
                                 core[BESS_DE_AT + 1],        core[BESS_DE_AT],
                                 core[BESS_HL_AT + 1],        core[BESS_HL_AT],
                                 get_le16(core + BESS_SP_AT), get_le16(core + BESS_PC_AT)};
  cpu_set_registers(gb, &registers);
  uint8_t execution = core[BESS_EXECUTION_AT];
  cpu_restore_mode(gb, core[BESS_IME_AT],
                   execution == BESS_HALTED    ? CPU_HALTED
                   : execution == BESS_STOPPED ? CPU_STOPPED
                                               : CPU_AWAKE);
}

void bess_load_registers(Dotclock *gb, const uint8_t *core) {
  load_mode_and_clocks(gb, core);
  load_sound(gb, core);
  load_ppu(gb, core);
  load_color_registers(gb, core);
  replay(gb, core, REG_SB, REG_SC);
  joypad_restore(gb, IO(REG_P1));
  load_cpu(gb, core);
  // Last, since the writes above may have requested interrupts.
  interrupts_restore(gb, core[BESS_IE_AT], 0);
  io_write(gb, REG_IF, IO(REG_IF));
}
