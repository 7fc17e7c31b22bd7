// The past of a machine. Since the core is deterministic, a keyframe every third of a second and a
// log of the host's inputs give back any moment by replaying.
//
// A segment is a keyframe and the time up to the next. It notes which addresses were run, read and
// written in it, so a search replays only the segments that may hold what it looks for.
#pragma once

#include "debug/tracking.h"

enum { MOST_SEGMENTS = 1024, CARTRIDGE_INPUT = JOYPAD_PLAYERS };

typedef struct {
  Ticks at;
  uint32_t frame;
  uint8_t player; // or CARTRIDGE_INPUT
  uint8_t held, position;
  CartridgeInput cartridge;
} Input;

typedef uint8_t AddressSet[0x10000 / 8];

typedef struct {
  Ticks start;
  uint32_t first_input;
  bool edited; // so replaying the segment before does not lead here
  AddressSet touched[ACCESS_KINDS];
  Tracking tracking;
  size_t size;
  uint8_t state[];
} Segment;

typedef struct {
  Ticks at; // 0 for never
  Place by;
  uint32_t frame;
} LastWrite;

typedef struct {
  size_t budget, used;
  Segment *segments[MOST_SEGMENTS]; // the oldest first
  uint32_t count, current;
  AddressSet *touched;               // the current segment's
  AddressSet unkept[ACCESS_KINDS];   // stands in while there is none
  LastWrite last_writes[CELL_COUNT]; // outlives the segments
  Ticks present;                     // the newest moment
  bool edited;                       // since the last keyframe
  bool replaying;                    // the change to the machine is our own
  bool from_power_on;                // the inputs alone lead to the present

  Input *inputs;
  uint32_t input_count, input_capacity, next_input;
  uint8_t host_buttons[JOYPAD_PLAYERS];
  uint32_t save_revision, cheat_count; // as the last run left them
  Cheat cheats[DOTCLOCK_CHEATS_MAX];
} History;

// Code in different banks has different keys, most of the time.
static inline uint16_t touch_key(Access access, Place place) {
  bool is_banked_code = access == ACCESS_EXECUTE && region_start(place) == MAP_BANKED_ROM;
  return place_address(place) ^ (is_banked_code ? place_bank(place) * 0x9E5 % MAP_BANKED_ROM : 0);
}

static inline void history_touch(History *history, Access access, Place place) {
  uint16_t key = touch_key(access, place);
  history->touched[access][key / 8] |= 1 << key % 8;
}

// Forgets all, and begins at the machine's present.
void history_restart(Debugger *d);
void history_free(History *history);
void history_drop_future(Debugger *d);

// Takes in what the host has changed since the last run.
void history_look_for_edits(Debugger *d);
// Returns whether the host's buttons are to be ignored, because the past is being replayed.
bool history_buttons(Debugger *d, unsigned player, uint8_t held, uint8_t position);

// Between runs: replays the inputs that are due, or takes a keyframe. Returns when to call again.
Ticks history_catch_up(Debugger *d);

// The segment that holds a time, or the oldest. There must be one.
uint32_t history_segment_at(const History *history, Ticks when);
void history_load(Debugger *d, uint32_t index);
