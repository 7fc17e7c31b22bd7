#include "cart_bench.h"

#include <string.h>

#include "cart/rare.h"

const SampleCartridge sample_cartridges[SAMPLE_CARTRIDGE_COUNT] = {
    {"none", {.type = 0x09, .ram_size = 1}},
    {"MBC1", {.type = 0x03, .rom_size = 2, .ram_size = 3}},
    {"MBC1M", {.type = 0x03, .rom_size = 5, .ram_size = 2}},
    {"MBC2", {.type = 0x06, .rom_size = 2}},
    {"MBC3", {.type = 0x10, .rom_size = 2, .ram_size = 2}},
    {"MBC3", {.type = 0x0F, .rom_size = 1}},
    {"MBC30", {.type = 0x10, .rom_size = 2, .ram_size = 5}},
    {"MBC5", {.type = 0x1E, .rom_size = 2, .ram_size = 3}},
    {"MBC6", {.type = 0x20, .rom_size = 2}},
    {"MBC7", {.type = 0x22, .rom_size = 2}},
    {"MMM01", {.type = 0x0D, .rom_size = 3, .ram_size = 3}},
    {"HuC1", {.type = 0xFF, .rom_size = 2, .ram_size = 3}},
    {"HuC3", {.type = 0xFE, .rom_size = 2, .ram_size = 2}},
    {"TAMA5", {.type = 0xFD, .rom_size = 2}},
    {"Pocket Camera", {.type = 0xFC, .rom_size = 2, .ram_size = 4}},
    {"Wisdom Tree", {.type = 0x00, .rom_size = 2, .title = "WISDOM TREE"}},
    {"M161", {.type = 0x10, .rom_size = 3, .title = "MENU"}},
    {"EMS", {.type = 0x1B, .rom_size = 3, .ram_size = 3, .title = "EMSMENU"}},
    {"Sachen MMC1", {.rom_size = 3, .title = "FOUR GAMES"}},
    {"Sachen MMC2", {.rom_size = 3, .title = "FOUR GAMES"}},
    {"TPP1", {.type = 0xBC, .rom_size = 2}},
};

TestRom *bench_rom(RomHeader header) {
  TestRom *rom = rom_new(header);
  for (size_t half = 0; half < rom->size / 0x2000; half++) {
    rom->at = half * 0x2000 + 0x150;
    EMIT(rom, HALT, NOP, 0x18, 0xFC);
    rom->at = half * 0x2000 + 0x1FFE;
    EMIT(rom, WORD(half));
  }
  return rom;
}

static void add_m161_games(TestRom *rom) {
  for (size_t game = 0x8000; game < 0x28000; game += 0x8000) {
    memcpy(rom->bytes + game + 0x100, rom->bytes + 0x100, 0x34);
  }
}

// The other logo is all 5A.
static void scramble_header(TestRom *rom, bool is_mmc2) {
  uint8_t page[0x100];
  memcpy(page, rom->bytes + 0x100, sizeof page);
  memcpy(page + 0x84, page + 0x04, 48);
  memset(page + (is_mmc2 ? 0x04 : 0x84), 0x5A, 48);
  for (size_t at = 0; at < sizeof page; at++) rom->bytes[sachen_scramble(0x100 + at)] = page[at];
}

// Version 1.0, with two banks of RAM and every feature.
static void extend_tpp1_header(TestRom *rom) {
  rom->at = 0x149;
  EMIT(rom, 0xC1, 0x65);
  rom->at = 0x150;
  EMIT(rom, 1, 0, 2, 0x0F, HALT, NOP, 0x18, 0xFC);
  rom->at = 0x100;
  EMIT(rom, NOP, JP(0x154));
}

TestRom *bench_sample_rom(size_t index) {
  const SampleCartridge *sample = &sample_cartridges[index];
  TestRom *rom = bench_rom(sample->header);
  if (!strcmp(sample->name, "MBC1M")) memcpy(rom->bytes + 0x40100, rom->bytes + 0x100, 0x50);
  if (!strcmp(sample->name, "MMM01")) {
    memcpy(rom->bytes + rom->size - 0x8000 + 0x100, rom->bytes + 0x100, 0x50);
    rom->bytes[0x147] = 0x01;
  }
  if (!strcmp(sample->name, "Wisdom Tree")) rom->bytes[0x148] = 0;
  if (!strcmp(sample->name, "M161")) add_m161_games(rom);
  if (!strcmp(sample->name, "TPP1")) extend_tpp1_header(rom);
  rom_fix_checksum(rom);
  if (!strncmp(sample->name, "Sachen", 6)) scramble_header(rom, strchr(sample->name, '2'));
  return rom;
}

