// Battery saves, apart from their clocks.
#include <string.h>

#include "cart_bench.h"
#include "machine.h"

static const RomHeader WITH_8_KIB = {.type = 0x1B, .ram_size = 2};

static uint8_t file[0x20000];

static void fill_file(size_t size, uint8_t padding) {
  uint32_t seed = 4;
  memset(file, padding, sizeof file);
  for (size_t i = 0; i < size; i++) file[i] = (uint8_t)test_random(&seed);
}

TEST(every_cartridge_takes_its_own_save_back) {
  for (size_t i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    test_context("%s", sample_cartridges[i].name);
    Dotclock *gb = bench_boot(bench_sample_rom(i));
    Dotclock *other = bench_boot(bench_sample_rom(i));
    for (size_t at = 0; at < gb->cart.ram_size; at++)
      gb->cart.ram[at] = (uint8_t)(at * 7 + at / 256);
    dotclock_advance_clock(gb, 1234567);
    Bytes save = take_save(gb, 1700000000, 0);
    if (gb->cart.info.battery) {
      CHECK(!strcmp(dotclock_identify_file(save.bytes, save.size), "save"));
      CHECK_EQ(give_save(other, save.bytes, save.size, 1700000000), 0);
    }
    Bytes again = take_save(other, 1700000000, 0);
    CHECK_BYTES(again.bytes, save.bytes, save.size);
    free(save.bytes);
    free(again.bytes);
    dotclock_destroy(gb);
    dotclock_destroy(other);
  }
}

TEST(padding_is_trimmed_and_other_data_is_reported) {
  Dotclock *gb = bench(WITH_8_KIB);
  fill_file(0x2000, 0xFF);
  CHECK_EQ(give_save(gb, file, 0x8000, 0), DOTCLOCK_SAVE_TRIMMED);
  CHECK_BYTES(gb->cart.ram, file, 0x2000);
  memcpy(file + 0x2000, file, 0x2000);
  CHECK_EQ(give_save(gb, file, 0x4000, 0), DOTCLOCK_SAVE_TRIMMED);
  fill_file(0x8000, 0);
  CHECK_EQ(give_save(gb, file, 0x8000, 0), DOTCLOCK_SAVE_CUT);
  dotclock_destroy(gb);
}

TEST(a_short_save_is_filled_with_ff) {
  Dotclock *gb = bench(WITH_8_KIB);
  fill_file(0, 0);
  give_save(gb, file, 0x2000, 0);
  fill_file(1000, 0xFF);
  CHECK_EQ(give_save(gb, file, 1000, 0), DOTCLOCK_SAVE_FILLED);
  CHECK_BYTES(gb->cart.ram, file, 0x2000);
  dotclock_destroy(gb);
}

TEST(mbc2_saves_come_in_three_sizes) {
  const size_t sizes[] = {512, 256, 8192};
  const unsigned notes[] = {0, DOTCLOCK_SAVE_UNPACKED, DOTCLOCK_SAVE_TRIMMED};
  for (size_t i = 0; i < 3; i++) {
    Dotclock *gb = bench((RomHeader){.type = 0x06});
    fill_file(sizes[i], 0);
    if (sizes[i] == 256)
      file[255] = 0x21;
    else
      file[510] = 0x01, file[511] = 0x02;
    CHECK_EQ(give_save(gb, file, sizes[i], 0), notes[i]);
    poke(gb, 0x0000, 0x0A);
    CHECK_EQ(fetch(gb, 0xA1FE), 0xF1);
    CHECK_EQ(fetch(gb, 0xA1FF), 0xF2);
    CHECK_EQ(dotclock_save_size(gb, 0), 512);
    dotclock_destroy(gb);
  }
}

TEST(other_files_are_refused_and_change_nothing) {
  Dotclock *gb = bench(WITH_8_KIB);
  TestRom *rom = rom_new(WITH_8_KIB);
  uint8_t *huge = calloc(DOTCLOCK_SAVE_MAX + 1, 1);
  const struct {
    const void *bytes;
    size_t size;
    const char *code;
  } cases[] = {
      {"", 0, "save-empty"},
      {rom->bytes, rom->size, "save-is-rom"},
      {"DOTCLOCK\1\2\3", 11, "save-is-state"},
      {"PK\3\4\1\2", 6, "save-unrecognized"},
      {"<html>404</html>", 16, "save-unrecognized"},
      {"\x65\0\0\0", 4, "save-no-clock"},
      {huge, DOTCLOCK_SAVE_MAX + 1, "save-too-large"},
  };
  unsigned notes = 0;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    CHECK_REFUSED(dotclock_load_save(gb, cases[i].bytes, cases[i].size, 1, 0, &notes),
                  cases[i].code);
  }
  CHECK_EQ(dotclock_save_revision(gb), 0);
  dotclock_destroy(gb);

  gb = bench((RomHeader){.type = 0x1A, .ram_size = 2});
  CHECK_EQ(dotclock_save_size(gb, 0), 0);
  CHECK_REFUSED(dotclock_load_save(gb, file, 0x2000, 0, 0, &notes), "save-no-battery");
  dotclock_destroy(gb);
  free(huge);
  free(rom);
}

TEST(ram_that_looks_like_another_file_is_still_a_save) {
  Dotclock *gb = bench(WITH_8_KIB);
  memset(file, 'a', 0x2000);
  CHECK_EQ(give_save(gb, file, 0x2000, 0), 0);
  CHECK_EQ(give_save(gb, file, 0x8000, 0), DOTCLOCK_SAVE_TRIMMED);
  dotclock_destroy(gb);
}

TEST(ram_may_hold_the_games_header_but_not_the_game_itself) {
  Dotclock *gb = bench((RomHeader){.type = 0x1B, .ram_size = 3});
  unsigned notes = 0;
  memcpy(file, dotclock_rom(gb), 0x8000);
  CHECK_REFUSED(dotclock_load_save(gb, file, 0x8000, 0, 0, &notes), "save-is-rom");
  memset(file + 0x150, 0, 0x8000 - 0x150);
  CHECK_EQ(give_save(gb, file, 0x8000, 0), 0);
  dotclock_destroy(gb);
}

static bool revised(Dotclock *gb, uint32_t *revision) {
  uint32_t before = *revision;
  *revision = dotclock_save_revision(gb);
  return *revision != before;
}

TEST(the_revision_changes_only_with_battery_data) {
  Dotclock *gb = bench((RomHeader){.type = 0x10, .ram_size = 2});
  uint32_t revision = dotclock_save_revision(gb);
  poke(gb, 0xA000, 1);
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0xA000, 0xFF);
  run_seconds(gb, 1.1);
  poke(gb, 0x6000, 1);
  dotclock_reset(gb);
  Bytes state = take_cart_state(gb);
  give_cart_state(gb, state);
  Bytes save = take_save(gb, 0, 0);
  give_save(gb, save.bytes, save.size, 0);
  CHECK(!revised(gb, &revision));

  poke(gb, 0x0000, 0x0A);
  poke(gb, 0xA000, 1);
  CHECK(revised(gb, &revision));
  give_cart_state(gb, state);
  CHECK(revised(gb, &revision));
  write_rtc(gb, (const uint8_t[]){1, 2, 3, 4, 0});
  CHECK(revised(gb, &revision));
  give_save(gb, save.bytes, save.size, 0);
  CHECK(revised(gb, &revision));
  free(state.bytes);
  free(save.bytes);
  dotclock_destroy(gb);
}
