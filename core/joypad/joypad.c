#include "machine.h"

enum { P1_DPAD = 1 << 4, P1_BUTTONS = 1 << 5, P1_SELECT = P1_DPAD | P1_BUTTONS, P1_LINES = 0x0F };

void joypad_power_on(Dotclock *gb) { gb->joypad.select = gb->joypad.low_lines = 0; }

static uint8_t low_lines(Dotclock *gb) {
  const Joypad *joypad = &gb->joypad;
  unsigned player = gb->quirks->super ? sgb_player(gb) : 0;
  // With no row selected, a Super Game Boy answers with the number of the current pad.
  if (joypad->select == P1_SELECT) return player;
  uint8_t lines = 0;
  if (!(joypad->select & P1_BUTTONS)) lines |= joypad->held[player] & P1_LINES;
  if (!(joypad->select & P1_DPAD)) lines |= joypad->held[player] >> 4;
  return lines;
}

// The four lines meet in one gate, so only the first to fall requests the interrupt.
static void update_lines(Dotclock *gb) {
  uint8_t lines = low_lines(gb);
  if (lines && !gb->joypad.low_lines) interrupt_request(gb, INTERRUPT_JOYPAD);
  gb->joypad.low_lines = lines;
}

uint8_t joypad_read(Dotclock *gb) { return 0xC0 | gb->joypad.select | (~low_lines(gb) & P1_LINES); }

void joypad_write(Dotclock *gb, uint8_t value) {
  if (gb->quirks->super) sgb_write_joypad(gb, value);
  gb->joypad.select = value & P1_SELECT;
  update_lines(gb);
}

void dotclock_set_buttons(Dotclock *gb, unsigned player, uint8_t held) {
  if (player >= JOYPAD_PLAYERS) return;
  gb->joypad.held[player] = held;
  update_lines(gb);
}

void joypad_serialize(Dotclock *gb, StateStream *stream) {
  serialize_u8(stream, &gb->joypad.select, P1_SELECT);
  stream_require(stream, !(gb->joypad.select & ~P1_SELECT));
  serialize_u8(stream, &gb->joypad.low_lines, P1_LINES);
  serialize_bytes(stream, gb->joypad.held, JOYPAD_PLAYERS);
}
