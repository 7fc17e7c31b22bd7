// A bench for cartridges: the CPU idles, and the test drives the cartridge's bus.
#pragma once

#include "rom.h"

typedef struct {
  const char *name;
  RomHeader header;
} SampleCartridge;

// One of each kind of cartridge.
enum { SAMPLE_CARTRIDGE_COUNT = 21 };
extern const SampleCartridge sample_cartridges[SAMPLE_CARTRIDGE_COUNT];

// Each 16 KiB bank idles at 0x150, and each 8 KiB ends in its own number. To be freed.
TestRom *bench_rom(RomHeader header);
TestRom *bench_sample_rom(size_t index);
TestRom *bench_rom_named(const char *mapper);

// Boots `rom` on a Game Boy, runs it into its idle loop, and frees it.
Dotclock *bench_boot(TestRom *rom);
Dotclock *bench(RomHeader header);

// Accesses as the CPU makes them. A read also checks that a peek agrees.
void poke(Dotclock *gb, uint16_t address, uint8_t value);
uint8_t fetch(Dotclock *gb, uint16_t address);

// Which 8 KiB, or 16 KiB bank, of the ROM shows at `address`.
unsigned half_bank_at(Dotclock *gb, uint16_t address);
unsigned bank_at(Dotclock *gb, uint16_t address);

void run_seconds(Dotclock *gb, double seconds);

typedef struct {
  size_t size;
  uint8_t *bytes; // to be freed
} Bytes;

Bytes take_save(Dotclock *gb, int64_t now, unsigned options);

// Fails the test if the save is refused. Returns the notes.
unsigned give_save(Dotclock *gb, const uint8_t *bytes, size_t size, int64_t now);

// The cartridge's part of a state.
Bytes take_cart_state(Dotclock *gb);
bool give_cart_state(Dotclock *gb, Bytes state);

// The MBC3 clock, latched, as seconds, minutes, hours, days low and days high.
void read_rtc(Dotclock *gb, uint8_t registers[5]);
void write_rtc(Dotclock *gb, const uint8_t registers[5]);
#define CHECK_RTC(gb, ...)                                                                         \
  do {                                                                                             \
    uint8_t clock_registers[5];                                                                    \
    read_rtc(gb, clock_registers);                                                                 \
    CHECK_BYTES(clock_registers, ((const uint8_t[]){__VA_ARGS__}), 5);                             \
  } while (0)
