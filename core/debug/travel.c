// Goes back in time: loads a keyframe, and replays from it.
#include "debug/debugger.h"

// What the host must not notice of a replay.
typedef struct {
  uint32_t sample_rate;
  size_t serial_size;
  Stop stop;
  Step step;
  bool paused;
  Ticks now, stopped_before;
} Departure;

static bool depart(Debugger *d, Departure *from) {
  Dotclock *gb = d->gb;
  history_look_for_edits(d);
  history_catch_up(d);
  *from = (Departure){gb->apu.synth.rate, gb->serial.log_size, d->stop, d->step, d->paused, gb->now,
                      d->stopped_before};
  if (!d->history.count) return false;
  dotclock_set_sample_rate(gb, 0);
  d->step.kind = STEP_NONE;
  return true;
}

static void arrive(Debugger *d, const Departure *from) {
  d->mode = RUNNING;
  d->gb->ppu.screen.drawing = true;
  d->gb->serial.log_size = from->serial_size;
  dotclock_set_sample_rate(d->gb, from->sample_rate);
}

// Begins two frames early, for the last frame's picture and events.
static void seek(Debugger *d, Ticks when, bool is_instruction) {
  Dotclock *gb = d->gb;
  d->mode = SEEKING;
  d->step.kind = STEP_NONE;
  gb->ppu.screen.drawing = true;
  history_load(d, history_segment_at(&d->history, when - (Ticks)2 * DOTCLOCK_TICKS_PER_FRAME));
  debugger_advance(d, when, 0);
  d->stopped_before = is_instruction ? when : -1;
  // The first instruction after a HALT is at the same time as the end of the sleep.
  if (!is_instruction || gb->cpu.sleep == CPU_AWAKE) return;
  d->seek_to = when;
  debugger_advance(d, when + 1, 0);
  d->seek_to = NEVER;
}

static void come_back(Debugger *d, const Departure *from) {
  if (d->mode != RUNNING) seek(d, from->now, from->stopped_before == from->now);
  arrive(d, from);
  d->stop = from->stop;
  d->step = from->step;
  d->paused = from->paused;
}

static bool is_in_history(const History *history, Ticks when) {
  return when >= history->segments[0]->start && when <= history->present;
}

bool travel_to(Debugger *d, Ticks when, bool is_instruction) {
  Departure from;
  if (!depart(d, &from)) return false;
  if (!is_in_history(&d->history, when)) {
    come_back(d, &from);
    return false;
  }
  seek(d, when, is_instruction);
  arrive(d, &from);
  d->stopped_before = d->gb->now;
  debugger_pause(d, STOP_STEP);
  return true;
}

static bool was_touched(const Segment *segment, Access access, Place place) {
  uint16_t key = touch_key(access, place);
  return segment->touched[access][key / 8] >> key % 8 & 1;
}

static bool may_hold_breakpoint(const Debugger *d, const Segment *segment, const Breakpoint *b) {
  bool any_bank = place_bank(b->place) == ANY_BANK;
  for (uint32_t i = 0; i < b->length && !*b->log; i++) {
    Place place = place_plus(b->place, i);
    for (Access access = ACCESS_READ; access <= ACCESS_WRITE; access++)
      if (b->accesses >> access & 1 && was_touched(segment, access, place)) return true;
    if (!(b->accesses & 1 << ACCESS_EXECUTE)) continue;
    if (was_touched(segment, ACCESS_EXECUTE, place)) return true;
    for (unsigned bank = any_bank ? bank_count(d->gb, place) : 0; bank-- > 0;)
      if (was_touched(segment, ACCESS_EXECUTE, make_place(bank, place))) return true;
  }
  return false;
}

static bool may_hold_stop(const Debugger *d, const Segment *segment) {
  if (d->sought_write != NO_PLACE) return was_touched(segment, ACCESS_WRITE, d->sought_write);
  for (uint32_t i = 0; i < d->breakpoint_count; i++)
    if (may_hold_breakpoint(d, segment, &d->breakpoints[i])) return true;
  return d->step.kind != STEP_NONE;
}

// The last stop from `after` and before `before`, segment by segment from the newest.
static Stop search(Debugger *d, Ticks after, Ticks before) {
  const History *history = &d->history;
  d->stop.reason = STOP_NONE;
  for (uint32_t i = history_segment_at(history, before) + 1; i-- > 0 && !d->stop.reason;) {
    const Segment *segment = history->segments[i];
    if (before <= after) break;
    if (segment->start < before && may_hold_stop(d, segment)) {
      d->mode = SEARCHING;
      d->gb->ppu.screen.drawing = false;
      history_load(d, i);
      debugger_advance(d, before, 0);
    }
    before = earlier(before, segment->start);
  }
  return d->stop;
}

void travel_back(Debugger *d, Step step) {
  Departure from;
  if (!depart(d, &from)) {
    debugger_pause(d, STOP_HISTORY_START);
    return;
  }
  const Tracking *now = &d->now;
  Ticks oldest = d->history.segments[0]->start;
  Stop stop;
  if (step.kind == STEP_FRAME) {
    stop = (Stop){STOP_STEP, .place = NO_PLACE};
    stop.at = now->frame_began_at < from.now ? now->frame_began_at : now->last_frame_began_at;
    if (stop.at < oldest || stop.at == from.now) stop.reason = STOP_NONE;
  } else {
    // Nothing called the outermost code, so there is no earlier moment outside it.
    stops_begin_step(d, step.kind == STEP_OUT && !now->depth ? (Step){STEP_OVER, false} : step);
    stop = search(d, oldest, from.now);
  }
  bool is_instruction = stop.reason && step.kind != STEP_FRAME && stop.reason != STOP_WATCH;
  seek(d, stop.reason ? stop.at : oldest, is_instruction);
  arrive(d, &from);
  d->stopped_before = d->gb->now;
  debugger_pause(d, STOP_HISTORY_START);
  if (stop.reason) d->stop = stop;
}

Stop travel_find_write(Debugger *d, Place place, Ticks before) {
  if (place_bank(place) == ANY_BANK) place = place_now(d->gb, place_address(place));
  Stop found = {.reason = STOP_NONE};
  Departure from;
  bool has_history = depart(d, &from);
  before = earlier(before, from.now);
  int cell = cell_of(place);
  LastWrite last = cell < 0 ? (LastWrite){0} : d->history.last_writes[cell];
  bool is_known = last.at && last.at < before;
  if (has_history) {
    uint8_t *mark = &d->marks[place_address(place)], marks = *mark;
    *mark |= 1 << ACCESS_WRITE;
    d->sought_write = place;
    found = is_known ? search(d, last.at, last.at + 1) : search(d, 0, before);
    d->sought_write = NO_PLACE;
    *mark = marks;
    come_back(d, &from);
  }
  if (found.reason || !is_known) return found;
  return (Stop){STOP_HISTORY_START,       0,    last.at, last.by, last.frame, place,
                place_read(d->gb, place), true, NO_PLACE};
}

bool travel_visit(Debugger *d, Ticks when, void (*visit)(Debugger *d, void *context),
                  void *context) {
  Departure from;
  if (!depart(d, &from)) return false;
  bool possible = is_in_history(&d->history, when);
  if (possible) {
    seek(d, when, false);
    visit(d, context);
  }
  come_back(d, &from);
  return possible;
}
