// Rewind: exact on the way back, and long enough whatever the game does.
#include <string.h>

#include "bus/registers.h"
#include "random_program.h"
#include "state/checksum.h"
#include "state/delta.h"
#include "state_file.h"

enum { PICTURE_BYTES = DOTCLOCK_WIDTH * DOTCLOCK_HEIGHT * 4, MEGABYTE = 1000000 };

static Dotclock *gb;
static DotclockRewind *past;

static void begin(TestRom *rom, DotclockModel model, size_t max_bytes) {
  dotclock_rewind_destroy(past);
  dotclock_destroy(gb);
  gb = rom_boot(rom, (DotclockConfig){.model = model, .sample_rate = 48000});
  CHECK_OK(dotclock_rewind_create(gb, max_bytes, &past));
  free(rom);
}

// Scrolls the logo by a pixel each frame, and by one more while A is held.
static TestRom *scrolling_rom(void) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(REG_P1, 0x10), WRITE(REG_IE, 1), LD_HL(REG_SCX));
  EMIT(rom, WRITE(REG_IF, 0), HALT, 0x34, READ(REG_P1), 0x1F, 0x38, 1, 0x34, 0x18, -16);
  return rom;
}

static uint64_t state_sum(void) {
  StateFile state = state_save(gb, 0);
  uint64_t sum = state_checksum(state.bytes, state.size);
  free(state.bytes);
  return sum;
}

static uint64_t picture_sum(void) { return state_checksum(dotclock_pixels(gb), PICTURE_BYTES); }

static void play(int frames) {
  for (; frames > 0; frames--) {
    dotclock_run_frame(gb);
    dotclock_rewind_record(past);
  }
}

TEST(a_delta_turns_one_buffer_into_the_other_within_its_bound) {
  enum { WORDS = 140000 };
  static uint64_t from[WORDS], to[WORDS];
  static const unsigned changed_in_256[] = {0, 1, 128, 255, 256};
  uint8_t *delta = malloc(delta_bound(WORDS));
  uint32_t seed = 1;
  for (size_t i = 0; i < sizeof changed_in_256 / sizeof *changed_in_256; i++) {
    for (size_t at = 0; at < WORDS; at++)
      to[at] = from[at] + (test_random(&seed) % 256 < changed_in_256[i]);
    size_t size = delta_make(from, to, WORDS, delta);
    CHECK(size <= (i ? delta_bound(WORDS) : 12));
    delta_apply(from, delta, size);
    CHECK_BYTES(from, to, sizeof to);
  }
  free(delta);
}

TEST(each_step_gives_back_the_state_and_picture_of_the_frame_before) {
  enum { FRAMES = 12 };
  for (uint32_t seed = 0; seed <= 8; seed++) {
    RandomProgram program =
        seed < 8 ? random_program(seed) : (RandomProgram){scrolling_rom(), DOTCLOCK_MODEL_DMG};
    begin(program.rom, program.model, 32 * MEGABYTE);
    uint64_t states[FRAMES], pictures[FRAMES];
    for (unsigned frame = 0; frame < FRAMES; frame++) {
      dotclock_set_buttons(gb, 0, random_buttons(seed, frame));
      play(1);
      states[frame] = state_sum();
      pictures[frame] = picture_sum();
    }
    const float *samples;
    dotclock_take_audio(gb, &samples);
    for (int frame = FRAMES - 2; frame >= 0; frame--) {
      test_context("seed %u, frame %d", seed, frame);
      CHECK(dotclock_rewind_step(past));
      CHECK(state_sum() == states[frame]);
      // The random programs switch the LCD off and on, which can hold a picture from long before.
      if (seed == 8 && frame > 0) CHECK(picture_sum() == pictures[frame]);
    }
    CHECK(!dotclock_rewind_step(past));
    CHECK(state_sum() == states[0]);
    CHECK_EQ(dotclock_take_audio(gb, &samples), 0);
  }
}

TEST(playing_on_after_a_step_starts_a_new_past) {
  begin(scrolling_rom(), DOTCLOCK_MODEL_DMG, MEGABYTE);
  CHECK(!dotclock_rewind_step(past));
  play(10);
  for (int i = 0; i < 5; i++) CHECK(dotclock_rewind_step(past));
  uint8_t scroll = dotclock_peek(gb, REG_SCX);
  dotclock_set_buttons(gb, 0, DOTCLOCK_BUTTON_A);
  play(3);
  run_frames(gb, 4);
  static const int expected[] = {6, 4, 2, 0, -1};
  for (int i = 0; i < 5; i++) {
    CHECK(dotclock_rewind_step(past));
    CHECK_EQ(dotclock_peek(gb, REG_SCX), scroll + expected[i]);
  }
  dotclock_rewind_clear(past);
  CHECK_EQ(dotclock_rewind_ticks(past), 0);
  CHECK(!dotclock_rewind_step(past));
}

TEST(rewinding_goes_back_through_the_loading_of_a_state) {
  begin(scrolling_rom(), DOTCLOCK_MODEL_DMG, MEGABYTE);
  StateFile start = state_save(gb, 0);
  play(10);
  uint64_t before = state_sum();
  CHECK_OK(state_load(gb, start));
  free(start.bytes);
  play(1);
  CHECK(dotclock_rewind_step(past));
  CHECK(state_sum() == before);
}

// 2 KiB of VRAM change in each frame, which is fifteen times what this little ring earns.
TEST(a_busy_game_still_gets_sixty_seconds) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  uint32_t seed = 1;
  for (size_t at = 0x4000; at < 0x8000; at++) rom->bytes[at] = (uint8_t)test_random(&seed);
  EMIT(rom, WRITE(REG_IE, 1), WRITE(REG_IF, 0), HALT, 0x04, 0x78, 0xE6, 0x1F, 0xF6, 0x40,
       STORE(REG_HDMA1), WRITE(REG_HDMA3, 0), WRITE(REG_HDMA5, 0x7F), JP(0x155));
  begin(rom, DOTCLOCK_MODEL_CGB_E, 700000);
  dotclock_set_sample_rate(gb, 0);
  dotclock_set_drawing(gb, false);
  play(100 * 60);
  int64_t end = dotclock_ticks(gb), reach = dotclock_rewind_ticks(past);
  int steps = 0;
  while (dotclock_rewind_step(past)) steps++;
  CHECK_EQ(end - dotclock_ticks(gb), reach);
  CHECK(reach >= (int64_t)60 * dotclock_ticks_per_second(gb));
  CHECK(dotclock_ticks(gb) > (int64_t)60 * DOTCLOCK_TICKS_PER_FRAME); // the ring has wrapped
  CHECK(steps > 100);
}

TEST(too_little_memory_is_refused) {
  begin(scrolling_rom(), DOTCLOCK_MODEL_DMG, MEGABYTE);
  DotclockRewind *refused;
  CHECK_REFUSED(dotclock_rewind_create(gb, 50000, &refused), "rewind-too-small");
  CHECK(!refused);
}
