// The clocks of MBC3, HuC3 and TAMA5, and their records in a save.
#include <string.h>

#include "bytes.h"
#include "cart_bench.h"
#include "machine.h"

enum { NOW = 1700000000, MINUTE = 60, HOUR = 3600, DAY = 86400 };

static const RomHeader MBC3 = {.type = 0x10, .ram_size = 2};
static const RomHeader HUC3 = {.type = 0xFE, .ram_size = 2};
static const RomHeader TAMA5 = {.type = 0xFD, .rom_size = 4};

TEST(mbc3_follows_emulated_time_and_shows_it_when_latched) {
  Dotclock *gb = bench(MBC3);
  write_rtc(gb, (const uint8_t[]){59, 59, 23, 0xFF, 0});
  run_seconds(gb, 0.99);
  CHECK_RTC(gb, 59, 59, 23, 0xFF, 0);
  run_seconds(gb, 0.02);
  CHECK_EQ(fetch(gb, 0xA000), 0);
  poke(gb, 0x6000, 1);
  CHECK_EQ(fetch(gb, 0xA000), 1);
  CHECK_RTC(gb, 0, 0, 0, 0, 1);
  dotclock_destroy(gb);
}

TEST(mbc3_keeps_true_time_in_a_super_game_boy) {
  TestRom *rom = bench_rom(MBC3);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = DOTCLOCK_MODEL_SGB});
  write_rtc(gb, (const uint8_t[]){0, 0, 0, 0, 0});
  run_seconds(gb, 0.99);
  CHECK_RTC(gb, 0, 0, 0, 0, 0);
  run_seconds(gb, 0.02);
  CHECK_RTC(gb, 1, 0, 0, 0, 0);
  dotclock_destroy(gb);
  free(rom);
}

TEST(mbc3_halted_keeps_its_fraction_of_a_second_and_ignores_time_away) {
  Dotclock *gb = bench(MBC3);
  run_seconds(gb, 0.6);
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0x4000, 0x0C);
  poke(gb, 0xA000, 0x40);
  run_seconds(gb, 0.6);
  dotclock_advance_clock(gb, DAY);
  CHECK_RTC(gb, 0, 0, 0, 0, 0x40);
  poke(gb, 0xA000, 0);
  run_seconds(gb, 0.5);
  CHECK_RTC(gb, 1, 0, 0, 0, 0);
  dotclock_destroy(gb);
}

static void tick(uint8_t rtc[5]) {
  static const uint8_t limits[] = {60, 60, 24};
  static const uint8_t masks[] = {63, 63, 31};
  for (int i = 0; i < 3; i++) {
    rtc[i] = (rtc[i] + 1) & masks[i];
    if (rtc[i] != limits[i]) return;
    rtc[i] = 0;
  }
  if (++rtc[3] == 0) rtc[4] = rtc[4] & 1 ? 0x80 : rtc[4] | 1;
}

TEST(mbc3_advanced_at_once_equals_ticking_even_from_impossible_times) {
  Dotclock *gb = bench(MBC3);
  uint32_t seed = 3;
  for (int round = 0; round < 200; round++) {
    uint32_t bits = test_random(&seed);
    uint8_t rtc[5] = {bits & 63, bits >> 6 & 63, bits >> 12 & 31, 0xFF, bits >> 17 & 0x81};
    uint32_t seconds = test_random(&seed) % (4U << round % 16);
    write_rtc(gb, rtc);
    dotclock_advance_clock(gb, seconds);
    while (seconds--) tick(rtc);
    CHECK_RTC(gb, rtc[0], rtc[1], rtc[2], rtc[3], rtc[4]);
  }
  dotclock_destroy(gb);
}

TEST(mbc3_outlasts_a_reset_and_ignores_time_that_went_backwards) {
  Dotclock *gb = bench(MBC3);
  dotclock_advance_clock(gb, 5);
  dotclock_advance_clock(gb, -3);
  dotclock_reset(gb);
  CHECK_RTC(gb, 5, 0, 0, 0, 0);
  dotclock_destroy(gb);
}

static Dotclock *mbc3_with_record(size_t record_size, uint64_t time, unsigned expected_notes) {
  static uint8_t save[0x2000 + 48];
  const uint8_t counters[] = {10, 20, 3, 4, 0};
  for (size_t i = 0; i < 5; i++) save[0x2000 + i * 4] = counters[i];
  put_le(save + 0x2000 + 40, time, 8);
  Dotclock *gb = bench(MBC3);
  CHECK_EQ(give_save(gb, save, 0x2000 + record_size, NOW), expected_notes);
  return gb;
}

