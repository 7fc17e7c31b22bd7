#include "apu_bench.h"

Dotclock *bench_new(DotclockConfig config) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  Dotclock *gb = rom_boot(rom, config);
  free(rom);
  SET(gb, NR52, 0, DIV, 0, NR52, 0x80, NR50, 0x77, NR51, 0xFF);
  return gb;
}

void bench_write(Dotclock *gb, const uint16_t *pairs, size_t count) {
  for (size_t i = 0; i + 1 < count; i += 2) io_write(gb, pairs[i], (uint8_t)pairs[i + 1]);
}

void pass_cycles(Dotclock *gb, int cycles) { gb->now += (Ticks)cycles * cycle_ticks(gb); }

uint8_t read_after(Dotclock *gb, int cycles, uint16_t address) {
  pass_cycles(gb, cycles);
  return io_read(gb, address);
}

int cycles_until_change(Dotclock *gb, uint16_t address, uint8_t mask) {
  enum { LIMIT = 1 << 21 };
  uint8_t before = io_read(gb, address);
  for (int cycles = 1; cycles < LIMIT; cycles++) {
    if ((read_after(gb, 1, address) ^ before) & mask) return cycles;
  }
  FAIL("%04X stayed at %02X", address, before);
}

void bench_switch_speed(Dotclock *gb) {
  timer_stop_counter(gb);
  gb->double_speed = !gb->double_speed;
  apu_speed_switched(gb);
  timer_start_counter(gb, gb->now);
}
