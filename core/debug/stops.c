// Decides where the machine stops: at breakpoints, at watches and at the end of a step. The same
// rules serve both directions. Going back, the last match before the present is the stop.
#include <string.h>

#include "debug/debugger.h"

bool debugger_add_breakpoint(Debugger *d, const Breakpoint *breakpoint) {
  if (d->breakpoint_count == MOST_BREAKPOINTS) return false;
  d->breakpoints[d->breakpoint_count++] = *breakpoint;
  uint32_t first = place_address(breakpoint->place);
  for (uint32_t at = first; at - first < breakpoint->length && at < sizeof d->marks; at++)
    d->marks[at] |= breakpoint->accesses;
  return true;
}

void debugger_clear_breakpoints(Debugger *d) {
  d->breakpoint_count = 0;
  memset(d->marks, 0, sizeof d->marks);
}

void stops_begin_step(Debugger *d, Step step) {
  const SourceLine *line = line_at(d->symbols, place_now(d->gb, d->gb->cpu.pc));
  d->step = (Step){step.kind, step.by_line && line};
  d->step_from.at = d->gb->now;
  d->step_from.depth = d->now.depth;
  d->step_from.interrupts = interrupt_depth(&d->now);
  if (line) d->step_from.line = *line;
}

void debugger_resume(Debugger *d, Step step) {
  stops_begin_step(d, step);
  if (step.kind != STEP_NONE) d->stopped_before = d->gb->now;
  d->paused = false;
}

void stops_report(Debugger *d, Stop stop) {
  if (d->mode == SEEKING || (d->mode == RUNNING && (d->paused || is_on_cable(d->gb)))) return;
  stop.at = d->pc_at;
  stop.by = d->pc;
  stop.frame = d->now.frame;
  d->stop = stop;
  if (d->mode == SEARCHING) return;
  d->paused = true;
  d->step.kind = STEP_NONE;
  d->gb->stopped_by |= DOTCLOCK_STOP_PAUSED;
  wake_run_loop(d->gb);
}

static bool ends_step(const Debugger *d) {
  bool forward = d->mode == RUNNING;
  unsigned depth = d->now.depth;
  if (d->step.kind == STEP_FRAME || (forward && d->pc_at == d->step_from.at)) return false;
  if (d->step.kind == STEP_OUT) return depth < d->step_from.depth;
  if (d->step.kind == STEP_OVER && depth > d->step_from.depth) return false;
  if (d->step.kind == STEP_IN && !d->step.by_line) return true;
  if (interrupt_depth(&d->now) > d->step_from.interrupts) return false;
  // In assembly each instruction counts, since those of a macro have no line.
  if (!d->step.by_line || d->step_from.line.size) return true;
  const SourceLine *line = line_at(d->symbols, d->pc), *from = &d->step_from.line;
  if (!line) return depth < d->step_from.depth && d->step.kind == STEP_OVER;
  if (place_address(line->place) != place_address(d->pc)) return false;
  // A line of C may have several parts, but a loop on one line must still stop.
  return line->number != from->number || line->file != from->file || line->place == from->place ||
         depth != d->step_from.depth;
}

// A condition that cannot be evaluated stops the machine, so that the mistake is seen.
static bool holds(Scope *scope, const char *condition) {
  Value value;
  Text error;
  error.size = 0;
  return !*condition || !evaluate(scope, slice_of(condition), &value, &error) || value.number;
}

// Serves the breakpoints that cover an access, and returns the first that stops.
static const Breakpoint *serve(Debugger *d, Access access, Place place, uint8_t value) {
  const Breakpoint *stopping = NULL;
  for (const Breakpoint *b = d->breakpoints; b < d->breakpoints + d->breakpoint_count; b++) {
    if (!(b->accesses >> access & 1) || !place_covers(b->place, b->length, place)) continue;
    if (*b->log && d->mode != RUNNING) continue;
    Scope scope = debugger_scope(d, 0);
    scope.pc = d->pc;
    scope.address = place_address(place);
    scope.value = value;
    if (!holds(&scope, b->condition)) continue;
    if (*b->log)
      messages_log(d, &scope, b->log);
    else if (!stopping)
      stopping = b;
  }
  return stopping;
}

bool stops_before_instruction(Debugger *d) {
  if (d->mode == SEEKING || d->sought_write != NO_PLACE) return false;
  if (d->mode == RUNNING && d->pc_at == d->stopped_before) return false;
  const Breakpoint *breakpoint =
      d->marks[place_address(d->pc)] ? serve(d, ACCESS_EXECUTE, d->pc, 0) : NULL;
  if (!breakpoint && !(d->step.kind && ends_step(d))) return false;
  stops_report(d, (Stop){breakpoint ? STOP_BREAKPOINT : STOP_STEP, breakpoint ? breakpoint->id : 0,
                         .place = NO_PLACE});
  if (d->mode != RUNNING || !d->paused) return false;
  d->stopped_before = d->pc_at;
  return true;
}

void stops_at_access(Debugger *d, Access access, Place place, uint8_t value, Place source) {
  if (d->mode == SEEKING) return;
  Stop stop = {STOP_WATCH, .place = place, .value = value, .is_write = access == ACCESS_WRITE,
               .source = source};
  if (d->sought_write != NO_PLACE) {
    if (stop.is_write && place == d->sought_write) stops_report(d, stop);
    return;
  }
  const Breakpoint *breakpoint = serve(d, access, place, value);
  if (!breakpoint) return;
  stop.id = breakpoint->id;
  stops_report(d, stop);
}
