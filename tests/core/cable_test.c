// Two machines on a cable, and facing each other with their infrared ports.
#include <string.h>

#include "rom.h"

enum { P1 = 0xFF00, SB = 0xFF01, SC = 0xFF02, IF = 0xFF0F, KEY1 = 0xFF4D, RP = 0xFF56 };
enum { IE = 0xFFFF, RECEIVED = 0xC000, MESSAGE = 0x4000, MESSAGE_SIZE = 24 };

#define LD_A_FROM_DE_AND_ADVANCE 0x1A, 0x13
#define STORE_AND_ADVANCE_HL 0x22
#define LD_DE(value) 0x11, WORD(value)
#define DELAY(loops) 0x06, (uint8_t)(loops), 0x05, 0x20, 0xFD // 4 M-cycles a loop

typedef struct {
  DotclockModel model;
  bool double_speed;
  uint8_t sc;
} Side;

typedef struct {
  Dotclock *gb[2];
  DotclockCable *cable;
} Pair;

static TestRom *new_program(Side side) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  if (side.double_speed) EMIT(rom, WRITE(KEY1, 1), STOP);
  return rom;
}

static Dotclock *boot(TestRom *rom, DotclockModel model, bool reference) {
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = model, .reference = reference});
  free(rom);
  return gb;
}

static Pair join(Dotclock *first, Dotclock *second) {
  Pair pair = {{first, second}, NULL};
  CHECK_OK(dotclock_cable_create(first, second, &pair.cable));
  return pair;
}

static void run_pair(Pair pair, int frames) {
  while (frames--) dotclock_cable_run_frame(pair.cable);
}

static void part(Pair pair) {
  dotclock_cable_destroy(pair.cable);
  dotclock_destroy(pair.gb[0]);
  dotclock_destroy(pair.gb[1]);
}

static void emit_wait_frames(TestRom *rom, int frames) {
  while (frames--) EMIT(rom, WAIT_UNTIL(0xFF44, 0xFF, 1), WAIT_UNTIL(0xFF44, 0xFF, 144));
}

static uint8_t message_byte(uint8_t sc, int index) { return (uint8_t)(index * 37 + sc * 101 + 5); }

// Sends a message byte after byte, and keeps what comes back. The side with the clock gives the
// other a few dozen M-cycles to reload, which any real skew between the two would use up.
static Dotclock *boot_talker(Side side) {
  TestRom *rom = new_program(side);
  bool drives = side.sc & 1;
  if (drives) emit_wait_frames(rom, 4);
  EMIT(rom, WRITE(IE, 8), LD_HL(RECEIVED), LD_DE(MESSAGE));
  for (int i = 0; i < MESSAGE_SIZE; i++) {
    rom->bytes[MESSAGE + i] = message_byte(side.sc, i);
    if (drives) EMIT(rom, DELAY(side.double_speed ? 12 : 3));
    EMIT(rom, WRITE(IF, 0), LD_A_FROM_DE_AND_ADVANCE, STORE(SB), WRITE(SC, side.sc), HALT, NOP);
    EMIT(rom, READ(SB), STORE_AND_ADVANCE_HL);
  }
  EMIT(rom, LOOP_FOREVER);
  return boot(rom, side.model, false);
}

static void check_conversation(Side first, Side second) {
  Pair pair = join(boot_talker(first), boot_talker(second));
  run_pair(pair, 10);
  for (int i = 0; i < MESSAGE_SIZE; i++) {
    CHECK_EQ(dotclock_peek(pair.gb[0], (uint16_t)(RECEIVED + i)), message_byte(second.sc, i));
    CHECK_EQ(dotclock_peek(pair.gb[1], (uint16_t)(RECEIVED + i)), message_byte(first.sc, i));
  }
  for (int end = 0; end < 2; end++) {
    const uint8_t *log = NULL;
    CHECK_EQ(dotclock_take_serial(pair.gb[end], &log), MESSAGE_SIZE);
    CHECK_EQ(log[1], message_byte(end ? second.sc : first.sc, 1));
  }
  part(pair);
}

TEST(bytes_cross_at_all_four_speeds_whichever_side_has_the_clock) {
  for (int speed = 0; speed < 4; speed++) {
    Side driver = {DOTCLOCK_MODEL_CGB_E, speed & 1, speed & 2 ? 0x83 : 0x81};
    Side listeners[] = {{DOTCLOCK_MODEL_DMG, false, 0x80},
                        {DOTCLOCK_MODEL_CGB_E, false, 0x80},
                        {DOTCLOCK_MODEL_CGB_E, true, 0x80}};
    for (int i = 0; i < 3; i++) {
      test_context("speed %d, listener %d", speed, i);
      check_conversation(driver, listeners[i]);
      check_conversation(listeners[i], driver);
    }
  }
}