TEST(mbc3_records_of_48_and_44_bytes_advance_by_the_time_away) {
  for (size_t size = 44; size <= 48; size += 4) {
    Dotclock *gb = mbc3_with_record(size, NOW - (300 * DAY + HOUR + MINUTE + 1), 0);
    CHECK_RTC(gb, 11, 21, 4, 304 - 256, 1);
    dotclock_destroy(gb);
  }
}

TEST(mbc3_records_with_an_unknown_or_future_time_do_not_advance) {
  const uint64_t times[] = {0x7FFFFFFF7FFFFFFF, 0, UINT64_MAX, NOW + 1, INT64_MAX};
  for (size_t i = 0; i < 5; i++) {
    Dotclock *gb = mbc3_with_record(48, times[i], i < 3 ? 0 : DOTCLOCK_SAVE_FUTURE);
    CHECK_RTC(gb, 10, 20, 3, 4, 0);
    dotclock_destroy(gb);
  }
}

TEST(mbc3_writes_the_present_time_as_the_latched_one_too) {
  Dotclock *gb = bench(MBC3);
  dotclock_advance_clock(gb, 257 * DAY + 2 * HOUR + 3 * MINUTE + 4);
  Bytes save = take_save(gb, NOW, 0);
  CHECK_EQ(save.size, 0x2000 + 48);
  const uint8_t words[20] = {4, 0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
  CHECK_BYTES(save.bytes + 0x2000, words, 20);
  CHECK_BYTES(save.bytes + 0x2000 + 20, words, 20);
  CHECK_EQ(get_le(save.bytes + 0x2000 + 40, 8), NOW);
  CHECK_EQ(dotclock_save_size(gb, DOTCLOCK_SAVE_RAM_ONLY), 0x2000);
  free(save.bytes);
  dotclock_destroy(gb);
}

TEST(a_gambatte_rtc_file_sets_the_clock_before_or_after_the_ram) {
  static const uint8_t ram[0x2000] = {0x42};
  const uint32_t zero_at = NOW - (2 * DAY + 5);
  const uint8_t big_endian[] = {zero_at >> 24, (uint8_t)(zero_at >> 16), (uint8_t)(zero_at >> 8),
                                (uint8_t)zero_at};
  uint8_t libretro[8];
  put_le(libretro, zero_at, 8);
  for (int ram_first = 0; ram_first < 2; ram_first++) {
    Dotclock *gb = bench(MBC3);
    if (ram_first) give_save(gb, ram, sizeof ram, NOW);
    unsigned notes = give_save(gb, ram_first ? big_endian : libretro, ram_first ? 4 : 8, NOW);
    CHECK_EQ(notes, DOTCLOCK_SAVE_CLOCK_ONLY);
    if (!ram_first) CHECK_EQ(give_save(gb, ram, sizeof ram, NOW), DOTCLOCK_SAVE_NO_CLOCK);
    CHECK_RTC(gb, 5, 0, 0, 2, 0);
    CHECK_EQ(gb->cart.ram[0], 0x42);
    CHECK_REFUSED(dotclock_load_save(gb, libretro, 8, 0, 0, &notes), "save-needs-time");
    dotclock_destroy(gb);
  }
}

TEST(an_mbc3_record_is_found_after_padding_and_before_it) {
  Dotclock *gb = bench(MBC3);
  Bytes save = take_save(gb, NOW - 7, 0);
  static uint8_t padded[0x8000 + 48];
  memcpy(padded, save.bytes, save.size);
  CHECK_EQ(give_save(gb, padded, 0x8000, NOW), DOTCLOCK_SAVE_TRIMMED);
  CHECK_RTC(gb, 7, 0, 0, 0, 0);
  memset(padded + 0x2000, 0, 48);
  memcpy(padded + 0x8000, save.bytes + 0x2000, 48);
  CHECK_EQ(give_save(gb, padded, sizeof padded, NOW + 1), DOTCLOCK_SAVE_TRIMMED);
  CHECK_RTC(gb, 8, 0, 0, 0, 0);
  memset(padded + 0x8000, 0xA5, 48);
  CHECK(give_save(gb, padded, sizeof padded, NOW) & DOTCLOCK_SAVE_CLOCK_DAMAGED);
  CHECK_RTC(gb, 8, 0, 0, 0, 0);
  free(save.bytes);
  dotclock_destroy(gb);
}

static uint8_t huc3_command(Dotclock *gb, uint8_t command) {
  poke(gb, 0x0000, 0x0B);
  poke(gb, 0xA000, command);
  poke(gb, 0x0000, 0x0D);
  poke(gb, 0xA000, 0xFE);
  CHECK_EQ(fetch(gb, 0xA000), 1);
  poke(gb, 0x0000, 0x0C);
  CHECK_EQ(fetch(gb, 0xA000) & 0x70, command & 0x70);
  return fetch(gb, 0xA000) & 0x0F;
}

// Six nibbles: the days above the minutes.
static uint32_t huc3_read(Dotclock *gb, uint8_t address) {
  huc3_command(gb, 0x40 | (address & 0x0F));
  huc3_command(gb, 0x50 | address >> 4);
  uint32_t value = 0;
  for (int i = 0; i < 6; i++) value |= (uint32_t)huc3_command(gb, 0x10) << (4 * i);
  return value;
}

static void huc3_write(Dotclock *gb, uint8_t address, uint32_t value) {
  huc3_command(gb, 0x40 | (address & 0x0F));
  huc3_command(gb, 0x50 | address >> 4);
  for (int i = 0; i < 6; i++) huc3_command(gb, 0x30 | (value >> (4 * i) & 0x0F));
}

static uint32_t huc3_time(Dotclock *gb) {
  huc3_command(gb, 0x60);
  return huc3_read(gb, 0x00);
}

TEST(huc3_counts_minutes_and_days_and_moves_its_alarm_when_set) {
  Dotclock *gb = bench(HUC3);
  CHECK_EQ(huc3_command(gb, 0x62), 1);
  huc3_write(gb, 0x58, 10);
  huc3_write(gb, 0x00, 5 << 12 | 1439);
  huc3_command(gb, 0x61);
  CHECK_EQ(huc3_read(gb, 0x58), 6 << 12 | 9);
  uint32_t revision = dotclock_save_revision(gb);
  dotclock_advance_clock(gb, 59);
  CHECK_EQ(huc3_time(gb), 5 << 12 | 1439);
  run_seconds(gb, 1.01);
  CHECK_EQ(huc3_time(gb), 6 << 12);
  CHECK_EQ(dotclock_save_revision(gb), revision);
  dotclock_destroy(gb);
}

TEST(huc3_has_read_only_ram_and_infrared) {
  Dotclock *gb = bench(HUC3);
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0xA000, 1);
  poke(gb, 0x0000, 0x00);
  poke(gb, 0xA000, 2);
  CHECK_EQ(fetch(gb, 0xA000), 1);
  poke(gb, 0x0000, 0x0E);
  CHECK_EQ(fetch(gb, 0xA000), 0xC0);
  poke(gb, 0xA000, 1);
  CHECK(gb->infrared.cartridge_led);
  dotclock_destroy(gb);
}

