// However a machine is run, it comes to the same state, pixels and sound. Each test runs random
// programs on two machines, one plainly and one in its own way, and compares them as they go.
//
// DOTCLOCK_SEEDS=FIRST,COUNT tries other programs, or more.
#include <stdio.h>
#include <string.h>

#include "random_program.h"
#include "state_file.h"

enum { PROGRAMS = 32, STEPS = 24, SAMPLE_RATE = 48000, MAX_STEP_SAMPLES = 1 << 14 };
enum { PICTURE_BYTES = DOTCLOCK_WIDTH * DOTCLOCK_HEIGHT * 4 };

typedef struct {
  Dotclock *gb, *spare;
  uint32_t seed;
  int64_t frame_ends; // the sum of their times
  size_t sample_count;
  float samples[MAX_STEP_SAMPLES];
} Run;

typedef struct {
  bool reference, muted;
  unsigned parts;                   // of the state, that must agree
  void (*between_slices)(Run *run); // if it is run in slices
} Way;

static void collect_sound(Run *run) {
  const float *samples;
  size_t count = 2 * dotclock_take_audio(run->gb, &samples);
  CHECK(run->sample_count + count <= MAX_STEP_SAMPLES);
  memcpy(run->samples + run->sample_count, samples, count * sizeof *samples);
  run->sample_count += count;
}

static void run_until(Run *run, int64_t end, const Way *way) {
  run->sample_count = 0;
  for (int64_t left; (left = end - dotclock_ticks(run->gb)) > 0;) {
    uint32_t slice = (uint32_t)left;
    if (way->between_slices) {
      uint32_t longest = 4U << test_random(&run->seed) % 15;
      uint32_t ticks = 1 + test_random(&run->seed) % longest;
      if (ticks < slice) slice = ticks;
    }
    if (dotclock_run(run->gb, slice, DOTCLOCK_STOP_FRAME))
      run->frame_ends += dotclock_ticks(run->gb);
    if (way->between_slices) way->between_slices(run);
  }
  collect_sound(run);
}

// One that only unmaps itself, so that the program meets the machine as it powers on.
static void use_boot_rom(DotclockConfig *config) {
  static const uint8_t boot_rom[2304] = {[0xFC] = LD_A(1), 0xE0, 0x50};
  config->boot_rom = boot_rom;
  config->boot_rom_size = config->model >= DOTCLOCK_MODEL_CGB_C ? sizeof boot_rom : 256;
}

static void compare_runs(uint32_t seed, const Way *way) {
  static Run plain, other;
  RandomProgram program = random_program(seed);
  DotclockConfig config = {.model = program.model, .sample_rate = SAMPLE_RATE};
  if (seed % 5 == 4) use_boot_rom(&config);
  plain = (Run){.gb = rom_boot(program.rom, config)};
  config.reference = way->reference;
  if (way->muted) config.sample_rate = 0;
  other = (Run){rom_boot(program.rom, config), rom_boot(program.rom, config), .seed = seed};

  uint32_t timing = seed;
  int64_t end = (int64_t)2 * DOTCLOCK_TICKS_PER_FRAME;
  for (unsigned step = 0; step < STEPS; step++) {
    test_context("seed %u, step %u", seed, step);
    end += test_random(&timing) % DOTCLOCK_TICKS_PER_FRAME;
    dotclock_set_buttons(plain.gb, 0, random_buttons(seed, step));
    dotclock_set_buttons(other.gb, 0, random_buttons(seed, step));
    run_until(&plain, end, &(Way){0});
    run_until(&other, end, way);
    check_same_machine(other.gb, plain.gb, way->parts);
    CHECK_EQ(other.frame_ends, plain.frame_ends);
    if (way->parts & DOTCLOCK_STATE_PICTURE)
      CHECK_BYTES(dotclock_pixels(other.gb), dotclock_pixels(plain.gb), PICTURE_BYTES);
    if (way->muted) continue;
    CHECK_EQ(other.sample_count, plain.sample_count);
    CHECK_BYTES(other.samples, plain.samples, plain.sample_count * sizeof(float));
  }
  dotclock_destroy(plain.gb);
  dotclock_destroy(other.gb);
  dotclock_destroy(other.spare);
  free(program.rom);
}

// Each test has its own programs, unless they are asked for.
static void compare_programs(unsigned first, Way way) {
  unsigned count = PROGRAMS;
  const char *asked = getenv("DOTCLOCK_SEEDS");
  if (asked) CHECK_EQ(sscanf(asked, "%u,%u", &first, &count), 2);
  for (unsigned seed = first; seed < first + count; seed++) compare_runs(seed, &way);
}

TEST(the_reference_mode_agrees) {
  compare_programs(0, (Way){.reference = true, .parts = STATE_ALL_PARTS});
}

static void sometimes_take_sound(Run *run) {
  if (test_random(&run->seed) % 4 == 0) collect_sound(run);
}

TEST(slicing_a_run_changes_nothing) {
  compare_programs(1000, (Way){.parts = STATE_ALL_PARTS, .between_slices = sometimes_take_sound});
}

