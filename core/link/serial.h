// The serial port: SB (FF01) and SC (FF02).
//
// SB is a shift register. The falling edge of the serial clock puts its top bit on the output line;
// the rising edge shifts the input line in. The internal clock is a flip-flop that toggles when a
// bit of the system counter falls, so a transfer is aligned to DIV and not to its start
// (measured: mooneye's boot_sclk_align).
//
// The unit is lazy: with nothing plugged in, it wakes only when a byte ends.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

enum {
  SC_INTERNAL_CLOCK = 1 << 0,
  SC_HIGH_SPEED = 1 << 1,
  SC_TRANSFER = 1 << 7,
};

// A use of the port whose timing is tight: see serial_announce().
typedef enum {
  LINK_QUIET,
  LINK_INFRARED,
  LINK_DRIVING_HIGH_SPEED,
  LINK_LISTENING_HIGH_SPEED,
} LinkUse;

// What is plugged into a machine's port: one end of a cable, or a printer.
typedef struct LinkPlug LinkPlug;
struct LinkPlug {
  // The machine drove the clock line to `high` at `when`, with `sent` on its output line.
  // Returns the level that its input line had at that edge.
  bool (*clock)(LinkPlug *plug, bool high, bool sent, Ticks when);
  Dotclock *gb;     // null once the machine is gone
  LinkPlug *facing; // the other end of a cable, while both are plugged in
  LinkUse use;      // announced in this run
  bool restarted;   // plugged in, reset or loaded since the cable last compared phases
};

typedef struct {
  uint8_t sb;
  uint8_t sc;
  uint8_t bits_shifted;
  bool internal_low; // the internal clock's flip-flop
  bool external_low; // the clock line, as the other side drives it
  bool output;       // the output line keeps the last bit sent

  // Not part of a state:
  Ticks next_edge; // of the internal clock, or NEVER
  LinkPlug *plug;
  size_t log_size;
  uint8_t log[DOTCLOCK_SERIAL_LOG_SIZE];
} Serial;

void serial_power_on(Dotclock *gb);

// Needs the time, the speed and the system counter to be loaded already.
void serial_serialize(Dotclock *gb, StateStream *stream);

uint8_t serial_read(Dotclock *gb, uint16_t address);
void serial_write(Dotclock *gb, uint16_t address, uint8_t value);

// For EVENT_SERIAL, and before the system counter is reset, stopped or changes speed.
void serial_catch_up(Dotclock *gb);

// After the system counter was reset, stopped, restarted or changed speed.
void serial_counter_changed(Dotclock *gb, uint16_t old_counter);

// The other side drove the clock line. Works like LinkPlug.clock.
bool serial_external_clock(Dotclock *gb, bool high, bool received);

// Tells a cable that timing has become tight, and ends the run so that it can react.
void serial_announce(Dotclock *gb, LinkUse use);

bool serial_drives_high_speed(const Dotclock *gb);

// Whether a transfer waits for the other side's clock.
bool serial_is_listening(const Dotclock *gb);

// When the byte that this machine is clocking will end.
Ticks serial_last_edge(const Dotclock *gb);

// DOTCLOCK_OK if nothing is plugged in.
const DotclockError *serial_check_free(const Dotclock *gb);

// The port must be free.
void serial_plug(Dotclock *gb, LinkPlug *plug);

// Harmless on a free port. A machine calls it before it is destroyed.
void serial_unplug(Dotclock *gb);
