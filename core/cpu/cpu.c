// What the CPU does between instructions: sleeping, waking and taking interrupts.
#include "machine.h"

#include "system/registers.h"

static bool has_request(const Dotclock *gb) {
  return gb->interrupts.requested & gb->interrupts.enabled;
}

static void sleep_until(Dotclock *gb, Ticks when) {
  int cycle = cycle_ticks(gb);
  gb->now += is_stepping(gb) || when <= gb->now ? cycle : (when - gb->now + cycle - 1) & -cycle;
}

// Returns whether the CPU is awake, with no deadline to serve first.
static bool try_to_wake(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  Ticks until = gb->schedule.deadline;
  if (cpu->sleep == CPU_HALTED) {
    if (gb->now >= cpu->wake_at || interrupts_waking(gb)) {
      cpu->sleep = CPU_AWAKE;
      cpu->wake_at = 0;
      oam_dma_resume(gb);
      hdma_resume(gb);
      return gb->now < gb->schedule.deadline;
    }
    until = has_request(gb) ? gb->now : earlier(until, cpu->wake_at);
  } else if (cpu->sleep == CPU_STOPPED && gb->joypad.low_lines) {
    stop_wake(gb);
    return false;
  }
  sleep_until(gb, until);
  return false;
}

// Returns false for any instruction but LDH.
static bool step_ldh(Dotclock *gb) {
  enum { LDH_FROM_A = 0xE0, LDH_TO_A = 0xF0 };
  Cpu *cpu = &gb->cpu;
  const uint8_t *page = gb->bus.read_pages[cpu->pc >> PAGE_BITS];
  if (!page || cpu->pc % PAGE_BYTES == PAGE_BYTES - 1) return false;
  const uint8_t *code = &page[cpu->pc % PAGE_BYTES];
  if (code[0] != LDH_FROM_A && code[0] != LDH_TO_A) return false;
  cpu->pc += 2;
  gb->now += (Ticks)2 * cycle_ticks(gb);
  if (code[0] == LDH_TO_A)
    cpu->a = bus_read(gb, MAP_IO | code[1]);
  else
    io_write(gb, MAP_IO | code[1], cpu->a);
  gb->now += cycle_ticks(gb);
  return true;
}

void cpu_step_quickly(Dotclock *gb) {
  if (!step_ldh(gb)) cpu_step(gb);
}

// A waiting loop is looked for after each stretch of plain instructions, and when one register is
// read twice in quick succession.
enum {
  FIRST_STRETCH_TICKS = 96 * TICKS_PER_CYCLE,
  LONGEST_STRETCH_TICKS = 1536 * TICKS_PER_CYCLE,
  POLLING_LAP_TICKS = 14 * TICKS_PER_CYCLE,
};

static void run_to_deadline(Dotclock *gb) {
  Ticks stretch = FIRST_STRETCH_TICKS, left_at = -NEVER;
  uint16_t left_from = 0;
  do {
    Ticks until = earlier(gb->now + stretch, gb->schedule.deadline);
    cpu_run_plain(gb, until);
    if (gb->now >= until) {
      cpu_skip_idle_loop(gb);
      stretch = earlier(stretch * 4, LONGEST_STRETCH_TICKS);
      continue;
    }
    if (cpu_run_polling_loop(gb)) continue;
    bool polling = gb->cpu.pc == left_from && gb->now - left_at <= POLLING_LAP_TICKS;
    left_from = gb->cpu.pc;
    left_at = gb->now;
    if (polling) cpu_skip_idle_loop(gb);
    if (gb->now == left_at) cpu_step_quickly(gb);
  } while (gb->now < gb->schedule.deadline);
}

void cpu_run(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  if (cpu->sleep != CPU_AWAKE && !try_to_wake(gb)) return;
  if (cpu->ime && has_request(gb)) {
    if (interrupts_pending(gb))
      cpu_dispatch_interrupt(gb);
    else
      cpu_step(gb);
  } else if (cpu->ime_next || cpu->halt_bug || is_stepping(gb)) {
    cpu->ime |= cpu->ime_next;
    cpu->ime_next = false;
    cpu_step(gb);
  } else {
    run_to_deadline(gb);
  }
}

void dotclock_registers(const Dotclock *gb, DotclockRegisters *registers) {
  const Cpu *cpu = &gb->cpu;
  *registers = (DotclockRegisters){cpu->a,       cpu->f,         cpu->bc >> 8, cpu->bc & 0xFF,
                                   cpu->de >> 8, cpu->de & 0xFF, cpu->hl >> 8, cpu->hl & 0xFF,
                                   cpu->sp,      cpu->pc};
}

void cpu_set_registers(Dotclock *gb, const DotclockRegisters *registers) {
  Cpu *cpu = &gb->cpu;
  cpu->a = registers->a;
  cpu->f = registers->f & 0xF0;
  cpu->bc = registers->b << 8 | registers->c;
  cpu->de = registers->d << 8 | registers->e;
  cpu->hl = registers->h << 8 | registers->l;
  cpu->sp = registers->sp;
  cpu->pc = registers->pc;
}

void cpu_sync(Dotclock *gb, StateStream *stream) {
  Cpu *cpu = &gb->cpu;
  sync_u8(stream, &cpu->a, 0xFF);
  sync_u8(stream, &cpu->f, 0xF0);
  stream_require(stream, !(cpu->f & 0x0F));
  uint16_t *pairs[] = {&cpu->bc, &cpu->de, &cpu->hl, &cpu->sp, &cpu->pc};
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) sync_u16(stream, pairs[i], 0xFFFF);
  sync_bool(stream, &cpu->ime);
  sync_bool(stream, &cpu->ime_next);
  sync_bool(stream, &cpu->halt_bug);
  sync_u8(stream, &cpu->sleep, CPU_LOCKED);
  sync_i64(stream, &cpu->wake_at, 0, NEVER);
}