// The spare machine is somewhere else entirely, so that whatever a state lacks is wrong there.
static void move_to_spare_machine(Run *run) {
  if (test_random(&run->seed) % 4) return;
  collect_sound(run);
  StateFile state = state_save(run->gb, STATE_ALL_PARTS);
  Dotclock *left = run->gb;
  run->gb = run->spare;
  run->spare = left;
  CHECK_OK(state_load(run->gb, state));
  const float *stale;
  dotclock_take_audio(run->gb, &stale);
  dotclock_run(left, test_random(&run->seed) % 20000, 0);
  free(state.bytes);
}

TEST(saving_and_loading_changes_nothing) {
  compare_programs(2000, (Way){.parts = STATE_ALL_PARTS, .between_slices = move_to_spare_machine});
}

// Imports a program's BESS blocks at any moment. The machine must then agree with one in reference
// mode, and with one that got there through a state of our own.
static void compare_imports(uint32_t seed) {
  enum { IMPORTED, REFERENCE, RELOADED, MACHINES };
  RandomProgram program = random_program(seed);
  Dotclock *gb[MACHINES];
  for (unsigned i = 0; i < MACHINES; i++) {
    gb[i] = rom_boot(program.rom,
                     (DotclockConfig){.model = program.model, .reference = i == REFERENCE});
  }
  test_context("seed %u", seed);
  dotclock_run(gb[RELOADED], test_random(&seed) % (8 * DOTCLOCK_TICKS_PER_FRAME), 0);
  StateFile foreign = state_save(gb[RELOADED], DOTCLOCK_STATE_BESS);
  memset(foreign.bytes, 0, STATE_HEADER_SIZE);
  CHECK_OK(state_load(gb[IMPORTED], foreign));
  CHECK_OK(state_load(gb[REFERENCE], foreign));
  StateFile own = state_save(gb[IMPORTED], STATE_ALL_PARTS);
  CHECK_OK(state_load(gb[RELOADED], own));
  for (unsigned frame = 0; frame < 3; frame++) {
    for (unsigned i = 0; i < MACHINES; i++) dotclock_run_frame(gb[i]);
    for (unsigned i = REFERENCE; i < MACHINES; i++) {
      check_same_machine(gb[i], gb[IMPORTED], 0);
      CHECK_BYTES(dotclock_pixels(gb[i]), dotclock_pixels(gb[IMPORTED]), PICTURE_BYTES);
    }
  }
  for (unsigned i = 0; i < MACHINES; i++) dotclock_destroy(gb[i]);
  free(foreign.bytes);
  free(own.bytes);
  free(program.rom);
}

TEST(a_bess_import_agrees_with_the_reference_mode_and_with_our_own_loader) {
  for (uint32_t seed = 6000; seed < 6000 + PROGRAMS; seed++) compare_imports(seed);
}

static void sometimes_run_ahead(Run *run) {
  if (test_random(&run->seed) % 32 == 0) dotclock_run_ahead(run->gb, 1);
}

TEST(running_ahead_changes_only_the_picture) {
  compare_programs(3000, (Way){.parts = DOTCLOCK_STATE_SOUND | DOTCLOCK_STATE_BESS,
                               .between_slices = sometimes_run_ahead});
}

static void sometimes_forecast(Run *run) {
  enum { FRAMES = 1000 };
  static float forecast[2 * FRAMES];
  if (test_random(&run->seed) % 32) return;
  // Half of the time, sound is still waiting to be taken.
  if (test_random(&run->seed) % 2) collect_sound(run);
  const float *samples;
  CHECK_EQ(dotclock_forecast_audio(run->gb, FRAMES, &samples), FRAMES);
  memcpy(forecast, samples, sizeof forecast);

  StateFile state = state_save(run->gb, STATE_ALL_PARTS);
  CHECK_OK(state_load(run->spare, state));
  free(state.bytes);
  dotclock_take_audio(run->spare, &samples);
  dotclock_run(run->spare, 2 * DOTCLOCK_TICKS_PER_FRAME, 0);
  CHECK(dotclock_take_audio(run->spare, &samples) > FRAMES);
  CHECK_BYTES(forecast, samples, sizeof forecast);
}

TEST(a_forecast_is_the_sound_that_follows_and_changes_nothing) {
  compare_programs(5000, (Way){.parts = STATE_ALL_PARTS, .between_slices = sometimes_forecast});
}

static void switch_drawing(Run *run) {
  dotclock_set_drawing(run->gb, test_random(&run->seed) % 4 == 0);
}

TEST(a_machine_that_is_neither_heard_nor_seen_behaves_the_same) {
  compare_programs(
      4000, (Way){.muted = true, .parts = DOTCLOCK_STATE_BESS, .between_slices = switch_drawing});
}

// STOP switches speed with an interrupt pending, just as an HBlank DMA's mode 0 ends.
TEST(a_program_that_once_disagreed) {
  compare_runs(21493, &(Way){.reference = true, .parts = STATE_ALL_PARTS});
}
