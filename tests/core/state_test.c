// The state format: what it keeps, what it refuses, and how it outlives changes.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "random_program.h"
#include "state/checksum.h"
#include "state_file.h"

enum { PICTURE_BYTES = DOTCLOCK_WIDTH * DOTCLOCK_HEIGHT * 4, FORMAT_AT = 20, VERSION_AT = 4 };

// Two machines that ran alike, and a state from earlier. Only `gb` is ever given a state.
static Dotclock *gb, *twin;
static TestRom *rom;
static StateFile state;

static void begin_with(TestRom *cartridge, DotclockModel model, unsigned parts) {
  dotclock_destroy(gb);
  dotclock_destroy(twin);
  free(rom);
  free(state.bytes);
  rom = cartridge;
  gb = rom_boot(rom, (DotclockConfig){.model = model, .sample_rate = 48000});
  twin = rom_boot(rom, (DotclockConfig){.model = model, .sample_rate = 48000});
  run_frames(gb, 3);
  state = state_save(gb, parts);
  run_frames(gb, 2);
  run_frames(twin, 5);
}

// Counts frames in cartridge RAM, the palette and the serial port, over a steady tone.
static TestRom *counting_rom(RomHeader header) {
  header.ram_size = 2;
  TestRom *counting = rom_new(header);
  EMIT(counting, WRITE(0x0000, 0x0A), WRITE(0xA000, 0), WRITE(0xFF12, 0xF0), WRITE(0xFF14, 0x87));
  size_t loop = counting->at;
  EMIT(counting, WAIT_UNTIL(REG_LY, 0xFF, 145), WAIT_UNTIL(REG_LY, 0xFF, 146), LD_HL(0xA000), 0x34,
       0x7E, STORE(REG_BGP), STORE(REG_SB), WRITE(REG_SC, 0x81), JP(loop));
  return counting;
}

static void begin(unsigned parts) {
  begin_with(counting_rom((RomHeader){.type = 0x10}), DOTCLOCK_MODEL_DMG, parts);
}

// Nothing that a host can see tells the two machines apart.
static void check_untouched(void) {
  check_same_machine(gb, twin, STATE_ALL_PARTS);
  CHECK_EQ(dotclock_save_revision(gb), dotclock_save_revision(twin));
  const float *sound, *twin_sound;
  size_t frames = dotclock_take_audio(twin, &twin_sound);
  CHECK_EQ(dotclock_take_audio(gb, &sound), frames);
  CHECK_BYTES(sound, twin_sound, frames * 2 * sizeof *sound);
  const uint8_t *sent, *twin_sent;
  size_t size = dotclock_take_serial(twin, &twin_sent);
  CHECK_EQ(dotclock_take_serial(gb, &sent), size);
  CHECK_BYTES(sent, twin_sent, size);
}

static void check_refused(const char *code) {
  CHECK_REFUSED(state_load(gb, state), code);
  check_untouched();
}

static void check_loads_as_frame_3(void) {
  CHECK_OK(state_load(gb, state));
  Dotclock *fresh = rom_boot(rom, (DotclockConfig){.model = dotclock_model(gb)});
  run_frames(fresh, 3);
  check_same_machine(gb, fresh, 0);
  dotclock_destroy(fresh);
}

static void append_section(const char *tag) {
  uint8_t section[STATE_SECTION_HEADER_SIZE + 3] = {[VERSION_AT] = 1, [8] = 3};
  memcpy(section, tag, 4);
  state_splice(&state, state_find(state, "PPU "), 0, section, sizeof section);
  state_seal(state);
}

static void resize_section(const char *tag, int change) {
  static const uint8_t extra[4] = {1, 2, 3, 4};
  size_t at = state_find(state, tag), size = get_le32(state.bytes + at + 8);
  size_t end = at + STATE_SECTION_HEADER_SIZE + size;
  put_le32(state.bytes + at + 8, (uint32_t)(size + change));
  if (change > 0)
    state_splice(&state, end, 0, extra, change);
  else
    state_splice(&state, end + change, -change, NULL, 0);
  state_seal(state);
}

TEST(the_checksum_is_xxh64) {
  static const char text[] = "Nobody inspects the spammish repetition";
  CHECK(state_checksum((const uint8_t *)"", 0) == 0xEF46DB3751D8E999);
  CHECK(state_checksum((const uint8_t *)"abc", 3) == 0x44BC2CF5AD770999);
  CHECK(state_checksum((const uint8_t *)text, sizeof text - 1) == 0xFBCEA83C8A378BF1);
}

TEST(a_state_is_written_only_as_far_as_it_fits) {
  begin(STATE_ALL_PARTS);
  DotclockSaveOptions options = {.parts = STATE_ALL_PARTS};
  for (size_t capacity = 1; capacity < state.size; capacity += 1 + capacity / 8) {
    uint8_t *out = malloc(capacity);
    CHECK_EQ(dotclock_save_state(gb, options, out, capacity), state.size);
    free(out);
  }
  check_untouched();
}

