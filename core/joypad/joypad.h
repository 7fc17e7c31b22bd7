// P1: the button matrix and its interrupt.
//
// The host may place a change of buttons within the coming frame. It then waits here, as part of
// the machine's state, until its deadline or an access to P1 after it.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

enum { JOYPAD_PLAYERS = 4 };

typedef struct {
  uint8_t held;
  Ticks at; // 0 if no change is waiting
} ButtonChange;

typedef struct {
  uint8_t select; // bits 4 and 5 of P1
  uint8_t low_lines;
  uint8_t held[JOYPAD_PLAYERS];
  ButtonChange changes[JOYPAD_PLAYERS];
  Ticks last_read_at; // a hint for the host, not part of a state
} Joypad;

void joypad_power_on(Dotclock *gb);
void joypad_catch_up(Dotclock *gb);
uint8_t joypad_read(Dotclock *gb);
void joypad_write(Dotclock *gb, uint8_t value);

// Sets P1 without the effects of a write: no interrupt, and no pulse for a Super Game Boy.
void joypad_restore(Dotclock *gb, uint8_t p1);

void joypad_serialize(Dotclock *gb, StateStream *stream);
void joypad_serialize_changes(Dotclock *gb, StateStream *stream);
