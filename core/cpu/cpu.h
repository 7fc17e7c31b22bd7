// The SM83. step.c defines it: one instruction at a time, each access on its own M-cycle.
// run.c is the shortcut, for stretches of instructions that touch plain memory only.
#pragma once

#include "dotclock.h"
#include "state/stream.h"
#include "system/clock.h"

enum { FLAG_Z = 0x80, FLAG_N = 0x40, FLAG_H = 0x20, FLAG_C = 0x10 };

// Operands are numbered B C D E H L (HL) A.
enum { OPERAND_AT_HL = 6 };

typedef enum {
  CPU_AWAKE,
  CPU_HALTED,
  CPU_STOPPED,
  CPU_LOCKED, // by an illegal opcode, until the power is cut
} CpuSleep;

typedef struct {
  uint16_t bc, de, hl, sp, pc;
  uint8_t a, f;
  bool ime;
  bool ime_next; // EI takes effect after the following instruction
  bool halt_bug; // the next opcode fetch leaves PC where it is
  uint8_t sleep; // a CpuSleep
  Ticks wake_at; // when a HALT ends without an interrupt
} Cpu;

// Conditions are numbered NZ Z NC C.
static inline bool cpu_condition(const Cpu *cpu, unsigned index) {
  return (bool)(cpu->f & (index & 2 ? FLAG_C : FLAG_Z)) == (index & 1);
}

// Runs or sleeps for at least one M-cycle, and at most into the instruction that passes the
// deadline.
void cpu_run(Dotclock *gb);

void cpu_step(Dotclock *gb);
// The same, with a shortcut for LDH, which is most of what cpu_run_plain() leaves behind.
void cpu_step_quickly(Dotclock *gb);
void cpu_dispatch_interrupt(Dotclock *gb);

// Runs instructions until `until`, or until before one that it must leave to cpu_step().
void cpu_run_plain(Dotclock *gb, Ticks until);

// Runs on for as long as the CPU is in a loop that only waits, skipping most of its laps.
void cpu_skip_idle_loop(Dotclock *gb);

// If the CPU is at the start of a loop that polls a register, runs that and returns true.
bool cpu_run_polling_loop(Dotclock *gb);

void cpu_set_registers(Dotclock *gb, const DotclockRegisters *registers);
void cpu_sync(Dotclock *gb, StateStream *stream);