TEST(every_model_talks_with_every_other) {
  for (DotclockModel a = DOTCLOCK_MODEL_DMG; a < DOTCLOCK_MODEL_COUNT; a++) {
    for (DotclockModel b = DOTCLOCK_MODEL_DMG; b < DOTCLOCK_MODEL_COUNT; b++) {
      test_context("models %d and %d", a, b);
      check_conversation((Side){a, false, 0x81}, (Side){b, false, 0x80});
    }
  }
}

static Dotclock *boot_sender(uint8_t sb, uint8_t sc) {
  TestRom *rom = rom_new((RomHeader){0});
  if (sc & 1) emit_wait_frames(rom, 1);
  EMIT(rom, WRITE(SB, sb), WRITE(SC, sc), LOOP_FOREVER);
  return boot(rom, DOTCLOCK_MODEL_DMG, false);
}

TEST(the_listener_sees_the_byte_arrive_bit_by_bit) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(SB, 0), WRITE(SC, 0x80));
  for (int bits = 1; bits <= 8; bits++) EMIT(rom, WAIT_UNTIL(SB, 0xFF, 0xB5 >> (8 - bits)));
  EMIT(rom, WRITE(SB, 0x77), LOOP_FOREVER);
  Pair pair = join(boot_sender(0xB5, 0x81), boot(rom, DOTCLOCK_MODEL_DMG, false));
  run_pair(pair, 4);
  CHECK_EQ(dotclock_peek(pair.gb[1], SB), 0x77);
  part(pair);
}

TEST(a_machine_that_has_not_started_a_transfer_takes_no_part) {
  Pair pair = join(boot_sender(0x12, 0x81), boot_sender(0x34, 0x00));
  run_pair(pair, 4);
  CHECK_EQ(dotclock_peek(pair.gb[0], SB), 0xFF);
  CHECK_EQ(dotclock_peek(pair.gb[1], SB), 0x34);
  CHECK_EQ(dotclock_peek(pair.gb[1], IF) & 8, 0);
  part(pair);
}

TEST(the_pair_keeps_real_time_when_one_crystal_is_faster) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, HALT, LOOP_FOREVER);
  Pair pair = join(boot_sender(0, 0), boot(rom, DOTCLOCK_MODEL_SGB, false));
  run_pair(pair, 1);
  int64_t start[2] = {dotclock_ticks(pair.gb[0]), dotclock_ticks(pair.gb[1])};
  run_pair(pair, 20);
  int64_t expected = (dotclock_ticks(pair.gb[0]) - start[0]) *
                     dotclock_ticks_per_second(pair.gb[1]) / dotclock_ticks_per_second(pair.gb[0]);
  CHECK(llabs(dotclock_ticks(pair.gb[1]) - start[1] - expected) < 400);
  part(pair);
}

// Sends its buttons for ever, and folds what it receives and when into C.
static Dotclock *boot_player(uint8_t sc, bool reference) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  EMIT(rom, WRITE(P1, 0x10), READ(P1), STORE(SB), WRITE(SC, sc), WAIT_UNTIL(SC, 0x80, 0));
  EMIT(rom, READ(SB), 0x81, 0x07, 0x4F);     // add c, rlca, ld c,a
  EMIT(rom, READ(0xFF04), 0x81, 0x07, 0x4F); // the same with DIV
  EMIT(rom, DELAY(sc & 1 ? 20 : 1), JP(0x150));
  return boot(rom, DOTCLOCK_MODEL_CGB_E, reference);
}

static uint64_t play(uint32_t seed, uint8_t sc, bool reference) {
  Pair pair = join(boot_player(sc, reference), boot_player(0x80, reference));
  uint64_t history = 0;
  for (int frame = 0; frame < 12; frame++) {
    for (int i = 0; i < 2; i++) dotclock_set_buttons(pair.gb[i], 0, test_random(&seed) & 15);
    run_pair(pair, 1);
    for (int i = 0; i < 2; i++) {
      DotclockRegisters registers;
      dotclock_registers(pair.gb[i], &registers);
      history = (history * 31 + registers.c) * 31 + (uint64_t)dotclock_ticks(pair.gb[i]);
    }
  }
  part(pair);
  return history;
}

