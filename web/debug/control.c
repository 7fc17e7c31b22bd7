// The exports behind js/debug/debugger.js: running, stopping and going back.
#include "json.h"
#include "ppu/internal.h"

// js/debug/module.js passes each event to its debugger.
IMPORT(debugger_event) void debugger_event(Debugger *d, const char *json);

static void write_moment(const Debugger *d) {
  uint8_t line;
  uint16_t dot;
  debugger_beam(d->gb, &line, &dot);
  json_number("ticks", d->gb->now);
  json_number("frame", d->now.frame);
  if (line == LINE_COUNT)
    json_null("line");
  else
    json_number("line", line);
  json_number("dot", dot);
}

static void write_problem(const Debugger *d, const char *key, uint32_t index) {
  const Problem *problem = &d->checks.problems[index];
  json_object(key);
  json_string("kind", CHECK_TEXTS[problem->kind].name);
  json_string("message", CHECK_TEXTS[problem->kind].why);
  json_number("id", index);
  json_place("at", d->symbols, problem->by);
  json_place("target", d->symbols, problem->place);
  json_number("count", problem->count);
  json_number("frame", problem->frame);
  json_number("ticks", problem->at);
  json_bool("muted", problem->muted);
  json_end();
}

static void write_access(const Debugger *d, const char *key, const Stop *stop) {
  json_object(key);
  json_string("kind", stop->is_write ? "write" : "read");
  json_place("at", d->symbols, stop->by);
  json_place("target", d->symbols, stop->place);
  json_number("value", stop->value);
  json_place("copiedFrom", d->symbols, stop->source);
  json_number("frame", stop->frame);
  json_number("ticks", stop->at);
  json_bool("inHistory", d->history.count && stop->at >= d->history.segments[0]->start);
  json_end();
}

static void write_stop(const Debugger *d, const char *key) {
  static const char *const REASONS[] = {"",      "pause",  "step",    "breakpoint",
                                        "watch", "ld-b-b", "problem", "history-start"};
  const Stop *stop = &d->stop;
  json_object(key);
  json_string("reason", REASONS[stop->reason]);
  json_place("at", d->symbols, place_now(d->gb, d->gb->cpu.pc));
  write_moment(d);
  if (stop->reason == STOP_BREAKPOINT || stop->reason == STOP_WATCH)
    json_number("breakpoint", stop->id);
  if (stop->reason == STOP_WATCH) write_access(d, "access", stop);
  if (stop->reason == STOP_PROBLEM) write_problem(d, "problem", stop->id);
}

static void begin_event(const char *type) {
  json_object(NULL);
  json_string("type", type);
}

static void on_stop(Debugger *d) {
  begin_event("stop");
  write_stop(d, "detail");
  debugger_event(d, json_take());
}

static void on_message(Debugger *d, const char *text, bool is_log_point) {
  begin_event("message");
  json_object("detail");
  json_string("text", text);
  json_string("from", is_log_point ? "log-point" : "game");
  json_place("at", d->symbols, d->pc);
  write_moment(d);
  debugger_event(d, json_take());
}

static void on_problem(Debugger *d, uint32_t index) {
  begin_event("problem");
  write_problem(d, "detail", index);
  debugger_event(d, json_take());
}

EXPORT(attach) Debugger *web_attach(Dotclock *gb, size_t bytes) {
  // The debugger's own tables come out of the same allowance.
  size_t history_bytes = bytes > sizeof(Debugger) ? bytes - sizeof(Debugger) : !!bytes;
  return debugger_create(gb, history_bytes, (Listener){on_stop, on_message, on_problem});
}

EXPORT(detach) void web_detach(Debugger *d, bool machine_is_gone) {
  if (machine_is_gone) d->gb = NULL;
  debugger_destroy(d);
}

EXPORT(set_symbols) void web_set_symbols(Debugger *d, const Symbols *symbols) {
  debugger_set_symbols(d, symbols);
}

