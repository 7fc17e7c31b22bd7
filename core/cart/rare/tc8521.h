// The TC8521 calendar of a TAMA5 cartridge: a page of decimal digits for the time, one for the
// alarm, and two of free nibbles. The layout is that of the chip's data sheet.
// Catch the cartridge up before touching it.
#pragma once

#include "cart/mapper.h"

// Page 0. A field of two digits has its units first.
enum {
  TC8521_SECONDS = 0x0,
  TC8521_MINUTES = 0x2,
  TC8521_HOURS = 0x4,
  TC8521_WEEKDAY = 0x6,
  TC8521_DAY = 0x7,
  TC8521_MONTH = 0x9,
  TC8521_YEAR = 0xB,
  TC8521_MODE = 0xD, // the same on every page
};

enum { TC8521_MODE_ALARM = 0x4, TC8521_MODE_RUNNING = 0x8 };

uint8_t tc8521_read(const Cart *cart, unsigned page, unsigned index);
void tc8521_write(Cart *cart, unsigned page, unsigned index, uint8_t value);

// Whether the alarm is on, and its hour and minute began less than `seconds` ago.
bool tc8521_alarm_is_ringing(const Cart *cart, unsigned seconds);

extern const CartClock tc8521_clock;