TEST(the_pair_depends_on_its_two_input_streams_alone) {
  for (uint8_t sc = 0x81; sc <= 0x83; sc += 2) {
    uint64_t history = play(1, sc, false);
    CHECK_EQ(play(1, sc, false), history);
    CHECK_EQ(play(1, sc, true), history);
    CHECK(play(2, sc, false) != history);
  }
}

TEST(machines_in_the_same_phase_are_moved_apart_when_plugged_in_or_reset) {
  enum { SIX_LINES = 6 * 912, TWENTY_LINES = 20 * 912 };
  Pair pair = join(boot_sender(0, 0), boot_sender(0, 0));
  for (int round = 0; round < 2; round++) {
    int64_t before = dotclock_ticks(pair.gb[1]) - dotclock_ticks(pair.gb[0]);
    run_pair(pair, 3);
    int64_t head_start = dotclock_ticks(pair.gb[1]) - dotclock_ticks(pair.gb[0]) - before;
    CHECK(head_start > SIX_LINES && head_start < TWENTY_LINES);
    for (int i = 0; i < 2; i++) dotclock_reset(pair.gb[i]);
  }
  part(pair);
}

TEST(a_pair_goes_on_the_same_from_its_state_even_in_mid_byte) {
  enum { ROOM = 1 << 18 };
  static uint8_t before[ROOM], after[ROOM], again[ROOM];
  const DotclockSaveOptions bare = {0};
  for (uint8_t sc = 0x81; sc <= 0x83; sc += 2) {
    Pair pair = join(boot_player(sc, false), boot_player(0x80, false));
    Pair copy = join(boot_player(sc, false), boot_player(0x80, false));
    for (int frame = 0; frame < 12; frame++) {
      size_t size = dotclock_cable_save_state(pair.cable, bare, before, ROOM);
      CHECK_EQ(dotclock_cable_save_state(pair.cable, bare, NULL, 0), size);
      run_pair(copy, frame % 3);
      CHECK_OK(dotclock_cable_load_state(copy.cable, before, size));
      run_pair(pair, 1);
      run_pair(copy, 1);
      dotclock_cable_save_state(pair.cable, bare, after, ROOM);
      dotclock_cable_save_state(copy.cable, bare, again, ROOM);
      CHECK(memcmp(after, again, size) == 0);
    }
    part(pair);
    part(copy);
  }
}

TEST(a_port_takes_one_plug) {
  Pair pair = join(boot_sender(0, 0), boot_sender(0, 0));
  Dotclock *third = boot_sender(0, 0);
  DotclockCable *cable = NULL;
  DotclockPrinter *printer = NULL;
  CHECK_REFUSED(dotclock_cable_create(third, third, &cable), "link-same-machine");
  CHECK_REFUSED(dotclock_cable_create(third, pair.gb[1], &cable), "link-port-in-use");
  CHECK_REFUSED(dotclock_printer_create(pair.gb[0], &printer), "link-port-in-use");
  dotclock_cable_destroy(pair.cable);
  part(join(third, pair.gb[1]));
  dotclock_destroy(pair.gb[0]);
}

TEST(a_machine_plays_on_when_the_other_is_destroyed) {
  Pair pair = join(boot_sender(0x34, 0x80), boot_sender(0x12, 0x81));
  dotclock_destroy(pair.gb[0]);
  run_pair(pair, 4);
  CHECK_EQ(dotclock_peek(pair.gb[1], SB), 0xFF);
  dotclock_destroy(pair.gb[1]);
  run_pair(pair, 1);
  dotclock_cable_destroy(pair.cable);
}

TEST(the_cable_stays_in_through_a_reset) {
  Pair pair = join(boot_sender(0x12, 0x81), boot_sender(0x34, 0x80));
  run_pair(pair, 4);
  dotclock_reset(pair.gb[0]);
  dotclock_reset(pair.gb[1]);
  run_pair(pair, 4);
  CHECK_EQ(dotclock_peek(pair.gb[0], SB), 0x34);
  CHECK_EQ(dotclock_peek(pair.gb[1], SB), 0x12);
  part(pair);
}

// An infrared port: the Color's own, or a cartridge's.
typedef struct {
  DotclockModel model;
  uint8_t cartridge;
  uint16_t address;
  uint8_t led_off, sensor, light;
} Eye;

