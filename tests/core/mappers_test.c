// The mappers that only switch banks, and what all of them share.
#include <string.h>

#include "cart_bench.h"
#include "formats/bess/cartridge.h"
#include "machine.h"

TEST(no_mapper_ignores_writes_and_has_its_ram_always_on) {
  Dotclock *gb = bench((RomHeader){.type = 0x09, .ram_size = 2});
  poke(gb, 0x2000, 0);
  poke(gb, 0xBFFF, 0x42);
  CHECK_EQ(bank_at(gb, 0x4000), 1);
  CHECK_EQ(fetch(gb, 0xBFFF), 0x42);
  dotclock_destroy(gb);
}

TEST(a_2_kib_ram_repeats) {
  Dotclock *gb = bench((RomHeader){.type = 0x03, .ram_size = 1});
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0xB805, 0x42);
  CHECK_EQ(fetch(gb, 0xA005), 0x42);
  dotclock_destroy(gb);
}

TEST(mbc1_turns_a_low_bank_of_0_into_1_before_adding_the_high_bits) {
  Dotclock *gb = bench((RomHeader){.type = 0x01, .rom_size = 6});
  poke(gb, 0x2000, 0xE0);
  poke(gb, 0x4000, 2);
  CHECK_EQ(bank_at(gb, 0x4000), 0x41);
  CHECK_EQ(bank_at(gb, 0x0000), 0);
  poke(gb, 0x6000, 1);
  CHECK_EQ(bank_at(gb, 0x0000), 0x40);
  dotclock_destroy(gb);
}

TEST(mbc1_banks_its_ram_only_in_mode_1) {
  Dotclock *gb = bench((RomHeader){.type = 0x03, .ram_size = 3});
  poke(gb, 0xA000, 1);
  poke(gb, 0x0000, 0x1A);
  CHECK_EQ(fetch(gb, 0xA000), 0xFF);
  poke(gb, 0x4000, 3);
  poke(gb, 0xA000, 2);
  poke(gb, 0x6000, 1);
  CHECK_EQ(fetch(gb, 0xA000), 0xFF);
  poke(gb, 0x4000, 0);
  CHECK_EQ(fetch(gb, 0xA000), 2);
  poke(gb, 0x0000, 0);
  CHECK_EQ(fetch(gb, 0xA000), 0xFF);
  dotclock_destroy(gb);
}

TEST(an_mbc1_multicart_has_four_low_bank_bits) {
  Dotclock *gb = bench_boot(bench_sample_rom(2));
  poke(gb, 0x4000, 2);
  poke(gb, 0x2000, 0x10);
  poke(gb, 0x6000, 1);
  CHECK_EQ(bank_at(gb, 0x0000), 0x20);
  CHECK_EQ(bank_at(gb, 0x4000), 0x20);
  dotclock_destroy(gb);
}

TEST(mbc2_decodes_a8_and_has_512_nibbles) {
  Dotclock *gb = bench((RomHeader){.type = 0x06, .rom_size = 3});
  poke(gb, 0x0100, 0x0A);
  CHECK_EQ(bank_at(gb, 0x4000), 10);
  poke(gb, 0xA001, 0x03);
  poke(gb, 0x3E00, 0x0A);
  CHECK_EQ(fetch(gb, 0xA001), 0xFF);
  poke(gb, 0xA001, 0x35);
  CHECK_EQ(fetch(gb, 0xBE01), 0xF5);
  dotclock_destroy(gb);
}

TEST(mbc30_has_one_more_line_for_rom_and_for_ram) {
  for (int is_mbc30 = 0; is_mbc30 < 2; is_mbc30++) {
    Dotclock *gb = bench((RomHeader){0x10, is_mbc30 ? 7 : 6, is_mbc30 ? 5 : 3, 0, 0, NULL});
    poke(gb, 0x2000, 0x80);
    CHECK_EQ(bank_at(gb, 0x4000), is_mbc30 ? 0x80 : 1);
    poke(gb, 0x0000, 0x0A);
    poke(gb, 0x4000, 7);
    poke(gb, 0xA000, 0x42);
    CHECK_EQ(fetch(gb, 0xA000), is_mbc30 ? 0x42 : 0xFF);
    poke(gb, 0x4000, 3);
    CHECK_EQ(fetch(gb, 0xA000), 0xFF);
    dotclock_destroy(gb);
  }
}