TEST(huc3_reads_sameboys_record) {
  static uint8_t save[0x2000 + 17];
  put_le(save + 0x2000, NOW - DAY - 2 * MINUTE, 8);
  memcpy(save + 0x2008, (const uint8_t[]){100, 0, 0x23, 0x01, 30, 0, 9, 0, 1}, 9);
  Dotclock *gb = bench(HUC3);
  CHECK_EQ(give_save(gb, save, sizeof save, NOW), 0);
  CHECK_EQ(huc3_time(gb), 0x124 << 12 | 102);
  CHECK_EQ(huc3_read(gb, 0x58), 9 << 12 | 30);
  CHECK_EQ(huc3_read(gb, 0x5F), 1);
  dotclock_destroy(gb);
}

TEST(huc3_writes_and_reads_mgbas_record_without_losing_seconds) {
  Dotclock *gb = bench(HUC3);
  huc3_write(gb, 0xC0, 0x654321);
  dotclock_advance_clock(gb, 0x21 * MINUTE + 40);
  Bytes save = take_save(gb, NOW, 0);
  CHECK_EQ(save.size, 0x2000 + 136);
  CHECK_EQ(save.bytes[0x2000 + 0x08], 0x21);
  CHECK_EQ(get_le(save.bytes + 0x2000 + 0x60, 3), 0x654321);
  Dotclock *later = bench(HUC3);
  CHECK_EQ(give_save(later, save.bytes, save.size, NOW + 20), 0);
  CHECK_EQ(huc3_time(later), 0x22);
  CHECK_EQ(huc3_read(later, 0xC0), 0x654321);
  free(save.bytes);
  dotclock_destroy(gb);
  dotclock_destroy(later);
}

static void tama5_set(Dotclock *gb, uint8_t index, uint8_t value) {
  poke(gb, 0xA001, index);
  poke(gb, 0xA000, value);
}