static const Eye EYES[] = {
    {DOTCLOCK_MODEL_CGB_E, 0x00, RP, 0xC0, 2, 0},
    {DOTCLOCK_MODEL_DMG, 0xFF, 0xA000, 0, 1, 1}, // HuC1
    {DOTCLOCK_MODEL_DMG, 0xFE, 0xA000, 0, 1, 1}, // HuC3
};

static TestRom *new_eye_program(Eye eye) {
  uint8_t ram_size = eye.cartridge ? 2 : 0;
  TestRom *rom = rom_new((RomHeader){.color = true, .type = eye.cartridge, .ram_size = ram_size});
  EMIT(rom, WRITE(0x0000, 0x0E), WRITE(eye.address, eye.led_off));
  return rom;
}

enum { PULSES = 6, PULSE_STEP_CYCLES = 22, MEASURING_LOOP_CYCLES = 11 };

// Pulses of 22, 44, 66... M-cycles: the shortest is under a third of the cable's usual turn.
static Dotclock *boot_flasher(Eye eye) {
  TestRom *rom = new_eye_program(eye);
  emit_wait_frames(rom, 1);
  for (size_t pulse = 1; pulse <= PULSES; pulse++) {
    EMIT(rom, WRITE(eye.address, eye.led_off | 1));
    rom->at += pulse * PULSE_STEP_CYCLES - 6;
    EMIT(rom, WRITE(eye.address, eye.led_off), DELAY(10));
  }
  EMIT(rom, LOOP_FOREVER);
  return boot(rom, eye.model, false);
}

// Keeps the length of each pulse, in loops.
static Dotclock *boot_watcher(Eye eye) {
  TestRom *rom = new_eye_program(eye);
  EMIT(rom, LD_HL(RECEIVED));
  for (int pulse = 0; pulse < PULSES; pulse++) {
    EMIT(rom, 0x0E, 0, WAIT_UNTIL(eye.address, eye.sensor, eye.light));   // ld c,0
    EMIT(rom, 0x0C, READ(eye.address), 0xE6, eye.sensor, NOP);            // inc c, and
    EMIT(rom, eye.light ? 0x20 : 0x28, 0xF7, 0x79, STORE_AND_ADVANCE_HL); // jr, ld a,c
  }
  EMIT(rom, LOOP_FOREVER);
  return boot(rom, eye.model, false);
}

TEST(pulses_of_light_keep_their_length_between_any_two_ports) {
  for (int combination = 0; combination < 18; combination++) {
    int watcher = combination % 2;
    Dotclock *gb[2];
    gb[watcher] = boot_watcher(EYES[combination / 2 % 3]);
    gb[1 - watcher] = boot_flasher(EYES[combination / 6]);
    Pair pair = join(gb[0], gb[1]);
    run_pair(pair, 4);
    for (int pulse = 0; pulse < PULSES; pulse++) {
      int loops = dotclock_peek(gb[watcher], (uint16_t)(RECEIVED + pulse));
      test_context("combination %d, pulse %d took %d loops", combination, pulse, loops);
      CHECK(abs(loops - (pulse + 1) * PULSE_STEP_CYCLES / MEASURING_LOOP_CYCLES) <= 1);
    }
    part(pair);
  }
}

TEST(the_color_s_sensor_needs_enabling_and_adapts_to_steady_light) {
  TestRom *lamp = new_eye_program(EYES[0]);
  EMIT(lamp, WRITE(RP, 1), LOOP_FOREVER);
  TestRom *rom = rom_new((RomHeader){.color = true});
  EMIT(rom, DELAY(50), LD_HL(RECEIVED), READ(RP), STORE_AND_ADVANCE_HL);
  EMIT(rom, WRITE(RP, 0xC0), READ(RP), STORE_AND_ADVANCE_HL);
  EMIT(rom, DELAY(0), DELAY(0), DELAY(0), DELAY(0), READ(RP), STORE_AND_ADVANCE_HL, LOOP_FOREVER);
  Pair pair = join(boot(lamp, DOTCLOCK_MODEL_CGB_E, false), boot(rom, DOTCLOCK_MODEL_CGB_E, false));
  run_pair(pair, 3);
  CHECK_EQ(dotclock_peek(pair.gb[1], RECEIVED), 0x3E);
  CHECK_EQ(dotclock_peek(pair.gb[1], RECEIVED + 1), 0xFC);
  CHECK_EQ(dotclock_peek(pair.gb[1], RECEIVED + 2), 0xFE);
  part(pair);
}