TEST(mbc5_has_nine_bank_bits_and_a_real_bank_0) {
  Dotclock *gb = bench((RomHeader){.type = 0x1B, .rom_size = 8, .ram_size = 4});
  poke(gb, 0x2000, 0);
  CHECK_EQ(bank_at(gb, 0x4000), 0);
  poke(gb, 0x3000, 1);
  poke(gb, 0x2FFF, 0xFE);
  CHECK_EQ(bank_at(gb, 0x4000), 0x1FE);
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0x4000, 15);
  poke(gb, 0xA000, 0x42);
  poke(gb, 0x4000, 7);
  CHECK_EQ(fetch(gb, 0xA000), 0xFF);
  run_frames(gb, 1);
  CHECK(dotclock_rumble(gb) == 0);
  dotclock_destroy(gb);
}

TEST(rumble_is_the_share_of_a_frame_with_the_motor_on) {
  Dotclock *gb = bench((RomHeader){.type = 0x1E, .ram_size = 4});
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0xA000, 0x42);
  run_frames(gb, 2);
  poke(gb, 0x4000, 0x08);
  CHECK_EQ(fetch(gb, 0xA000), 0x42);
  dotclock_run(gb, DOTCLOCK_TICKS_PER_FRAME / 4, 0);
  poke(gb, 0x4000, 0x00);
  run_frames(gb, 1);
  CHECK(dotclock_rumble(gb) > 0.24F && dotclock_rumble(gb) < 0.26F);
  poke(gb, 0x4000, 0x08);
  run_frames(gb, 2);
  CHECK(dotclock_rumble(gb) == 1);
  dotclock_reset(gb);
  run_frames(gb, 1);
  CHECK(dotclock_rumble(gb) == 0);
  dotclock_destroy(gb);
}

TEST(wisdom_tree_switches_everything_by_the_address) {
  Dotclock *gb = bench_boot(bench_sample_rom(15));
  poke(gb, 0x1203, 0);
  CHECK_EQ(bank_at(gb, 0x0000), 6);
  CHECK_EQ(bank_at(gb, 0x4000), 7);
  dotclock_destroy(gb);
}

// A 64 KiB game at bank 4, with the second of four RAM banks.
static void choose_mmm01_game(Dotclock *gb) {
  poke(gb, 0x2000, 4);
  poke(gb, 0x6000, 0x1C << 1);
  poke(gb, 0x4000, 0x41);
  poke(gb, 0x0000, 0x70);
}

TEST(mmm01_boots_its_menu_then_locks_a_game_in) {
  Dotclock *gb = bench_boot(bench_sample_rom(10));
  CHECK_EQ(bank_at(gb, 0x0000), 14);
  CHECK_EQ(bank_at(gb, 0x4000), 15);
  choose_mmm01_game(gb);
  CHECK_EQ(bank_at(gb, 0x0000), 4);
  CHECK_EQ(bank_at(gb, 0x4000), 5);
  poke(gb, 0x2000, 0x7B);
  CHECK_EQ(bank_at(gb, 0x4000), 7);
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0x4000, 2);
  poke(gb, 0xA000, 0x42);
  CHECK_EQ(gb->cart.ram[0x2000], 0x42);
  CHECK_EQ(bank_at(gb, 0x0000), 4);
  dotclock_reset(gb);
  CHECK_EQ(bank_at(gb, 0x0000), 14);
  dotclock_destroy(gb);
}

TEST(mmm01_dumped_with_its_menu_first_finds_its_games_two_banks_on) {
  Dotclock *gb = bench(sample_cartridges[10].header);
  CHECK_EQ(bank_at(gb, 0x0000), 0);
  choose_mmm01_game(gb);
  CHECK_EQ(bank_at(gb, 0x0000), 6);
  dotclock_destroy(gb);
}

TEST(mmm01_multiplexed_gives_the_ram_bank_bits_to_the_rom) {
  TestRom *rom = bench_rom((RomHeader){.type = 0x0B, .rom_size = 6});
  memcpy(rom->bytes + rom->size - 0x7F00, rom->bytes + 0x100, 0x50);
  Dotclock *gb = bench_boot(rom);
  poke(gb, 0x6000, 0x40);
  poke(gb, 0x0000, 0x40);
  poke(gb, 0x4000, 2);
  CHECK_EQ(bank_at(gb, 0x4000), 0x41);
  CHECK_EQ(bank_at(gb, 0x0000), 0);
  poke(gb, 0x6000, 1);
  CHECK_EQ(bank_at(gb, 0x0000), 0x40);
  dotclock_destroy(gb);
}

