#include "machine.h"

enum { P1_DPAD = 1 << 4, P1_BUTTONS = 1 << 5, P1_SELECT = P1_DPAD | P1_BUTTONS, P1_LINES = 0x0F };

void joypad_power_on(Dotclock *gb) { gb->joypad.select = gb->joypad.low_lines = 0; }

static uint8_t low_lines(Dotclock *gb) {
  const Joypad *joypad = &gb->joypad;
  unsigned player = gb->quirks->super ? sgb_player(gb) : 0;
  // With no row selected, a Super Game Boy answers with the number of the current pad (Pan Docs).
  if (joypad->select == P1_SELECT) return player;
  uint8_t lines = 0;
  if (!(joypad->select & P1_BUTTONS)) lines |= joypad->held[player] & P1_LINES;
  if (!(joypad->select & P1_DPAD)) lines |= joypad->held[player] >> 4;
  return lines;
}

// Inferred: the four lines meet in one gate, so only the first to fall requests the interrupt.
static void update_lines(Dotclock *gb, Ticks when) {
  assert(when <= gb->now);
  uint8_t lines = low_lines(gb);
  if (lines && !gb->joypad.low_lines) interrupt_request_at(gb, INTERRUPT_JOYPAD, when);
  gb->joypad.low_lines = lines;
}

static void apply_change(Dotclock *gb, unsigned player, Ticks when) {
  gb->joypad.held[player] = gb->joypad.changes[player].held;
  gb->joypad.changes[player] = (ButtonChange){0};
  update_lines(gb, when);
}

void joypad_catch_up(Dotclock *gb) {
  Ticks next = NEVER;
  for (unsigned player = 0; player < JOYPAD_PLAYERS; player++) {
    Ticks at = gb->joypad.changes[player].at;
    if (at > gb->now)
      next = earlier(next, at);
    else if (at)
      apply_change(gb, player, at);
  }
  schedule(gb, EVENT_JOYPAD, next);
}

static void catch_up_if_due(Dotclock *gb) {
  if (gb->schedule.at[EVENT_JOYPAD] <= gb->now) joypad_catch_up(gb);
}

uint8_t joypad_read(Dotclock *gb) {
  catch_up_if_due(gb);
  if (!gb->peeking) gb->joypad.last_read_at = gb->now;
  return 0xC0 | gb->joypad.select | (~low_lines(gb) & P1_LINES);
}

void joypad_write(Dotclock *gb, uint8_t value) {
  catch_up_if_due(gb);
  if (gb->quirks->super) sgb_write_joypad(gb, value);
  gb->joypad.select = value & P1_SELECT;
  update_lines(gb, gb->now);
}

void joypad_restore(Dotclock *gb, uint8_t p1) {
  if (gb->quirks->super) sgb_restore_lines(gb, p1);
  gb->joypad.select = p1 & P1_SELECT;
  gb->joypad.low_lines = low_lines(gb);
}

void dotclock_set_buttons_at(Dotclock *gb, unsigned player, uint8_t held, uint8_t position) {
  if (player >= JOYPAD_PLAYERS) return;
  if (notify(gb, OBSERVED_BUTTONS, position << 8 | player, held)) return;
  ButtonChange *change = &gb->joypad.changes[player];
  if (change->at) apply_change(gb, player, gb->now);
  change->held = held;
  if (position == 0 || held == gb->joypad.held[player]) {
    apply_change(gb, player, gb->now);
    return;
  }
  change->at = gb->now + position * DOTCLOCK_TICKS_PER_FRAME / DOTCLOCK_FRAME_POSITIONS;
  joypad_catch_up(gb);
}

void dotclock_set_buttons(Dotclock *gb, unsigned player, uint8_t held) {
  dotclock_set_buttons_at(gb, player, held, 0);
}

// A game that reads the buttons once a frame does so after vertical blank begins, not just before.
bool dotclock_watches_buttons(const Dotclock *gb) {
  enum { POLLING_TICKS = 4 * LINE_TICKS };
  const Joypad *joypad = &gb->joypad;
  if (joypad->last_read_at && gb->now - joypad->last_read_at < POLLING_TICKS) return true;
  return joypad->select != P1_SELECT && gb->interrupts.enabled & 1 << INTERRUPT_JOYPAD;
}

void joypad_serialize(Dotclock *gb, StateStream *stream) {
  serialize_u8(stream, &gb->joypad.select, P1_SELECT);
  stream_require(stream, !(gb->joypad.select & ~P1_SELECT));
  serialize_u8(stream, &gb->joypad.low_lines, P1_LINES);
  serialize_bytes(stream, gb->joypad.held, JOYPAD_PLAYERS);
  if (stream_is_loading(stream)) gb->joypad.last_read_at = 0;
}

void joypad_serialize_changes(Dotclock *gb, StateStream *stream) {
  for (unsigned player = 0; player < JOYPAD_PLAYERS; player++) {
    ButtonChange *change = &gb->joypad.changes[player];
    uint32_t delay = change->at ? (uint32_t)(change->at - gb->now) : 0;
    serialize_u32(stream, &delay, DOTCLOCK_TICKS_PER_FRAME);
    serialize_u8(stream, &change->held, 0xFF);
    change->at = delay ? gb->now + delay : 0;
  }
}
