// A peek leaves no trace, even on a cable, whose turns a look at an infrared sensor shortens.
#include "bus/registers.h"
#include "cart_bench.h"
#include "machine.h"
#include "state_file.h"

static void check_peeks_leave_no_trace(size_t cartridge) {
  enum { INFRARED_MODE = 0x0E, RP_READ = 0xC0 };
  Dotclock *machines[2][2];
  DotclockCable *cables[2];
  TestRom *rom = bench_sample_rom(cartridge);
  rom->bytes[0x143] = 0x80;
  rom_fix_checksum(rom);
  for (int pair = 0; pair < 2; pair++) {
    for (int end = 0; end < 2; end++) {
      Dotclock *gb = machines[pair][end] = rom_boot(rom, (DotclockConfig){0});
      run_frames(gb, 1);
      dotclock_run(gb, (uint32_t)end * 1000, 0);
      poke(gb, REG_RP, RP_READ);
      poke(gb, 0x0000, INFRARED_MODE);
    }
    CHECK_OK(dotclock_cable_create(machines[pair][0], machines[pair][1], &cables[pair]));
  }
  for (int end = 0; end < 2; end++) {
    Dotclock *gb = machines[0][end];
    for (unsigned address = 0; address <= 0xFFFF; address += address < MAP_OAM ? 0x100 : 1)
      dotclock_peek(gb, (uint16_t)address);
    CHECK(gb->serial.plug->use == LINK_QUIET);
  }
  for (int pair = 0; pair < 2; pair++) dotclock_cable_run_frame(cables[pair]);
  for (int end = 0; end < 2; end++) check_same_machine(machines[0][end], machines[1][end], 0);
  for (int i = 0; i < 4; i++) dotclock_destroy(machines[i / 2][i % 2]);
  for (int pair = 0; pair < 2; pair++) dotclock_cable_destroy(cables[pair]);
  free(rom);
}

TEST(peeking_everywhere_changes_nothing_with_any_cartridge) {
  for (size_t i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    test_context("%s", sample_cartridges[i].name);
    check_peeks_leave_no_trace(i);
  }
}
