// Infrared: the Color's port RP (FF56), and the LED and sensor of a HuC1 or HuC3 cartridge.
// Two machines on a link cable also face each other, and each sensor sees either LED of the other.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

typedef struct {
  uint8_t rp;
  bool cartridge_led;
  Ticks lit_since; // when an LED came on, or 0 while both are off
} Infrared;

void infrared_power_on(Dotclock *gb);
void infrared_serialize(Dotclock *gb, StateStream *stream);

uint8_t infrared_read(Dotclock *gb);
void infrared_write(Dotclock *gb, uint8_t value);

void infrared_set_cartridge_led(Dotclock *gb, bool on);
bool infrared_sees_light(Dotclock *gb);
