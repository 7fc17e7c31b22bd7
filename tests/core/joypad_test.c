// Changes of the buttons that are placed within a frame.
#include "bus/registers.h"
#include "state_file.h"

enum { LINES = 154, VBLANK_LINE = 144, JOYPAD_VECTOR = 0x60, JOYPAD_INTERRUPT = 0x10 };

// Each leaves in A the line on which it noticed the A button.
typedef enum { BY_INTERRUPT, BY_HALT, BY_POLLING_P1, BY_POLLING_IF, WAY_COUNT } Way;

static Dotclock *boot_waiter(Way way, bool reference) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(REG_P1, 0x10), WRITE(REG_IF, 0));
  if (way != BY_POLLING_P1) EMIT(rom, WRITE(REG_IE, JOYPAD_INTERRUPT));
  if (way == BY_INTERRUPT) EMIT(rom, EI, LOOP_FOREVER);
  if (way == BY_HALT) EMIT(rom, HALT);
  if (way == BY_POLLING_P1) EMIT(rom, WAIT_UNTIL(REG_P1, 1, 0));
  if (way == BY_POLLING_IF) EMIT(rom, WAIT_UNTIL(REG_IF, JOYPAD_INTERRUPT, JOYPAD_INTERRUPT));
  if (way == BY_INTERRUPT) rom->at = JOYPAD_VECTOR;
  EMIT(rom, READ(REG_LY), BREAKPOINT, LOOP_FOREVER);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.reference = reference});
  free(rom);
  run_frames(gb, 2);
  return gb;
}

TEST(a_press_lands_at_its_position_with_and_without_shortcuts) {
  for (Way way = 0; way < WAY_COUNT; way++) {
    for (int position = 0; position < DOTCLOCK_FRAME_POSITIONS; position += 51) {
      test_context("way %d, position %d", way, position);
      Dotclock *fast = boot_waiter(way, false), *reference = boot_waiter(way, true);
      CHECK(dotclock_watches_buttons(fast));
      dotclock_set_buttons_at(fast, 0, DOTCLOCK_BUTTON_A, (uint8_t)position);
      dotclock_set_buttons_at(reference, 0, DOTCLOCK_BUTTON_A, (uint8_t)position);
      int lines = (run_to_breakpoint(fast).a + LINES - VBLANK_LINE) % LINES;
      int late = (lines + LINES - position * LINES / DOTCLOCK_FRAME_POSITIONS) % LINES;
      CHECK(late <= 1);
      run_to_breakpoint(reference);
      check_same_machine(fast, reference, 0);
      dotclock_destroy(fast);
      dotclock_destroy(reference);
    }
  }
}

TEST(a_waiting_press_travels_in_a_state) {
  Dotclock *gb = boot_waiter(BY_HALT, false), *other = boot_waiter(BY_HALT, false);
  dotclock_set_buttons_at(gb, 0, DOTCLOCK_BUTTON_A, 128);
  dotclock_run(gb, 1000, 0);
  StateFile state = state_save(gb, 0);
  CHECK_OK(state_load(other, state));
  CHECK_EQ(run_to_breakpoint(other).a, 67);
  run_to_breakpoint(gb);
  check_same_machine(other, gb, 0);
  free(state.bytes);
  dotclock_destroy(gb);
  dotclock_destroy(other);
}

TEST(a_waiting_press_is_not_lost_to_the_next_change) {
  Dotclock *gb = boot_waiter(BY_HALT, false);
  dotclock_set_buttons_at(gb, 0, DOTCLOCK_BUTTON_A, 200);
  dotclock_set_buttons_at(gb, 0, 0, 100);
  CHECK_EQ(run_to_breakpoint(gb).a, VBLANK_LINE);
  run_frames(gb, 1);
  CHECK_EQ(dotclock_peek(gb, REG_P1) & 1, 1);
  dotclock_destroy(gb);
}

TEST(a_game_that_reads_once_a_frame_does_not_watch) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(REG_IE, JOYPAD_INTERRUPT | 1));
  uint16_t loop = (uint16_t)rom->at;
  EMIT(rom, WRITE(REG_P1, 0x10), READ(REG_P1), WRITE(REG_P1, 0x30), WRITE(REG_IF, 0), HALT, NOP);
  EMIT(rom, JP(loop));
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  run_frames(gb, 3);
  dotclock_peek(gb, REG_P1);
  CHECK(!dotclock_watches_buttons(gb));
  dotclock_destroy(gb);
  free(rom);
}
