#include "machine.h"

// After the clock restarts or changes speed, the CPU waits for the system counter to overflow
// twice, as in a HALT: an interrupt ends the wait early (measured: docboy's speed_switch tests).
enum { SETTLE_CYCLES = 0x8000 };

// Fitted: the PPU loses a dot on the way to double speed (docboy's
// speed_switch_to_double_interrupt_stat).
enum { PPU_STALL_TO_DOUBLE = TICKS_PER_DOT };

static void wait_for_clock(Dotclock *gb) {
  gb->now += cycle_ticks(gb);
  gb->cpu.sleep = CPU_HALTED;
  gb->cpu.wake_at = gb->now + (Ticks)SETTLE_CYCLES * cycle_ticks(gb);
}

// The switch comes one M-cycle after STOP. A CPU that does not wait has fetched its next opcode in
// that cycle; here that fetch comes after the switch, so the counter, the DMA and the PPU wait.
static void switch_speed(Dotclock *gb, bool waits) {
  hdma_before_mode_change(gb);
  timer_stop_counter(gb);
  if (!waits) oam_dma_pause(gb);
  gb->now += cycle_ticks(gb);
  machine_catch_up(gb);
  oam_dma_pause(gb);
  gb->double_speed = !gb->double_speed;
  gb->speed_switch_armed = false;
  gb->timing = timing_of(gb);
  int fetch = waits ? 0 : cycle_ticks(gb);
  apu_speed_switched(gb);
  timer_start_counter(gb, gb->now + fetch);
  ppu_retime(gb, (gb->double_speed ? PPU_STALL_TO_DOUBLE : 0) + fetch);
  hdma_speed_switched(gb);
  if (waits)
    wait_for_clock(gb);
  else
    oam_dma_resume(gb);
}

void stop_clocks(Dotclock *gb) {
  timer_stop_counter(gb);
  apu_freeze(gb, true);
  hdma_pause(gb);
  oam_dma_pause(gb);
  gb->cpu.sleep = CPU_STOPPED;
  ppu_set_stopped(gb, true);
}

// Follows the chart in Pan Docs' "Using the STOP instruction", which is Lior Halphon's finding.
void stop_execute(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  machine_catch_up(gb);
  wake_run_loop(gb);
  // With an interrupt or a block of VRAM DMA pending, the byte after STOP is the next opcode.
  bool pending = interrupts_pending(gb);
  if (!pending && !hdma_pause(gb)) cpu->pc++;
  if (gb->joypad.low_lines) {
    if (pending) return;
    oam_dma_pause(gb);
    cpu->sleep = CPU_HALTED;
    cpu->wake_at = NEVER;
  } else if (gb->speed_switch_armed) {
    switch_speed(gb, !pending);
  } else {
    stop_clocks(gb);
  }
}

void stop_wake(Dotclock *gb) {
  machine_catch_up(gb);
  apu_freeze(gb, false);
  timer_start_counter(gb, gb->now);
  ppu_set_stopped(gb, false);
  wait_for_clock(gb);
}
