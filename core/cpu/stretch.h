// One call of cpu_run_plain(), which counts the M-cycles that are left and leaves the clock alone.
// This is its way to a device, which needs the clock.
#pragma once

#include "cpu/cpu.h"

typedef struct {
  Ticks end; // when no M-cycle is left
  int cycle_bits;
  LapStart lap;
  bool has_byte; // from a device, for the instruction that is being started again
  uint8_t byte;
} Stretch;

static inline int stretch_cycles(const Stretch *stretch, Ticks from, Ticks until) {
  return (int)((until - from + (1 << stretch->cycle_bits) - 1) >> stretch->cycle_bits);
}

static inline Ticks stretch_ticks(const Stretch *stretch, int cycles) {
  return (Ticks)cycles * (1 << stretch->cycle_bits);
}

// The access that follows an instruction of `length` bytes. Both take and return the M-cycles left
// from the start of that instruction. A read needs the registers to be in `gb->cpu`.
int stretch_read(Dotclock *gb, Stretch *stretch, int left, uint16_t address, int length);
int stretch_write(Dotclock *gb, Stretch *stretch, int left, uint16_t address, int length,
                  uint8_t value);
