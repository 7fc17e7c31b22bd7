// The APU as a program sees it. Expected values are those that the named hardware tests measured.
#include "apu_bench.h"

enum { EVENT = 2048 }; // M-cycles between two events of DIV-APU

static Dotclock *on(DotclockModel model) { return bench_new((DotclockConfig){.model = model}); }
static Dotclock *color(void) { return on(DOTCLOCK_MODEL_CGB_E); }
static unsigned playing(Dotclock *gb) { return io_read(gb, NR52) & 15; }

static void fill_wave_ram(Dotclock *gb) {
  for (int i = 0; i < 16; i++) io_write(gb, WAVE_RAM + i, (uint8_t)(i << 4 | (15 - i)));
}

TEST(the_boot_rom_leaves_channel_1_on_except_on_a_super_game_boy) {
  TestRom *rom = rom_new((RomHeader){0});
  for (DotclockModel model = DOTCLOCK_MODEL_DMG; model < DOTCLOCK_MODEL_COUNT; model++) {
    test_context("model %d", model);
    Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = model});
    CHECK_EQ(dotclock_peek(gb, NR52), gb->quirks->super ? 0xF0 : 0xF1);
    CHECK_EQ(dotclock_peek(gb, NR11), 0xBF);
    CHECK_EQ(dotclock_peek(gb, NR12), 0xF3);
    CHECK_EQ(dotclock_peek(gb, NR51), 0xF3);
    CHECK_EQ(dotclock_peek(gb, PCM12), gb->quirks->color ? 0 : 0xFF);
    dotclock_destroy(gb);
  }
  free(rom);
}

TEST(switching_off_clears_the_registers_and_locks_them_but_keeps_wave_ram) {
  static const uint8_t CLEARED[] = {0x80, 0x3F, 0x00, 0xFF, 0xBF, 0xFF, 0x3F, 0x00,
                                    0xFF, 0xBF, 0x7F, 0xFF, 0x9F, 0xFF, 0xBF, 0xFF,
                                    0xFF, 0x00, 0x00, 0xBF, 0x00, 0x00, 0x70, 0xFF};
  Dotclock *gb = color();
  fill_wave_ram(gb);
  for (int address = NR10; address < NR52; address++) io_write(gb, address, 0xFF);
  for (int address = NR10; address <= NR52; address++) CHECK_EQ(io_read(gb, address), 0xFF);
  SET(gb, NR52, 0);
  for (int address = NR10; address < NR52; address++) io_write(gb, address, 0xFF);
  for (size_t i = 0; i < sizeof CLEARED; i++) CHECK_EQ(io_read(gb, NR10 + i), CLEARED[i]);
  CHECK_EQ(io_read(gb, WAVE_RAM + 3), 0x3C);
  dotclock_destroy(gb);
}

TEST(only_a_monochrome_model_takes_a_length_while_off) {
  for (int is_color = 0; is_color < 2; is_color++) {
    Dotclock *gb = on(is_color ? DOTCLOCK_MODEL_CGB_E : DOTCLOCK_MODEL_DMG);
    SET(gb, NR52, 0, NR21, 64 - 3, NR52, 0x80, NR22, 0xF0, NR24, 0xC0);
    CHECK_EQ(cycles_until_change(gb, NR52, 2), (2 * (is_color ? 64 : 3) - 1) * EVENT);
    dotclock_destroy(gb);
  }
}

TEST(a_channel_needs_its_dac) {
  Dotclock *gb = color();
  SET(gb, NR14, 0x80, NR24, 0x80, NR34, 0x80, NR44, 0x80);
  CHECK_EQ(read_after(gb, 8, NR52), 0xF0);
  SET(gb, NR12, 0x08, NR22, 0x10, NR30, 0x80, NR42, 0xF0);
  CHECK_EQ(playing(gb), 0);
  SET(gb, NR14, 0x80, NR24, 0x80, NR34, 0x80, NR44, 0x80);
  CHECK_EQ(read_after(gb, 8, NR52), 0xFF);
  SET(gb, NR12, 0x07, NR30, 0x7F);
  CHECK_EQ(playing(gb), 0xA);
  dotclock_destroy(gb);
}

TEST(enabling_the_length_timer_just_after_its_clock_clocks_it_again) {
  Dotclock *gb = color();
  SET(gb, NR30, 0x80, NR31, 0xFF, NR34, 0x80);
  pass_cycles(gb, EVENT);
  SET(gb, NR34, 0x40);
  CHECK_EQ(playing(gb), 0);
  SET(gb, NR34, 0xC0);
  CHECK_EQ(cycles_until_change(gb, NR52, 4), 255 * 2 * EVENT);
  dotclock_destroy(gb);
}

