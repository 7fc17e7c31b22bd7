// Random writes to the APU give the same reads, state and samples however the machine is run.
#include "apu_bench.h"

enum { ROUNDS = 48, ACCESSES = 400, STATE_SIZE = 512 };

typedef enum { PLAIN, REFERENCE, SLICED, RELOADED, MUTED } Manner;

typedef struct {
  uint32_t reads, samples; // hashes
  uint64_t frames, loud_samples;
  uint8_t state[STATE_SIZE];
} Outcome;

static uint32_t mix(uint32_t hash, uint32_t value) { return (hash ^ value) * 16777619U; }

static void take_audio(Dotclock *gb, Outcome *outcome) {
  const float *samples;
  size_t frames = dotclock_take_audio(gb, &samples);
  outcome->frames += frames;
  for (size_t i = 0; i < 2 * frames; i++) {
    CHECK(samples[i] >= -1 && samples[i] <= 1);
    outcome->samples = mix(outcome->samples, (uint32_t)(int32_t)(samples[i] * 0x1p24F));
    outcome->loud_samples += samples[i] > 0.01F;
  }
}

// Mostly the values that make channels play, and play fast.
static void access_at_random(Dotclock *gb, uint32_t *seed, Outcome *outcome) {
  static const uint16_t LIKELY[][3] = {
      {NR14, 0x87, 0x40}, {NR24, 0x86, 0x41}, {NR34, 0x87, 0x40}, {NR44, 0x80, 0x40},
      {NR13, 0xE0, 0x1F}, {NR23, 0xF0, 0x0F}, {NR33, 0xE0, 0x1F}, {NR43, 0x00, 0x1B},
      {NR12, 0x80, 0x79}, {NR22, 0x80, 0x79}, {NR30, 0x80, 0x00}, {NR42, 0x80, 0x79},
      {NR10, 0x1C, 0x03}, {NR32, 0x20, 0x40}, {NR51, 0x99, 0x66}, {NR52, 0x80, 0x00}};
  static const uint16_t READS[] = {NR52, PCM12, PCM34, WAVE_RAM};
  uint32_t kind = test_random(seed) % 128;
  uint32_t pick = test_random(seed) >> 8;
  uint8_t value = (uint8_t)(test_random(seed) >> 8);
  const uint16_t *likely = LIKELY[pick % 16];
  if (kind < 70)
    io_write(gb, likely[0], (uint8_t)(likely[1] | (value & likely[2])));
  else if (kind < 110)
    io_write(gb, NR10 + pick % 0x30, value);
  else if (kind < 124)
    outcome->reads = mix(outcome->reads, io_read(gb, READS[pick % 4]));
  else if (kind < 127)
    io_write(gb, DIV, 0);
  else if (gb->quirks->color)
    bench_switch_speed(gb);
}

// Moves the APU, through a state, to a machine that has been playing something else.
static Dotclock *reload(Dotclock *gb, DotclockConfig config, Outcome *outcome) {
  uint8_t state[STATE_SIZE];
  StateStream saving = stream_to_save(state, sizeof state, 1);
  apu_serialize(gb, &saving);
  apu_serialize_output(gb, &saving);
  CHECK(saving.position <= sizeof state);
  take_audio(gb, outcome);

  Dotclock *next = bench_new(config);
  SET(next, NR42, 0xF0, NR44, 0x80);
  pass_cycles(next, 99);
  take_audio(next, &(Outcome){0});
  next->now = gb->now;
  next->timer = gb->timer;
  next->double_speed = gb->double_speed;
  StateStream loading = stream_to_load(state, saving.position, 1);
  apu_serialize(next, &loading);
  apu_serialize_output(next, &loading);
  CHECK(!loading.refused);
  dotclock_destroy(gb);
  return next;
}

static Outcome play(uint32_t round, Manner manner) {
  static const uint32_t RATES[] = {48000, 44100, 192000, 8000, 47999};
  DotclockConfig config = {.model = DOTCLOCK_MODEL_DMG + round % (DOTCLOCK_MODEL_COUNT - 1),
                           .sample_rate = manner == MUTED ? 0 : RATES[round % 5],
                           .reference = manner == REFERENCE};
  Dotclock *gb = bench_new(config);
  Outcome outcome = {0};
  uint32_t seed = round + 1;
  for (int access = 0; access < ACCESSES; access++) {
    uint32_t longest = 2U << (test_random(&seed) >> 8) % 12;
    int cycles = 1 + (int)((test_random(&seed) >> 8) % longest);
    pass_cycles(gb, cycles / 3);
    if (manner == SLICED) take_audio(gb, &outcome);
    if (manner == RELOADED && access % 16 == 0) gb = reload(gb, config, &outcome);
    pass_cycles(gb, cycles - cycles / 3);
    access_at_random(gb, &seed, &outcome);
    if (access % 32 == 0) take_audio(gb, &outcome);
  }
  take_audio(gb, &outcome);
  StateStream stream = stream_to_save(outcome.state, sizeof outcome.state, 1);
  apu_serialize(gb, &stream);
  dotclock_destroy(gb);
  return outcome;
}

static void check_like_plain(Manner manner) {
  uint64_t frames = 0;
  uint64_t loud_samples = 0;
  for (uint32_t round = 0; round < ROUNDS; round++) {
    test_context("round %u", round);
    Outcome plain = play(round, PLAIN);
    Outcome other = play(round, manner);
    CHECK_EQ(other.reads, plain.reads);
    CHECK_BYTES(other.state, plain.state, STATE_SIZE);
    CHECK_EQ(other.frames, manner == MUTED ? 0 : plain.frames);
    if (manner != MUTED) CHECK_EQ(other.samples, plain.samples);
    frames += plain.frames;
    loud_samples += plain.loud_samples;
  }
  CHECK(loud_samples > frames / 4);
}

TEST(stepping_every_clock_changes_nothing) { check_like_plain(REFERENCE); }
TEST(slicing_a_run_changes_nothing) { check_like_plain(SLICED); }
TEST(saving_and_loading_changes_nothing) { check_like_plain(RELOADED); }
TEST(making_no_sound_changes_nothing_else) { check_like_plain(MUTED); }

TEST(a_damaged_state_is_refused_or_runs) {
  Outcome whole = play(0, PLAIN);
  uint32_t seed = 1;
  int refused = 0;
  enum { TRIES = 1000 };
  for (int try = 0; try < TRIES; try++) {
    Dotclock *gb = bench_new((DotclockConfig){.sample_rate = 48000});
    uint8_t state[STATE_SIZE];
    for (size_t i = 0; i < STATE_SIZE; i++) {
      uint32_t random = test_random(&seed) >> 8;
      state[i] = random % 32 ? whole.state[i] : (uint8_t)(random >> 4) >> (random >> 12) % 8;
    }
    StateStream stream = stream_to_load(state, sizeof state, 1);
    apu_serialize(gb, &stream);
    refused += stream.refused;
    for (int access = 0; access < 8 && !stream.refused; access++) {
      pass_cycles(gb, 600);
      take_audio(gb, &(Outcome){0});
      access_at_random(gb, &seed, &(Outcome){0});
    }
    dotclock_destroy(gb);
  }
  CHECK(refused > TRIES / 20 && refused < TRIES - TRIES / 20);
}