TEST(the_picture_comes_back_at_once_on_every_model) {
  static uint8_t picture[PICTURE_BYTES];
  for (uint32_t seed = 0; seed < 8; seed++) {
    RandomProgram program = random_program(seed);
    begin_with(program.rom, program.model, 0);
    run_frames(twin, 3);
    memcpy(picture, dotclock_pixels(gb), sizeof picture);
    StateFile without = state_save(twin, 0), with = state_save(twin, DOTCLOCK_STATE_PICTURE);
    CHECK_OK(state_load(gb, without));
    CHECK_BYTES(dotclock_pixels(gb), picture, sizeof picture);
    CHECK_OK(state_load(gb, with));
    CHECK_BYTES(dotclock_pixels(gb), dotclock_pixels(twin), sizeof picture);
    free(without.bytes);
    free(with.bytes);
  }
}

TEST(a_change_to_any_byte_is_refused) {
  begin(STATE_ALL_PARTS);
  for (size_t at = 0; at < state.size; at += at < 200 || at + 500 > state.size ? 1 : 61) {
    test_context("byte %zu", at);
    state.bytes[at] ^= 1 << at % 8;
    CHECK(state_load(gb, state));
    state.bytes[at] ^= 1 << at % 8;
  }
  state.bytes[5000]++;
  check_refused("state-damaged");
}

TEST(a_state_that_was_cut_off_says_so) {
  begin(STATE_ALL_PARTS);
  for (state.size--; state.size >= 8; state.size = state.size * 3 / 4)
    check_refused("state-truncated");
  state.size = 0;
  check_refused("state-unknown");
}

TEST(other_files_are_refused_by_kind) {
  begin(0);
  CHECK_REFUSED(dotclock_load_state(gb, rom->bytes, rom->size, 0), "state-unknown");
  CHECK_REFUSED(dotclock_load_state(gb, rom->bytes, DOTCLOCK_STATE_MAX_SIZE + 1, 0),
                "state-too-large");
  check_untouched();
}

static const char *refusal_by(TestRom *cartridge, DotclockModel model, const char *code) {
  Dotclock *other = rom_boot(cartridge, (DotclockConfig){.model = model});
  const DotclockError *error = state_load(other, state);
  CHECK_REFUSED(error, code);
  dotclock_destroy(other);
  free(cartridge);
  return error->message;
}

TEST(a_state_is_tied_to_its_game_and_model) {
  begin(STATE_ALL_PARTS);
  TestRom *other = counting_rom((RomHeader){.type = 0x10, .title = "OTHER"});
  CHECK(strstr(refusal_by(other, DOTCLOCK_MODEL_DMG, "state-wrong-rom"), "another game"));
  other = counting_rom((RomHeader){.type = 0x10});
  other->bytes[0x7FFF] = 1;
  CHECK(strstr(refusal_by(other, DOTCLOCK_MODEL_DMG, "state-wrong-rom"), "different version"));
  other = counting_rom((RomHeader){.type = 0x10});
  CHECK(strstr(refusal_by(other, DOTCLOCK_MODEL_MGB, "state-wrong-model"), "(dmg)"));
  DotclockModel model;
  CHECK_OK(dotclock_state_model(state.bytes, state.size, &model));
  CHECK_EQ(model, DOTCLOCK_MODEL_DMG);
}

TEST(a_state_from_inside_a_boot_rom_needs_one) {
  static const uint8_t boot_rom[256] = {LOOP_FOREVER};
  begin(0);
  DotclockConfig config = {.model = DOTCLOCK_MODEL_DMG, .boot_rom = boot_rom, .boot_rom_size = 256};
  Dotclock *booting = rom_boot(rom, config);
  StateFile inside = state_save(booting, DOTCLOCK_STATE_BESS);
  for (int as_bess = 0; as_bess < 2; as_bess++) {
    if (as_bess) memset(inside.bytes, 0, STATE_HEADER_SIZE);
    CHECK_REFUSED(state_load(gb, inside), "state-needs-boot-rom");
    check_untouched();
    CHECK_OK(state_load(booting, state));
    CHECK_EQ(dotclock_peek(booting, 0), rom->bytes[0]);
    CHECK_OK(state_load(booting, inside));
    CHECK_EQ(dotclock_peek(booting, 0), boot_rom[0]);
  }
  free(inside.bytes);
  dotclock_destroy(booting);
}

TEST(a_bad_value_in_a_late_section_undoes_the_earlier_ones) {
  begin(STATE_ALL_PARTS);
  state.bytes[state_find(state, "SER ") + STATE_SECTION_HEADER_SIZE + 2] = 0xFF;
  state_seal(state);
  check_refused("state-invalid");
  run_frames(gb, 2);
  run_frames(twin, 2);
  check_untouched();
}

