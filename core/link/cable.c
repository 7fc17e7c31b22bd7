// Two machines in lockstep.
//
// The machine that is behind always runs next, and a clock edge acts on the other one at once. Near
// an edge, and while infrared or the high-speed clock is in use, they take turns by the
// instruction, so each sees the other as it is within one instruction. At other times nothing can
// pass between them, and the turns are longer.
#include <stdlib.h>

#include "machine.h"

enum {
  // How far a machine may get ahead. It is the shortest time from a write to SC to the first shift
  // of the normal clock, so a transfer that starts unannounced still shifts in step.
  LONGEST_LEAD_TICKS = 256,
  // The longest instruction and an interrupt dispatch.
  EDGE_MARGIN_TICKS = 11 * TICKS_PER_CYCLE,
  // How long turns stay short after serial_hurry(): longer than the gaps in a packet.
  HURRY_TICKS = TICKS_PER_SECOND / 500,
};

// The first Super Game Boy's clock is faster, so the cable counts in a unit that divides both.
typedef int64_t CableTime;

typedef struct {
  LinkPlug plug;
  CableTime tick;    // the length of this machine's tick
  CableTime elapsed; // since the frame began
} CableEnd;

struct DotclockCable {
  CableEnd ends[2];
  CableTime hurried_until;
};

static bool pass_clock(LinkPlug *plug, bool high, bool sent, Ticks when) {
  (void)when;
  return !plug->facing || serial_external_clock(plug->facing->gb, high, sent);
}

const DotclockError *dotclock_cable_create(Dotclock *first, Dotclock *second,
                                           DotclockCable **created) {
  static const DotclockError same = {"link-same-machine", "A cable needs two different machines."};
  static const DotclockError no_memory = {"out-of-memory", "There is no memory for a cable."};
  *created = NULL;
  if (first == second) return &same;
  Dotclock *machines[2] = {first, second};
  for (int i = 0; i < 2; i++) {
    const DotclockError *error = serial_check_free(machines[i]);
    if (error) return error;
  }
  DotclockCable *cable = calloc(1, sizeof *cable);
  if (!cable) return &no_memory;
  for (int i = 0; i < 2; i++) {
    CableEnd *end = &cable->ends[i];
    end->plug.clock = pass_clock;
    end->tick = dotclock_ticks_per_second(machines[1 - i]);
    serial_plug(machines[i], &end->plug);
  }
  for (int i = 0; i < 2; i++) cable->ends[i].plug.facing = &cable->ends[1 - i].plug;
  *created = cable;
  return DOTCLOCK_OK;
}

void dotclock_cable_destroy(DotclockCable *cable) {
  if (!cable) return;
  for (int i = 0; i < 2; i++) {
    if (cable->ends[i].plug.gb) serial_unplug(cable->ends[i].plug.gb);
  }
  free(cable);
}

// Shortens a turn that would come close to the next edge of `driver`'s serial clock.
static CableTime stop_before_edge(const CableEnd *driver, CableTime until) {
  const Dotclock *gb = driver->plug.gb;
  if (gb->serial.next_edge == NEVER) return until;
  Ticks free_ticks = gb->serial.next_edge - gb->now - EDGE_MARGIN_TICKS;
  return earlier(until, driver->elapsed + free_ticks * driver->tick);
}

static uint32_t turn_ticks(const DotclockCable *cable, const CableEnd *end, const CableEnd *other) {
  if (end->elapsed < cable->hurried_until) return 1;
  CableTime until = other->elapsed + LONGEST_LEAD_TICKS * end->tick;
  until = stop_before_edge(other, stop_before_edge(end, until));
  return (uint32_t)later(1, (until - end->elapsed) / end->tick);
}

// Returns whether the first machine ended a frame.
static bool take_turn(DotclockCable *cable) {
  int behind = cable->ends[1].elapsed < cable->ends[0].elapsed;
  CableEnd *end = &cable->ends[behind];
  Dotclock *gb = end->plug.gb;
  Ticks start = gb->now;
  uint32_t ticks = turn_ticks(cable, end, &cable->ends[1 - behind]);
  unsigned stop = dotclock_run(gb, ticks, behind == 0 ? DOTCLOCK_STOP_FRAME : 0);
  end->elapsed += (gb->now - start) * end->tick;
  if (end->plug.hurried) {
    end->plug.hurried = false;
    cable->hurried_until = later(cable->hurried_until, end->elapsed + HURRY_TICKS * end->tick);
  }
  return stop & DOTCLOCK_STOP_FRAME;
}

void dotclock_cable_run_frame(DotclockCable *cable) {
  CableEnd *ends = cable->ends;
  if (!ends[0].plug.facing) {
    Dotclock *left = ends[0].plug.gb ? ends[0].plug.gb : ends[1].plug.gb;
    if (left) dotclock_run_frame(left);
    return;
  }
  while (!take_turn(cable)) continue;
  CableTime frame = ends[0].elapsed;
  ends[0].elapsed = 0;
  ends[1].elapsed -= frame;
  cable->hurried_until = later(cable->hurried_until, 0) - frame;
}