TEST(resetting_div_is_an_event_while_its_bit_is_high) {
  Dotclock *gb = color();
  SET(gb, NR21, 63, NR22, 0xF0, NR24, 0xC0);
  pass_cycles(gb, EVENT / 2 - 1);
  SET(gb, DIV, 0);
  CHECK_EQ(playing(gb), 2);
  pass_cycles(gb, EVENT / 2);
  SET(gb, DIV, 0);
  CHECK_EQ(playing(gb), 0);
  dotclock_destroy(gb);
}

TEST(switching_on_while_divs_bit_is_high_skips_an_event) {
  Dotclock *gb = color();
  pass_cycles(gb, EVENT / 2);
  SET(gb, NR52, 0, NR52, 0x80, NR21, 62, NR22, 0xF0, NR24, 0xC0);
  CHECK_EQ(cycles_until_change(gb, NR52, 2), EVENT / 2 + EVENT);
  dotclock_destroy(gb);
}

TEST(double_speed_keeps_the_pace_of_lengths_and_pitches) {
  Dotclock *gb = color();
  bench_switch_speed(gb);
  SET(gb, NR52, 0, NR52, 0x80);
  SET(gb, NR21, 0x80 | 63, NR22, 0xF0, NR23, 0xF0, NR24, 0xC7);
  int passed = cycles_until_change(gb, PCM12, 0xF0);
  CHECK_EQ(cycles_until_change(gb, PCM12, 0xF0), 2 * 4 * 16);
  CHECK_EQ(passed + 2 * 4 * 16 + cycles_until_change(gb, NR52, 2), 2 * EVENT);
  dotclock_destroy(gb);
}

// AGE's spsw-ch2-lc-delay.
TEST(every_other_switch_to_double_speed_delays_the_length_clock) {
  for (int switches = 1; switches <= 5; switches++) {
    test_context("%d switches", switches);
    Dotclock *gb = color();
    for (int i = 0; i < switches; i++) bench_switch_speed(gb);
    SET(gb, NR21, 63, NR22, 0xF0, NR24, 0xC0);
    CHECK_EQ(cycles_until_change(gb, NR52, 2), switches % 2 ? 2 * EVENT + (switches != 3) : EVENT);
    dotclock_destroy(gb);
  }
}

// Gambatte's ch1_init_pos: the M-cycle after boot in which the output first rises or falls.
TEST(channel_1_goes_on_from_where_the_boot_rom_left_it) {
  TestRom *rom = rom_new((RomHeader){0});
  for (int is_color = 0; is_color < 2; is_color++) {
    Dotclock *gb = rom_boot(
        rom, (DotclockConfig){.model = is_color ? DOTCLOCK_MODEL_CGB_C : DOTCLOCK_MODEL_DMG});
    for (int cycle = 0; cycle < (is_color ? 163 : 132); cycle++) {
      SET(gb, NR11, 0x80); // brings the channel up to date
      CHECK_EQ(gb->apu.pulses[APU_PULSE_1].high, is_color);
      pass_cycles(gb, 1);
    }
    SET(gb, NR11, 0x80);
    CHECK_EQ(gb->apu.pulses[APU_PULSE_1].high, !is_color);
    dotclock_destroy(gb);
  }
  free(rom);
}

// SameSuite's channel_1_duty.
TEST(each_duty_cycle_has_its_shape) {
  static const char *const SHAPES[] = {"00000010", "00000011", "00001111", "11111100"};
  for (int duty = 0; duty < 4; duty++) {
    Dotclock *gb = color();
    SET(gb, NR11, duty << 6, NR12, 0x10, NR13, 0xFF, NR14, 0x87);
    CHECK_EQ(read_after(gb, 2, PCM12), 0);
    for (int step = 0; step < 16; step++) {
      CHECK_EQ(read_after(gb, 1, PCM12), SHAPES[duty][step % 8] - '0');
    }
    dotclock_destroy(gb);
  }
}

// SameSuite's channel_1_delay and channel_1_restart.
TEST(a_pulse_starts_a_microsecond_later_than_it_restarts) {
  Dotclock *gb = color();
  SET(gb, NR11, 0xC0, NR12, 0xF0, NR13, 0xF0, NR14, 0x87);
  CHECK_EQ(cycles_until_change(gb, PCM12, 15), 2 + 16);
  pass_cycles(gb, 5);
  SET(gb, NR14, 0x87);
  CHECK_EQ(cycles_until_change(gb, PCM12, 15), 1 + 6 * 16);
  dotclock_destroy(gb);
}