TEST(a_missing_repeated_or_overlong_section_is_damage) {
  begin(0);
  state.bytes[state_find(state, "TIMR")] = 't';
  state_seal(state);
  check_refused("state-damaged");
  begin(0);
  append_section("TIMR");
  check_refused("state-damaged");
  begin(0);
  put_le32(state.bytes + state_find(state, "APU ") + 8, UINT32_MAX);
  state_seal(state);
  check_refused("state-damaged");
}

TEST(a_later_version_may_add_fields_and_optional_sections) {
  begin(DOTCLOCK_STATE_PICTURE);
  resize_section("TIMR", 4);
  append_section("note");
  state.bytes[state_find(state, "pict") + VERSION_AT] = 2;
  state_seal(state);
  check_loads_as_frame_3();
}

TEST(fields_that_an_older_state_lacks_are_zero) {
  begin(0);
  size_t at = state_find(state, "TIMR");
  // The section ends with TAC.
  state.bytes[at + STATE_SECTION_HEADER_SIZE + get_le32(state.bytes + at + 8) - 1] = 5;
  state_seal(state);
  CHECK_OK(state_load(gb, state));
  CHECK_EQ(dotclock_peek(gb, REG_TAC), 0xFD);
  resize_section("TIMR", -1);
  check_loads_as_frame_3();
}

TEST(a_section_may_not_end_inside_a_field) {
  begin(0);
  resize_section("RAM ", -1);
  check_refused("state-invalid");
}

TEST(what_cannot_be_understood_is_refused_as_too_new) {
  begin(0);
  append_section("NEW ");
  check_refused("state-too-new");
  begin(0);
  state.bytes[state_find(state, "PPU ") + VERSION_AT + 1] = 1;
  state_seal(state);
  check_refused("state-too-new");
  begin(0);
  state.bytes[FORMAT_AT]++;
  state_seal(state);
  check_refused("state-too-new");
}

TEST(a_state_that_is_too_new_loads_by_its_bess_blocks) {
  begin(DOTCLOCK_STATE_BESS);
  uint8_t count = dotclock_peek(gb, 0xA000);
  state.bytes[FORMAT_AT]++;
  state_seal(state);
  CHECK_OK(state_load(gb, state));
  CHECK_EQ(dotclock_peek(gb, 0xA000), count - 2);
}

TEST(battery_ram_can_be_kept_and_plain_ram_cannot) {
  for (int battery = 0; battery < 2; battery++) {
    begin_with(counting_rom((RomHeader){.type = 0x1A + battery}), DOTCLOCK_MODEL_DMG, 0);
    uint8_t count = dotclock_peek(gb, 0xA000);
    uint32_t revision = dotclock_save_revision(gb);
    CHECK_OK(dotclock_load_state(gb, state.bytes, state.size, DOTCLOCK_LOAD_KEEP_BATTERY));
    CHECK_EQ(dotclock_peek(gb, 0xA000), battery ? count : count - 2);
    CHECK_EQ(dotclock_peek(gb, REG_BGP), count - 2);
    CHECK_EQ(dotclock_save_revision(gb), revision);
  }
}

TEST(loading_other_battery_ram_counts_as_a_change_to_the_save) {
  begin(0);
  uint32_t revision = dotclock_save_revision(gb);
  check_loads_as_frame_3();
  CHECK(dotclock_save_revision(gb) != revision);
}

TEST(running_ahead_shows_the_future_and_changes_nothing_else) {
  static uint8_t ahead[PICTURE_BYTES];
  for (unsigned frames = 1; frames <= 3; frames++) {
    begin(0);
    dotclock_run_ahead(gb, frames);
    memcpy(ahead, dotclock_pixels(gb), sizeof ahead);
    CHECK(memcmp(ahead, dotclock_pixels(twin), sizeof ahead) != 0);
    run_frames(gb, (int)frames);
    run_frames(twin, (int)frames);
    CHECK_BYTES(ahead, dotclock_pixels(twin), sizeof ahead);
    check_untouched();
  }
}

TEST(a_forecast_too_long_for_the_sound_buffer_is_cut_short) {
  begin(0);
  const float *samples;
  size_t frames = dotclock_forecast_audio(gb, SIZE_MAX, &samples);
  CHECK(frames > DOTCLOCK_AUDIO_CAPACITY / 2 && frames < DOTCLOCK_AUDIO_CAPACITY);
  check_untouched();
  dotclock_set_sample_rate(gb, 0);
  CHECK_EQ(dotclock_forecast_audio(gb, 100, &samples), 0);
}

static void count_event(void *count, const DotclockTraceEvent *event) {
  (void)event;
  ++*(int *)count;
}

TEST(a_tracer_is_not_told_of_the_future) {
  begin(0);
  int events = 0;
  const float *samples;
  dotclock_trace(gb, ~0U, count_event, &events);
  events = 0;
  dotclock_run_ahead(gb, 1);
  dotclock_forecast_audio(gb, 800, &samples);
  CHECK_EQ(events, 0);
  run_frames(gb, 1);
  CHECK(events > 0);
}