EXPORT(is_paused) bool web_is_paused(const Debugger *d) { return d->paused; }

EXPORT(stop) const char *web_stop(const Debugger *d) {
  write_stop(d, NULL);
  return json_take();
}

EXPORT(status) const char *web_status(Debugger *d) {
  static const char *const SLEEPS[] = {"running", "halted", "stopped", "locked"};
  const History *history = &d->history;
  json_object(NULL);
  json_place("at", d->symbols, place_now(d->gb, d->gb->cpu.pc));
  write_moment(d);
  json_string("cpu", SLEEPS[d->gb->cpu.sleep]);
  json_bool("ime", d->gb->cpu.ime);
  json_bool("doubleSpeed", d->gb->double_speed);
  json_bool("colorMode", d->gb->cgb_mode);
  json_bool("live", d->is_live);
  json_number("oldestTicks", history->count ? history->segments[0]->start : d->gb->now);
  json_number("newestTicks", history->present);
  json_number("ticksPerSecond", d->gb->quirks->ticks_per_second);
  json_number("bytes",
              (int64_t)(history->used + history->input_capacity * sizeof(Input) + sizeof *d));
  return json_take();
}

EXPORT(pause) void web_pause(Debugger *d) {
  debugger_pause(d, STOP_PAUSE);
  on_stop(d);
}

EXPORT(resume) void web_resume(Debugger *d, StepKind kind, bool by_line) {
  debugger_resume(d, (Step){kind, by_line});
}

EXPORT(step_back) void web_step_back(Debugger *d, StepKind kind, bool by_line) {
  travel_back(d, (Step){kind, by_line});
  on_stop(d);
}

EXPORT(go_to) bool web_go_to(Debugger *d, double ticks) {
  bool arrived = travel_to(d, (Ticks)ticks, false);
  if (arrived) on_stop(d);
  return arrived;
}

// Runs on to a time, past every breakpoint.
EXPORT(run_to) void web_run_to(Debugger *d, double ticks) {
  history_look_for_edits(d);
  d->mode = SEEKING;
  d->gb->ppu.screen.drawing = true;
  if (ticks > (double)d->gb->now) debugger_advance(d, (Ticks)ticks, 0);
  d->mode = RUNNING;
  d->stopped_before = d->gb->now;
}

EXPORT(drop_future) void web_drop_future(Debugger *d) { history_drop_future(d); }

EXPORT(last_write) const char *web_last_write(Debugger *d, Place place, double before) {
  Stop stop = travel_find_write(d, place, before < 0 ? NEVER : (Ticks)before);
  if (stop.reason)
    write_access(d, NULL, &stop);
  else
    json_null(NULL);
  return json_take();
}

EXPORT(inputs) const char *web_inputs(const Debugger *d) {
  const History *history = &d->history;
  json_object(NULL);
  json_bool("fromPowerOn", history->from_power_on);
  json_number("ticks", d->gb->now);
  json_array("inputs");
  for (const Input *input = history->inputs; input < history->inputs + history->next_input;
       input++) {
    if (input->player == CARTRIDGE_INPUT) continue;
    json_object(NULL);
    json_number("ticks", input->at);
    json_number("frame", input->frame);
    json_number("player", input->player);
    json_number("buttons", input->held);
    json_number("position", input->position);
    json_end();
  }
  return json_take();
}

EXPORT(clear_breakpoints) void web_clear_breakpoints(Debugger *d) { debugger_clear_breakpoints(d); }

static bool copy_text(char *to, const char *from) {
  size_t size = slice_size(slice_of(from));
  for (size_t i = 0; i <= size && size < TEXT_CAPACITY; i++) to[i] = from[i];
  return size < TEXT_CAPACITY;
}

