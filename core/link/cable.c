// Two machines in lockstep.
//
// The machine that is behind runs next, and a clock edge acts on the other one at once. Near an
// edge, and while infrared is in use, they take turns by the instruction, so each sees the other as
// it is within one instruction. At other times nothing can pass between them, and turns are longer.
//
// The high-speed clock has an edge in nearly every instruction, and gives no warning of its first.
// While it is in use the machine that drives it leads, so the listener is never past the start of a
// byte. If the listener is ready by then, both run to the byte's end in one turn each.
#include "link/cable.h"

#include <stdlib.h>

#include "machine.h"

enum {
  // How far a machine may get ahead. It is the shortest time from a write to SC to the first shift
  // of the normal clock, so a transfer that starts unannounced still shifts in step.
  LONGEST_LEAD_TICKS = 256,
  // The longest instruction and an interrupt dispatch.
  EDGE_MARGIN_TICKS = 11 * TICKS_PER_CYCLE,
  // How long infrared or the high-speed clock counts as in use: longer than the gaps in a packet.
  IN_USE_TICKS = TICKS_PER_SECOND / 500,
  // No two real consoles are in step, and some games cannot link if they are: Airaki needs 6 lines.
  LEAST_PHASE_TICKS = 8 * LINE_TICKS,
};

typedef struct {
  CableEnd *end;
  CableTime until;
} Turn;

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

static Turn next_turn(DotclockCable *cable) {
  int behind = cable->ends[1].elapsed < cable->ends[0].elapsed;
  CableEnd *end = &cable->ends[behind], *other = &cable->ends[1 - behind];
  if (end->elapsed < cable->infrared_until) return (Turn){end, end->elapsed};

  CableTime lead = LONGEST_LEAD_TICKS * end->tick;
  if (end->elapsed < cable->high_speed_until) {
    CableEnd *leader = &cable->ends[cable->leader], *listener = &cable->ends[1 - cable->leader];
    const Dotclock *driver = leader->plug.gb;
    if (serial_drives_high_speed(driver) && serial_is_listening(listener->plug.gb)) {
      CableTime last = leader->elapsed + (serial_last_edge(driver) - driver->now) * leader->tick;
      return (Turn){listener->elapsed < last ? listener : leader, last};
    }
    if (end == listener) lead = 0;
  }
  return (Turn){end, stop_before_edge(other, stop_before_edge(end, other->elapsed + lead))};
}

static void note_use(DotclockCable *cable, CableEnd *end) {
  CableTime until = end->elapsed + IN_USE_TICKS * end->tick;
  if (end->plug.use == LINK_INFRARED) {
    cable->infrared_until = later(cable->infrared_until, until);
  } else {
    cable->high_speed_until = later(cable->high_speed_until, until);
    cable->leader = (end == &cable->ends[1]) == (end->plug.use == LINK_DRIVING_HIGH_SPEED);
  }
  end->plug.use = LINK_QUIET;
}

// Returns whether the first machine ended a frame.
static bool take_turn(DotclockCable *cable) {
  Turn turn = next_turn(cable);
  CableEnd *end = turn.end;
  Dotclock *gb = end->plug.gb;
  Ticks start = gb->now;
  CableTime left = turn.until - end->elapsed;
  uint32_t ticks = left > end->tick ? (uint32_t)(left / end->tick) : 1;
  unsigned stop = dotclock_run(gb, ticks, end == cable->ends ? DOTCLOCK_STOP_FRAME : 0);
  end->elapsed += (gb->now - start) * end->tick;
  if (end->plug.use != LINK_QUIET) note_use(cable, end);
  return stop & DOTCLOCK_STOP_FRAME;
}

static Ticks frame_ends_in(const CableEnd *end) {
  const Dotclock *gb = end->plug.gb;
  return end->elapsed / end->tick + gb->ppu.screen.timeout_at - gb->now;
}

static bool is_quiet(const DotclockCable *cable) {
  for (int i = 0; i < 2; i++) {
    if (cable->ends[i].plug.gb->serial.next_edge != NEVER) return false;
  }
  return cable->infrared_until < 0 && cable->high_speed_until < 0;
}

// Lets the second machine run on alone for a moment, if the two end their frames together.
static void keep_out_of_phase(CableEnd *ends) {
  enum { FRAME = DOTCLOCK_TICKS_PER_FRAME };
  ends[0].plug.restarted = ends[1].plug.restarted = false;
  Ticks lead = (frame_ends_in(&ends[0]) - frame_ends_in(&ends[1])) % FRAME;
  lead = (lead + FRAME + FRAME / 2) % FRAME - FRAME / 2;
  if (lead <= -LEAST_PHASE_TICKS || lead >= LEAST_PHASE_TICKS) return;
  Dotclock *second = ends[1].plug.gb;
  Ticks until = second->now + LEAST_PHASE_TICKS + LINE_TICKS - lead;
  // If it starts a transfer meanwhile, the other must take part, and this is tried again later.
  while (second->now < until && second->serial.next_edge == NEVER) {
    dotclock_run(second, LONGEST_LEAD_TICKS, 0);
  }
  ends[1].plug.use = LINK_QUIET;
  ends[1].plug.restarted = second->now < until;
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
  cable->infrared_until = later(cable->infrared_until, 0) - frame;
  cable->high_speed_until = later(cable->high_speed_until, 0) - frame;
  bool restarted = ends[0].plug.restarted || ends[1].plug.restarted;
  if (restarted && is_quiet(cable)) keep_out_of_phase(ends);
}