TEST(a_late_color_steps_when_a_restart_drops_the_timers_top_bit) {
  for (int late = 0; late < 2; late++) {
    Dotclock *gb = on(late ? DOTCLOCK_MODEL_CGB_D : DOTCLOCK_MODEL_AGB);
    SET(gb, NR11, 0xC0, NR12, 0xF0, NR14, 0x87);
    pass_cycles(gb, 10);
    SET(gb, NR14, 0x80);
    CHECK_EQ(read_after(gb, 10, PCM12), late ? 15 : 0);
    dotclock_destroy(gb);
  }
}

TEST(revision_c_reads_0_from_an_output_that_is_rising) {
  Dotclock *gb = on(DOTCLOCK_MODEL_CGB_C);
  SET(gb, NR11, 0xC0, NR12, 0xF0, NR13, 0xF0, NR14, 0x87);
  CHECK_EQ(cycles_until_change(gb, PCM12, 15), 2 + 16 + 1);
  dotclock_destroy(gb);
}

// The volume of channel 1 with the widest duty cycle and the highest pitch.
static int volume(Dotclock *gb) {
  int loudest = 0;
  for (int i = 0; i < 8; i++) loudest |= read_after(gb, 1, PCM12) & 15;
  return loudest;
}

static Dotclock *play_envelope(DotclockModel model, uint8_t nr12) {
  Dotclock *gb = on(model);
  SET(gb, NR11, 0xC0, NR12, nr12, NR13, 0xFF, NR14, 0x87);
  pass_cycles(gb, 8);
  return gb;
}

TEST(an_envelope_steps_at_its_pace_and_stops_at_its_end) {
  Dotclock *rising = play_envelope(DOTCLOCK_MODEL_CGB_E, 0xDA);
  Dotclock *falling = play_envelope(DOTCLOCK_MODEL_CGB_E, 0x31);
  for (int i = 0; i < 8; i++) {
    CHECK_EQ(volume(rising), i < 4 ? 13 + i / 2 : 15);
    CHECK_EQ(volume(falling), i < 3 ? 3 - i : 0);
    pass_cycles(rising, 8 * EVENT);
    pass_cycles(falling, 8 * EVENT);
  }
  CHECK_EQ(playing(falling), 1);
  dotclock_destroy(rising);
  dotclock_destroy(falling);
}

// Gambatte's ch2_init_reset_env_counter_timing.
TEST(a_trigger_just_before_the_envelopes_count_misses_it) {
  for (int early = 1; early <= 2; early++) {
    Dotclock *gb = color();
    pass_cycles(gb, 7 * EVENT - early);
    SET(gb, NR22, 0xF1, NR24, 0x80);
    read_after(gb, 2 * EVENT, PCM12);
    CHECK_EQ(gb->apu.channels[APU_PULSE_2].envelope.volume, early == 1 ? 15 : 14);
    dotclock_destroy(gb);
  }
}

// docboy's ch1_write_nr12 for revision E, and Pan Docs for revision C.
TEST(writing_nrx2_moves_the_volume) {
  static const struct {
    uint8_t old, value, on_e, on_c;
  } CASES[] = {{0xA8, 0x08, 11, 11}, {0xA0, 0xA0, 10, 11}, {0xA0, 0xA8, 5, 5},
               {0xA1, 0xA1, 10, 12}, {0xA1, 0xA9, 4, 4},   {0xA9, 0xA1, 6, 6}};
  for (size_t i = 0; i < 2 * sizeof CASES / sizeof *CASES; i++) {
    test_context("case %zu", i);
    Dotclock *gb =
        play_envelope(i % 2 ? DOTCLOCK_MODEL_CGB_C : DOTCLOCK_MODEL_CGB_E, CASES[i / 2].old);
    SET(gb, NR12, CASES[i / 2].value);
    CHECK_EQ(volume(gb), i % 2 ? CASES[i / 2].on_c : CASES[i / 2].on_e);
    dotclock_destroy(gb);
  }
}

