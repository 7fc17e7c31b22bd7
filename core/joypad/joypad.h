// P1: the button matrix and its interrupt.
#pragma once

#include "dotclock.h"
#include "state/stream.h"

enum { JOYPAD_PLAYERS = 4 };

typedef struct {
  uint8_t select; // bits 4 and 5 of P1
  uint8_t low_lines;
  uint8_t held[JOYPAD_PLAYERS];
} Joypad;

void joypad_power_on(Dotclock *gb);
uint8_t joypad_read(Dotclock *gb);
void joypad_write(Dotclock *gb, uint8_t value);
void joypad_serialize(Dotclock *gb, StateStream *stream);
