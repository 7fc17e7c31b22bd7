// The system counter behind DIV, and the timer (TIMA, TMA, TAC) that counts its falling edges.
// The counter is a function of time, and TIMA is brought up to date when it is touched or due.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

typedef struct {
  Ticks counter_origin; // when the counter read zero
  Ticks updated_at;     // TIMA is right as of this time
  Ticks reload_at;      // the latest reload of TIMA from TMA; may lie just ahead
  bool stopped;         // STOP holds the counter at zero
  uint8_t tima, tma, tac;
} Timer;

// In CPU clocks. Holds for any time since the last reset of the counter.
uint16_t timer_counter_at(const Dotclock *gb, Ticks when);

// For STOP: holds the counter at zero, and lets it go at `when`, which may be an M-cycle ahead.
void timer_stop_counter(Dotclock *gb);
void timer_start_counter(Dotclock *gb, Ticks when);

// For boot and BESS: set the counter, in CPU clocks, and the registers, with no edge and no write's
// effect. Whoever moves the counter of a running machine tells the APU and the serial port.
void timer_restore_counter(Dotclock *gb, unsigned clocks);
void timer_restore_registers(Dotclock *gb, uint8_t tima, uint8_t tma, uint8_t tac);

void timer_power_on(Dotclock *gb);
void timer_catch_up(Dotclock *gb);
uint8_t timer_read(Dotclock *gb, uint16_t address);
void timer_write(Dotclock *gb, uint16_t address, uint8_t value);
void timer_serialize(Dotclock *gb, StateStream *stream);