TestRom *bench_rom_named(const char *mapper) {
  size_t index = 0;
  while (strcmp(sample_cartridges[index].name, mapper) != 0)
    CHECK(++index < SAMPLE_CARTRIDGE_COUNT);
  return bench_sample_rom(index);
}

Dotclock *bench_boot(TestRom *rom) {
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = DOTCLOCK_MODEL_DMG});
  free(rom);
  dotclock_run(gb, 200, 0);
  return gb;
}

Dotclock *bench(RomHeader header) { return bench_boot(bench_rom(header)); }

void poke(Dotclock *gb, uint16_t address, uint8_t value) { bus_write(gb, address, value); }

uint8_t fetch(Dotclock *gb, uint16_t address) {
  const uint8_t *page = gb->bus.read_pages[address >> PAGE_BITS];
  uint8_t value = page ? page[address % PAGE_BYTES] : bus_read(gb, address);
  CHECK_EQ(dotclock_peek(gb, address), value);
  return value;
}

unsigned half_bank_at(Dotclock *gb, uint16_t address) {
  return fetch(gb, address | 0x1FFF) << 8 | fetch(gb, (address | 0x1FFF) - 1);
}

unsigned bank_at(Dotclock *gb, uint16_t address) { return half_bank_at(gb, address) / 2; }

void run_seconds(Dotclock *gb, double seconds) {
  int64_t end = dotclock_ticks(gb) + (int64_t)(seconds * dotclock_ticks_per_second(gb));
  dotclock_set_drawing(gb, false);
  while (dotclock_ticks(gb) < end) {
    int64_t left = end - dotclock_ticks(gb);
    dotclock_run(gb, left < DOTCLOCK_TICKS_PER_FRAME ? (uint32_t)left : DOTCLOCK_TICKS_PER_FRAME,
                 0);
  }
}

Bytes take_save(Dotclock *gb, int64_t now, unsigned options) {
  Bytes save = {.size = dotclock_save_size(gb, options)};
  save.bytes = malloc(save.size ? save.size : 1);
  dotclock_write_save(gb, now, options, save.bytes);
  return save;
}

unsigned give_save(Dotclock *gb, const uint8_t *bytes, size_t size, int64_t now) {
  unsigned notes = 0;
  CHECK_OK(dotclock_load_save(gb, bytes, size, now, 0, &notes));
  return notes;
}

static void serialize_cartridge(Dotclock *gb, StateStream *stream) {
  cart_serialize(gb, stream);
  cart_serialize_battery(gb, stream);
}

Bytes take_cart_state(Dotclock *gb) {
  size_t capacity = gb->cart.ram_size + 1024;
  StateStream stream = stream_to_save(malloc(capacity), capacity, 1);
  serialize_cartridge(gb, &stream);
  CHECK(stream.position <= capacity);
  return (Bytes){stream.position, stream.out};
}

bool give_cart_state(Dotclock *gb, Bytes state) {
  StateStream stream = stream_to_load(state.bytes, state.size, 1);
  serialize_cartridge(gb, &stream);
  bus_map(gb);
  return !stream.refused;
}

void read_rtc(Dotclock *gb, uint8_t registers[5]) {
  poke(gb, 0x0000, 0x0A);
  poke(gb, 0x6000, 0);
  poke(gb, 0x6000, 1);
  for (uint8_t i = 0; i < 5; i++) {
    poke(gb, 0x4000, 8 + i);
    registers[i] = fetch(gb, 0xA000);
  }
}

void write_rtc(Dotclock *gb, const uint8_t registers[5]) {
  poke(gb, 0x0000, 0x0A);
  for (uint8_t i = 0; i < 5; i++) {
    poke(gb, 0x4000, 8 + i);
    poke(gb, 0xA000, registers[i]);
  }
}