static uint8_t tama5_command(Dotclock *gb, uint8_t command, uint8_t data) {
  tama5_set(gb, 4, data & 0x0F);
  tama5_set(gb, 5, data >> 4);
  tama5_set(gb, 6, command >> 4);
  tama5_set(gb, 7, command & 0x0F);
  poke(gb, 0xA001, 0x0C);
  uint8_t low = fetch(gb, 0xA000) & 0x0F;
  poke(gb, 0xA001, 0x0D);
  return (uint8_t)(fetch(gb, 0xA000) << 4 | low);
}

// Page 0 as hex digits: YYMMDDWhhmmss.
static int64_t tama5_date(Dotclock *gb) {
  int64_t date = 0;
  for (uint8_t i = 0; i < 13; i++) date |= (int64_t)tama5_command(gb, 0x81, i) << (4 * i);
  return date;
}

static void tama5_set_date(Dotclock *gb, int64_t date, uint8_t years_since_leap) {
  for (uint8_t i = 0; i < 13; i++) tama5_command(gb, 0x80, (date >> (4 * i) & 0x0F) << 4 | i);
  tama5_command(gb, 0x82, years_since_leap << 4 | 0xB);
}

TEST(tama5_answers_its_handshake_switches_banks_and_has_32_bytes) {
  Dotclock *gb = bench(TAMA5);
  poke(gb, 0xA001, 0x0A);
  CHECK_EQ(fetch(gb, 0xA000), 0xF1);
  tama5_set(gb, 0, 0xE);
  tama5_set(gb, 1, 0x1);
  CHECK_EQ(bank_at(gb, 0x4000), 0x1E);
  tama5_command(gb, 0x1F, 0xA5);
  tama5_command(gb, 0x0F, 0x3C);
  CHECK_EQ(tama5_command(gb, 0x3F, 0), 0xA5);
  CHECK_EQ(tama5_command(gb, 0x2F, 0), 0x3C);
  dotclock_destroy(gb);
}

TEST(tama5_keeps_a_calendar) {
  const struct {
    int64_t from;
    uint8_t years_since_leap;
    int64_t seconds, to;
  } cases[] = {
      {0x9912316235959, 3, 1, 0x0001010000000},
      {0x2402283120000, 0, DAY, 0x2402294120000},
      {0x2302282120000, 3, DAY, 0x2303013120000},
      {0x9801235080000, 2, 10000LL * DAY + HOUR, 0x2506102090000},
  };
  Dotclock *gb = bench(TAMA5);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    tama5_set_date(gb, cases[i].from, cases[i].years_since_leap);
    dotclock_advance_clock(gb, cases[i].seconds);
    CHECK_EQ(tama5_date(gb), cases[i].to);
  }
  dotclock_destroy(gb);
}

TEST(tama5_sets_stops_and_shows_its_time_through_the_microcontroller) {
  Dotclock *gb = bench(TAMA5);
  tama5_command(gb, 0x82, 0x0A); // a 12-hour clock
  tama5_command(gb, 0x44, 0x59);
  tama5_command(gb, 0x45, 0x11);
  tama5_command(gb, 0x40, 0);
  dotclock_advance_clock(gb, HOUR);
  tama5_command(gb, 0x41, 0);
  dotclock_advance_clock(gb, 59);
  run_seconds(gb, 1.01);
  CHECK_EQ(tama5_command(gb, 0x46, 0), 0x00);
  CHECK_EQ(tama5_command(gb, 0x47, 0), 0x20);
  dotclock_destroy(gb);
}

// Dotclock's own layout, which must go on loading.
TEST(tama5_saves_its_ram_its_four_pages_and_the_time) {
  uint8_t expected[72] = {[32] = 0x56, 0x34, 0x12,        0x53,       0x61,
                          0x40,        0x82, [45] = 0x01, [48] = 0x70};
  memset(expected, 0xFF, 32);
  expected[1] = 0x42;
  put_le(expected + 64, NOW, 8);
  Dotclock *gb = bench(TAMA5);
  tama5_command(gb, 0x01, 0x42);
  tama5_set_date(gb, 0x2406153123456, 0);
  tama5_command(gb, 0x84, 0x71);
  Bytes save = take_save(gb, NOW, 0);
  CHECK_EQ(save.size, sizeof expected);
  CHECK_BYTES(save.bytes, expected, sizeof expected);
  Dotclock *later = bench(TAMA5);
  CHECK_EQ(give_save(later, expected, sizeof expected, NOW + DAY), 0);
  CHECK_EQ(tama5_date(later), 0x2406164123456);
  CHECK_EQ(tama5_command(later, 0x21, 0), 0x42);
  free(save.bytes);
  dotclock_destroy(gb);
  dotclock_destroy(later);
}
