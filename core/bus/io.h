// FF00-FFFF: hands each register to its unit, and keeps the few that belong to none.
#pragma once

#include "dotclock.h"
#include "state/stream.h"

typedef struct {
  uint8_t key0;
  uint8_t spare[4]; // FF72-FF75 on a Color: they hold bits and do nothing
} Io;

// Reading catches units up, and changes nothing that a game can see.
uint8_t io_read(Dotclock *gb, uint16_t address);
// Whether a loop that polls this register may be skipped: its value holds until the next deadline,
// or reading it lowers `steady_until` to when it changes.
bool io_tells_next_change(const Dotclock *gb, uint16_t address);
void io_write(Dotclock *gb, uint16_t address, uint8_t value);

// Sets KEY0, which only a boot ROM can write, and FF72-FF75 to zero.
void io_restore(Dotclock *gb, uint8_t key0);
void io_serialize(Dotclock *gb, StateStream *stream);
