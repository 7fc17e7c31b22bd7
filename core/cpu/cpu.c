// What the CPU does between instructions: sleeping, waking and taking interrupts.
#include "machine.h"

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

// An idle loop that reads only plain memory is looked for between batches. The first is short,
// since a game often goes back to waiting right after an interrupt; later ones grow, to make
// looking cheap.
enum { FIRST_BATCH_TICKS = 96 * TICKS_PER_CYCLE, LONGEST_BATCH_TICKS = 1536 * TICKS_PER_CYCLE };

static void run_to_deadline(Dotclock *gb) {
  Ticks batch = FIRST_BATCH_TICKS;
  do {
    Ticks until = earlier(gb->now + batch, gb->schedule.deadline);
    cpu_run_batch(gb, until);
    if (gb->now >= gb->schedule.deadline) return;
    if (gb->now < until) {
      cpu_step(gb);
    } else {
      cpu_skip_idle_loop(gb);
      batch = earlier(batch * 4, LONGEST_BATCH_TICKS);
    }
  } while (gb->now < gb->schedule.deadline);
}

void cpu_run(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  if (cpu->sleep != CPU_AWAKE && !try_to_wake(gb)) return;
  if (gb->observer) {
    gb->observer->run_cpu(gb);
  } else if (cpu->ime && has_request(gb)) {
    if (interrupts_pending(gb) && cpu_is_interruptible(cpu))
      cpu_dispatch_interrupt(gb);
    else
      cpu_step(gb);
  } else if (cpu->ime_next || cpu->halt_bug || cpu->prefetched || is_stepping(gb)) {
    cpu->ime |= cpu->ime_next;
    cpu->ime_next = false;
    cpu_step(gb);
  } else {
    run_to_deadline(gb);
  }
}

void cpu_prefetch(Dotclock *gb) {
  gb->cpu.opcode = bus_read(gb, gb->cpu.pc);
  gb->cpu.prefetched = true;
}

void dotclock_registers(const Dotclock *gb, DotclockRegisters *registers) {
  const Cpu *cpu = &gb->cpu;
  *registers = (DotclockRegisters){cpu->a,       cpu->f,         cpu->bc >> 8, cpu->bc & 0xFF,
                                   cpu->de >> 8, cpu->de & 0xFF, cpu->hl >> 8, cpu->hl & 0xFF,
                                   cpu->sp,      cpu->pc};
}

void cpu_power_on(Dotclock *gb) { gb->cpu = (Cpu){0}; }

void cpu_restore_mode(Dotclock *gb, bool ime, CpuSleep sleep) {
  gb->cpu.ime = ime;
  gb->cpu.sleep = (uint8_t)sleep;
  if (sleep == CPU_HALTED) gb->cpu.wake_at = NEVER;
  if (sleep == CPU_STOPPED) stop_clocks(gb);
}

void cpu_set_registers(Dotclock *gb, const DotclockRegisters *registers) {
  Cpu *cpu = &gb->cpu;
  cpu->a = registers->a;
  cpu->f = registers->f & 0xF0;
  cpu->bc = registers->b << 8 | registers->c;
  cpu->de = registers->d << 8 | registers->e;
  cpu->hl = registers->h << 8 | registers->l;
  cpu->sp = registers->sp;
  cpu->prefetched &= cpu->pc == registers->pc;
  cpu->pc = registers->pc;
}

void cpu_serialize(Dotclock *gb, StateStream *stream) {
  Cpu *cpu = &gb->cpu;
  serialize_u8(stream, &cpu->a, 0xFF);
  serialize_u8(stream, &cpu->f, 0xF0);
  stream_require(stream, !(cpu->f & 0x0F));
  uint16_t *pairs[] = {&cpu->bc, &cpu->de, &cpu->hl, &cpu->sp, &cpu->pc};
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) serialize_u16(stream, pairs[i], 0xFFFF);
  serialize_bool(stream, &cpu->ime);
  serialize_bool(stream, &cpu->ime_next);
  serialize_bool(stream, &cpu->halt_bug);
  serialize_u8(stream, &cpu->sleep, CPU_LOCKED);
  serialize_i64(stream, &cpu->wake_at, 0, NEVER);
}

void cpu_serialize_prefetch(Dotclock *gb, StateStream *stream) {
  Cpu *cpu = &gb->cpu;
  serialize_bool(stream, &cpu->prefetched);
  if (!cpu->prefetched) cpu->opcode = 0;
  serialize_u8(stream, &cpu->opcode, 0xFF);
}