// `length` is 0 for that of what `location` names.
EXPORT(add_breakpoint)
const char *web_add_breakpoint(Debugger *d, uint32_t id, unsigned accesses, bool enabled,
                               uint32_t length, const char *location, const char *condition,
                               const char *log) {
  Breakpoint breakpoint = {.id = id, .accesses = (uint8_t)accesses};
  Scope scope = debugger_scope(d, 0);
  Text error = {0};
  Value value;
  if (!locate(&scope, slice_of(location), &breakpoint.place, &breakpoint.length, &error))
    return json_error("bad-expression", error.chars);
  bool is_code = accesses == 1 << ACCESS_EXECUTE;
  if (length || is_code) breakpoint.length = length ? length : 1;
  if (is_code) scope.pc = breakpoint.place;
  if (*condition && !evaluate(&scope, slice_of(condition), &value, &error))
    return json_error("bad-expression", error.chars);
  if (!copy_text(breakpoint.condition, condition) || !copy_text(breakpoint.log, log))
    return json_error("bad-expression", "The condition or the message is too long.");
  if (enabled && !debugger_add_breakpoint(d, &breakpoint))
    return json_error("too-many-breakpoints", "There can be at most 256 breakpoints.");
  json_place(NULL, d->symbols, breakpoint.place);
  return json_take();
}

EXPORT(stop_at_ld_b_b) void web_stop_at_ld_b_b(Debugger *d, bool stops) {
  d->stops_at_ld_b_b = stops;
}

EXPORT(set_checks) void web_set_checks(Debugger *d, unsigned checks, unsigned stopping) {
  d->checks.enabled = checks;
  d->checks.stopping = stopping;
}

EXPORT(problems) const char *web_problems(const Debugger *d) {
  json_array(NULL);
  for (uint32_t i = 0; i < d->checks.count; i++) write_problem(d, NULL, i);
  return json_take();
}

EXPORT(mute_problem) void web_mute_problem(Debugger *d, uint32_t index, bool muted) {
  if (index < d->checks.count) d->checks.problems[index].muted = muted;
}

EXPORT(clear_problems) void web_clear_problems(Debugger *d) {
  d->checks.count = d->checks.latest = 0;
  if (d->stop.reason == STOP_PROBLEM) d->stop.reason = STOP_PAUSE;
}

EXPORT(set_profiling) void web_set_profiling(Debugger *d, bool enabled) {
  d->profile.enabled = enabled;
  if (enabled) profile_clear(d);
}

EXPORT(profile) const char *web_profile(const Debugger *d, uint32_t most_frames) {
  const Profile *profile = &d->profile;
  json_object(NULL);
  json_number("frames", profile->frames);
  json_array("nodes");
  for (const ProfileNode *node = profile->nodes + 1; node < profile->nodes + profile->node_count;
       node++) {
    json_object(NULL);
    json_number("parent", (int64_t)node->parent - 1);
    json_place("at", d->symbols, node->function < 0 ? NO_PLACE : node->function);
    json_bool("asleep", node->function == ASLEEP);
    json_number("calls", node->calls);
    json_number("selfTicks", node->ticks + node->frame_ticks);
    json_end();
  }
  json_end();
  // Whole frames only, from the newest: the frame, the node and its ticks.
  json_array("samples");
  uint64_t end = profile->sample_count;
  uint64_t oldest = end > MOST_PROFILE_SAMPLES ? end - MOST_PROFILE_SAMPLES : 0;
  for (uint64_t start = end; most_frames-- && end > oldest; end = start) {
    uint32_t frame = profile->samples[(end - 1) % MOST_PROFILE_SAMPLES].frame;
    while (start > oldest && profile->samples[(start - 1) % MOST_PROFILE_SAMPLES].frame == frame)
      start--;
    for (uint64_t i = start; i < end && (start > oldest || !oldest); i++) {
      json_number(NULL, frame);
      json_number(NULL, profile->samples[i % MOST_PROFILE_SAMPLES].node - 1);
      json_number(NULL, profile->samples[i % MOST_PROFILE_SAMPLES].ticks);
    }
  }
  return json_take();
}