// docboy's ch1_period_sweep_disable_on_trigger.
TEST(the_sweep_takes_a_microsecond_a_shift_to_find_an_overflow) {
  for (int step = 1; step <= 7; step++) {
    Dotclock *gb = color();
    SET(gb, NR10, 0x20 | step, NR12, 0xF0, NR13, 0xF8, NR14, 0x87);
    CHECK_EQ(cycles_until_change(gb, NR52, 1), 3 + step);
    dotclock_destroy(gb);
  }
}

TEST(the_sweep_changes_the_period_and_stops_a_sweep_before_it_would_overflow) {
  Dotclock *gb = color();
  SET(gb, NR10, 0x22, NR11, 0x80, NR12, 0xF0, NR14, 0x85);
  int passed = 7 * EVENT;
  pass_cycles(gb, passed);
  for (int edge = 0; edge < 2; edge++) passed += cycles_until_change(gb, PCM12, 15);
  int half_wave = cycles_until_change(gb, PCM12, 15);
  CHECK_EQ(half_wave, 4 * (0x800 - 0x640));
  CHECK_EQ(passed + half_wave + cycles_until_change(gb, NR52, 1), 15 * EVENT + 3);
  dotclock_destroy(gb);
}

TEST(leaving_decrease_mode_after_a_calculation_stops_the_channel) {
  Dotclock *gb = color();
  SET(gb, NR10, 0x19, NR12, 0xF0, NR14, 0x84);
  CHECK_EQ(read_after(gb, 16, NR52), 0xF1);
  SET(gb, NR10, 0x11);
  CHECK_EQ(playing(gb), 0);
  dotclock_destroy(gb);
}

// docboy's ch1_period_sweep_write_nr10_overflow_period16_step7.
TEST(a_sum_of_7ff_overflows_on_a_write_to_a_monochrome_nr10) {
  for (int is_color = 0; is_color < 2; is_color++) {
    Dotclock *gb = on(is_color ? DOTCLOCK_MODEL_CGB_E : DOTCLOCK_MODEL_DMG);
    SET(gb, NR10, 0x17, NR12, 0xF0, NR13, 0xF0, NR14, 0x87);
    pass_cycles(gb, 21);
    SET(gb, NR10, 0x17);
    CHECK_EQ(playing(gb), is_color);
    dotclock_destroy(gb);
  }
}

TEST(a_step_of_0_pauses_the_sweeps_calculation) {
  Dotclock *gb = color();
  SET(gb, NR10, 0x17, NR12, 0xF0, NR13, 0xF1, NR14, 0x87);
  pass_cycles(gb, 2);
  SET(gb, NR10, 0x10);
  CHECK_EQ(read_after(gb, 258, NR52), 0xF1);
  SET(gb, NR10, 0x17);
  CHECK_EQ(cycles_until_change(gb, NR52, 1), 7);
  dotclock_destroy(gb);
}

TEST(the_wave_starts_from_its_second_sample_and_is_shifted_by_nr32) {
  static const int SHIFTS[] = {4, 0, 1, 2};
  for (int code = 0; code < 4; code++) {
    Dotclock *gb = color();
    fill_wave_ram(gb);
    SET(gb, NR30, 0x80, NR32, code << 5, NR33, 0xF9, NR34, 0x87);
    CHECK_EQ(read_after(gb, 4, PCM34), 0);
    pass_cycles(gb, 1);
    for (int byte = 0; byte < 20; byte++, pass_cycles(gb, 7)) {
      CHECK_EQ(io_read(gb, PCM34), (15 - byte % 16) >> SHIFTS[code]);
    }
    dotclock_destroy(gb);
  }
}

// A playing channel 3 that fetches its fifth byte at this very moment.
static Dotclock *fetch_byte_4(DotclockModel model) {
  Dotclock *gb = on(model);
  fill_wave_ram(gb);
  SET(gb, NR30, 0x80, NR32, 0x20, NR33, 0xF9, NR34, 0x87);
  pass_cycles(gb, (3 + 9 * 7) / 2);
  return gb;
}

TEST(each_model_shares_a_playing_wave_ram_in_its_own_way) {
  static const uint8_t CASES[][3] = {{DOTCLOCK_MODEL_DMG, 0x4B, 0xFF},
                                     {DOTCLOCK_MODEL_CGB_E, 0x4B, 0x4B},
                                     {DOTCLOCK_MODEL_AGB, 0xFF, 0xFF}};
  for (int i = 0; i < 3; i++) {
    Dotclock *gb = fetch_byte_4((DotclockModel)CASES[i][0]);
    CHECK_EQ(io_read(gb, WAVE_RAM), CASES[i][1]);
    CHECK_EQ(read_after(gb, 1, WAVE_RAM), CASES[i][2]);
    SET(gb, WAVE_RAM, 0x99, NR30, 0);
    CHECK_EQ(io_read(gb, WAVE_RAM + 4), CASES[i][2] == 0xFF ? 0x4B : 0x99);
    dotclock_destroy(gb);
  }
}

