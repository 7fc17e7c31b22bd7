// The one clock and its deadlines.
//
// A deadline is only a wake-up call for a unit that may disturb the CPU: early is harmless, late
// is a bug. Deadlines are served between instructions; a bus access catches its unit up itself.
#pragma once

#include <stdint.h>

// Half a dot: one clock of the CPU in double speed.
typedef int64_t Ticks;

#define NEVER (INT64_MAX / 2)

enum {
  TICKS_PER_SECOND = 8388608,
  TICKS_PER_DOT = 2,
  TICKS_PER_CYCLE = 8, // an M-cycle in normal speed
};

// The latest time that a loaded state may name: two thousand years, and far from overflow.
#define LATEST_TIME (INT64_C(1) << 59)

typedef enum {
  EVENT_PPU,
  EVENT_TIMER,
  EVENT_SERIAL,
  EVENT_JOYPAD,
  EVENT_OAM_DMA,
  EVENT_HDMA,
  EVENT_RUN_END,
  EVENT_COUNT,
} Event;

typedef struct {
  Ticks at[EVENT_COUNT];
  Ticks deadline; // no later than the earliest of them
} Schedule;

static inline Ticks earlier(Ticks a, Ticks b) { return a < b ? a : b; }
static inline Ticks later(Ticks a, Ticks b) { return a > b ? a : b; }
