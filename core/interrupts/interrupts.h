// IF and IE. A request takes a moment to reach each part of the CPU, so it keeps its time.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

typedef enum {
  INTERRUPT_VBLANK,
  INTERRUPT_STAT,
  INTERRUPT_TIMER,
  INTERRUPT_SERIAL,
  INTERRUPT_JOYPAD,
  INTERRUPT_COUNT,
} Interrupt;

enum { INTERRUPT_MASK = (1 << INTERRUPT_COUNT) - 1 };

typedef struct {
  uint8_t requested; // IF
  uint8_t enabled;   // IE
  Ticks requested_at[INTERRUPT_COUNT];
} Interrupts;

// `when` is the time of the cause, which a unit that is catching up finds in the past.
void interrupt_request_at(Dotclock *gb, Interrupt interrupt, Ticks when);
void interrupt_request(Dotclock *gb, Interrupt interrupt);

// The enabled requests that a running CPU sees now, and those that end a HALT now. The units
// must be caught up.
uint8_t interrupts_pending(const Dotclock *gb);
uint8_t interrupts_waking(const Dotclock *gb);

// Picks and clears the first pending request for a dispatch. Returns its vector, or 0 if none is
// left.
uint16_t interrupts_acknowledge(Dotclock *gb);
// Call it one M-cycle later.
void interrupts_end_acknowledge(Dotclock *gb, uint16_t vector);

// Sets IE and IF, with requests that have already reached the CPU.
void interrupts_restore(Dotclock *gb, uint8_t enabled, uint8_t requested);

uint8_t interrupts_read_if(Dotclock *gb);
void interrupts_write_if(Dotclock *gb, uint8_t value);
void interrupts_write_ie(Dotclock *gb, uint8_t value);
void interrupts_serialize(Dotclock *gb, StateStream *stream);