TEST(a_trigger_just_before_a_fetch_corrupts_a_monochrome_wave_ram) {
  for (int is_color = 0; is_color < 2; is_color++) {
    Dotclock *gb = fetch_byte_4(is_color ? DOTCLOCK_MODEL_CGB_E : DOTCLOCK_MODEL_DMG);
    pass_cycles(gb, 3);
    SET(gb, NR34, 0x87, NR30, 0);
    for (int i = 0; i < 5; i++) CHECK_EQ(io_read(gb, WAVE_RAM + i) >> 4, is_color ? i : 4 | i);
    dotclock_destroy(gb);
  }
}

TEST(stopping_the_wave_just_before_a_fetch_fetches_from_the_cpus_address) {
  Dotclock *gb = fetch_byte_4(DOTCLOCK_MODEL_CGB_E);
  pass_cycles(gb, 3);
  gb->cpu.pc = 0x123C;
  SET(gb, NR30, 0, NR30, 0x80, NR34, 0x80);
  CHECK_EQ(read_after(gb, 8, PCM34), 0xC);
  dotclock_destroy(gb);
}

// Long strides make the steps pile up unseen, past whole cycles of the LFSR.
TEST(the_noise_follows_its_lfsr_at_any_stride) {
  static const int STRIDES[] = {1, 1, 1, 5, 13, 14, 15, 127, 300, 1, 32767, 70000, 1, 2};
  for (int short_mode = 0; short_mode < 2; short_mode++) {
    Dotclock *gb = color();
    SET(gb, NR42, 0x10, NR43, short_mode << 3, NR44, 0x80);
    pass_cycles(gb, 1);
    unsigned lfsr = 0;
    for (size_t i = 0; i < 4 * sizeof STRIDES / sizeof *STRIDES; i++) {
      int stride = STRIDES[i % (sizeof STRIDES / sizeof *STRIDES)];
      for (int step = 0; step < stride; step++) {
        unsigned feedback = ~(lfsr ^ lfsr >> 1) & 1;
        lfsr = lfsr >> 1 | feedback << 14;
        if (short_mode) lfsr = (lfsr & ~0x40U) | feedback << 6;
      }
      CHECK_EQ(read_after(gb, 2 * stride, PCM34) >> 4, lfsr & 1);
    }
    dotclock_destroy(gb);
  }
}

// docboy's ch4_width0_shift*_divider*, which trigger an odd number of M-cycles after switching on.
TEST(nr43_sets_the_time_of_the_first_loud_sample) {
  static const int CASES[][2] = {{0x00, 31},  {0x01, 60},   {0x04, 234},
                                 {0x40, 466}, {0x47, 6498}, {0xD2, 950274}};
  for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
    Dotclock *gb = color();
    pass_cycles(gb, 25);
    SET(gb, NR42, 0xF0, NR43, CASES[i][0], NR44, 0x80);
    CHECK_EQ(read_after(gb, CASES[i][1] - 1, PCM34), 0);
    CHECK_EQ(read_after(gb, 1, PCM34), 0xF0);
    dotclock_destroy(gb);
  }
}

TEST(a_shift_of_14_never_clocks_the_lfsr) {
  Dotclock *gb = color();
  SET(gb, NR42, 0xF0, NR43, 0xE8, NR44, 0x80);
  for (int i = 0; i < 64; i++) CHECK_EQ(read_after(gb, 20000, PCM34), 0);
  dotclock_destroy(gb);
}

// docboy's ch4_retrigger_delay16_shift0_divider0_width1.
TEST(restarting_the_noise_off_the_beat_lets_a_divider_of_0_wrap) {
  for (int late = 0; late < 2; late++) {
    Dotclock *gb = color();
    pass_cycles(gb, 25 + late);
    SET(gb, NR42, 0xF0, NR43, 0x08, NR44, 0x80);
    pass_cycles(gb, 19);
    SET(gb, NR44, 0x80);
    CHECK_EQ(read_after(gb, 2, PCM34), 0);
    CHECK_EQ(2 + cycles_until_change(gb, PCM34, 0xF0), late ? 16 : 30);
    dotclock_destroy(gb);
  }
}
