// Where the time goes: every tick is counted to a node of the call tree. A function is a symbol's
// span, or without symbols the target of a call. An interrupt is a root, whatever it interrupted.
#pragma once

#include "debug/tracking.h"

enum {
  MOST_PROFILE_NODES = 1 << 14,
  MOST_PROFILE_SAMPLES = 1 << 16,
  ASLEEP = -2, // in place of a function: HALT or STOP
};

typedef struct {
  Place function; // NO_PLACE for the code that nothing called and no symbol names
  uint32_t parent, first_child, sibling; // node 0 is above the roots
  uint32_t calls;
  uint32_t frame_ticks; // in the present frame
  Ticks ticks;          // in the frames before it
} ProfileNode;

// The time of one node in one frame.
typedef struct {
  uint32_t frame, node, ticks;
} ProfileSample;

typedef struct {
  bool enabled;
  uint32_t node_count, frames;
  uint32_t leaf;      // the node that is running
  Place leaf_start;   // which holds while PC is in this span
  uint32_t leaf_size; // 0 when it has to be looked up
  Ticks counted_to;
  uint32_t callers[DEEPEST_CALL]; // the node that made each call on the stack
  uint64_t sample_count;          // of which the ring has the newest
  ProfileNode nodes[MOST_PROFILE_NODES];
  ProfileSample samples[MOST_PROFILE_SAMPLES];
} Profile;

void profile_clear(Debugger *d);
// After the machine's time or stack has jumped.
void profile_restart(Debugger *d);
// Counts the time so far to the function that was running, and finds the one that is now.
void profile_find_leaf(Debugger *d);
void profile_call(Debugger *d);
void profile_sleep(Debugger *d);
void profile_end_frame(Debugger *d);

static inline void profile_instruction(const Profile *profile, Debugger *d, Place pc) {
  if (profile->enabled && (uint32_t)(pc - profile->leaf_start) >= profile->leaf_size)
    profile_find_leaf(d);
}