TEST(huc1_swaps_its_ram_for_the_infrared_register) {
  Dotclock *gb = bench((RomHeader){.type = 0xFF, .rom_size = 5, .ram_size = 3});
  poke(gb, 0x2000, 0x3F);
  CHECK_EQ(bank_at(gb, 0x4000), 0x3F);
  poke(gb, 0x4000, 2);
  poke(gb, 0xA000, 0x42);
  poke(gb, 0x0000, 0x0E);
  CHECK_EQ(fetch(gb, 0xA000), 0xC0);
  poke(gb, 0xA000, 1);
  CHECK(gb->infrared.cartridge_led);
  poke(gb, 0x0000, 0x00);
  CHECK_EQ(fetch(gb, 0xA000), 0x42);
  dotclock_destroy(gb);
}

// Mostly the addresses and values that mean something to some mapper.
static void poke_at_random(Dotclock *gb, uint32_t *seed, int count) {
  static const uint16_t addresses[] = {0x0000, 0x0100, 0x0400, 0x0C00, 0x2000, 0x2800, 0x3000,
                                       0x4000, 0x6000, 0xA000, 0xA001, 0xA080, 0xB123};
  static const uint8_t values[] = {0x0A, 0x0B, 0x0D, 0x40, 0x08, 0x10, 0x07, 0x80, 0xC2, 0x01};
  while (count--) {
    uint16_t address = addresses[test_random(seed) % (sizeof addresses / sizeof *addresses)];
    uint32_t pick = test_random(seed) % (2 * sizeof values);
    poke(gb, address, pick < sizeof values ? values[pick] : (uint8_t)test_random(seed));
  }
}

static void check_same_reads(Dotclock *gb, Dotclock *other, uint16_t end) {
  for (uint16_t address = 0; address < end; address += 0x80) {
    if (address >= 0x8000 && address < 0xA000) continue;
    CHECK_EQ(fetch(other, address), fetch(gb, address));
    CHECK_EQ(fetch(other, address + 0x7E), fetch(gb, address + 0x7E));
  }
}

TEST(every_mapper_goes_on_from_its_state_as_the_original_does) {
  uint32_t seed = 1;
  for (size_t i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    Dotclock *gb = bench_boot(bench_sample_rom(i));
    Dotclock *copy = bench_boot(bench_sample_rom(i));
    CHECK(!strcmp(dotclock_cartridge(gb)->mapper, sample_cartridges[i].name));
    for (int round = 0; round < 8; round++) {
      test_context("%s, round %d", sample_cartridges[i].name, round);
      poke_at_random(gb, &seed, 40);
      Bytes state = take_cart_state(gb);
      CHECK(give_cart_state(copy, state));
      check_same_reads(gb, copy, 0xC000);
      uint32_t same_seed = seed;
      poke_at_random(gb, &seed, 20);
      poke_at_random(copy, &same_seed, 20);
      check_same_reads(gb, copy, 0xC000);
      free(state.bytes);
    }
    dotclock_destroy(gb);
    dotclock_destroy(copy);
  }
}

TEST(every_mapper_is_restored_by_its_bess_writes) {
  uint32_t seed = 2;
  for (size_t i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    Dotclock *gb = bench_boot(bench_sample_rom(i));
    Dotclock *copy = bench_boot(bench_sample_rom(i));
    for (int round = 0; round < 8; round++) {
      test_context("%s, round %d", sample_cartridges[i].name, round);
      poke_at_random(gb, &seed, 30);
      uint8_t block[CART_BESS_BLOCK_MAX];
      size_t size = cart_bess_registers(gb, block);
      cart_power_on(copy);
      cart_bess_load_ram(copy, gb->cart.ram, gb->cart.ram_size);
      CHECK(cart_bess_load_block(copy, "MBC ", block, size));
      const char *id = cart_bess_block(gb, 1, block, &size);
      if (id) CHECK(cart_bess_load_block(copy, id, block, size));
      bus_map(copy);
      // BESS has no place for a mailbox or a picture in progress.
      bool has_more = gb->cart.info.camera || (gb->cart.info.clock && (!id || id[0] == 'H'));
      check_same_reads(gb, copy, has_more ? 0x8000 : 0xC000);
    }
    CHECK(!cart_bess_load_block(copy, "MBC ", (const uint8_t[]){0x00, 0xC0, 0}, 3));
    CHECK(!cart_bess_load_block(copy, "MBC ", (const uint8_t[]){0x00, 0x20}, 2));
    dotclock_destroy(gb);
    dotclock_destroy(copy);
  }
}
