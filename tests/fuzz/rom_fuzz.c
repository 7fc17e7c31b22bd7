// ROMs. The first byte chooses between a whole file, and a program for one of the mappers.
#include <string.h>

#include "cart/rare.h"
#include "cart_bench.h"
#include "formats/bess/cartridge.h"
#include "fuzz.h"
#include "other_files.h"

enum { AS_FILE, AS_HEADER, AS_PROGRAM, AS_WRITES, FORMS };

static void run_file(const uint8_t *data, size_t size, DotclockModel model) {
  DotclockCartridgeInfo info;
  DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX];
  bool is_rom = !strcmp(dotclock_identify_file(data, size), "rom");
  const DotclockError *refusal = dotclock_describe_rom(data, size, &info);
  CHECK(!is_rom || !refusal || !strncmp(refusal->code, "gbs-", 4));
  size_t count = dotclock_rom_problems(data, size, problems);
  for (size_t i = 0; i < count; i++) CHECK(strlen(problems[i].message) < sizeof problems->message);

  Dotclock *gb = NULL;
  CHECK(dotclock_create(&(DotclockConfig){.rom = data, .rom_size = size, .model = model}, &gb) ==
        refusal);
  if (refusal) return;
  run_frames(gb, 1);
  dotclock_set_buttons(gb, 0, DOTCLOCK_BUTTON_RIGHT);
  run_frames(gb, 1);
  dotclock_destroy(gb);
}

// Any header on a file of any size up to 128 KiB.
static void run_header(const uint8_t *data, size_t size, DotclockModel model) {
  size_t cut = fuzz_take_byte(&data, &size) * (size_t)0x1FF;
  TestRom *rom = rom_new((RomHeader){.rom_size = 2});
  if (size) memcpy(rom->bytes + 0x134, data, size < 0x4000 ? size : 0x4000);
  run_file(rom->bytes, rom->size - cut, model);
  free(rom);
}

static void run_program(const uint8_t *data, size_t size, DotclockModel model) {
  size_t sample = fuzz_take_byte(&data, &size) % SAMPLE_CARTRIDGE_COUNT;
  TestRom *rom = bench_sample_rom(sample);
  // Sachen's scrambled header reaches to 01FF.
  bool is_sachen = strstr(sample_cartridges[sample].name, "Sachen");
  const uint8_t jump[] = {JP(0x200)};
  for (size_t i = 0; is_sachen && i < sizeof jump; i++)
    rom->bytes[sachen_scramble(0x150 + i)] = jump[i];
  for (size_t at = is_sachen ? 0x200 : 0x150; size && at < rom->size && at < 0x40000;
       at += 0x4000) {
    memcpy(rom->bytes + at, data, size < 0x1000 ? size : 0x1000);
  }
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = model});
  run_frames(gb, 3);
  dotclock_destroy(gb);
  free(rom);
}

// Whatever the writes did, the cartridge must take its own state and BESS blocks back.
static void check_round_trips(Dotclock *gb) {
  Bytes state = take_cart_state(gb);
  CHECK(give_cart_state(gb, state));
  free(state.bytes);
  uint8_t block[CART_BESS_BLOCK_MAX];
  size_t size = cart_bess_registers(gb, block);
  CHECK(cart_bess_load_block(gb, "MBC ", block, size));
  const char *id = cart_bess_block(gb, 1, block, &size);
  if (id) CHECK(cart_bess_load_block(gb, id, block, size));
}

// A random program seldom gets through a command sequence; a list of writes does.
static void run_writes(const uint8_t *data, size_t size) {
  Dotclock *gb =
      bench_boot(bench_sample_rom(fuzz_take_byte(&data, &size) % SAMPLE_CARTRIDGE_COUNT));
  for (int left = 300; size >= 3 && left; data += 3, size -= 3, left--) {
    uint16_t address = (uint16_t)(data[0] << 8 | data[1]);
    if (address >= 0xC000) {
      dotclock_advance_clock(gb, (int64_t)data[1] << data[2] % 48);
    } else if (address >= 0x8000 && address < 0xA000) {
      dotclock_run(gb, data[2] * 8U, 0);
    } else {
      poke(gb, address, data[2]);
      fetch(gb, address);
    }
  }
  for (uint16_t address = 0x0FFF; address < 0xC000; address += 0x1000) {
    if (address < 0x8000 || address >= 0xA000) fetch(gb, address);
  }
  check_round_trips(gb);
  dotclock_destroy(gb);
}

void fuzz_one(const uint8_t *data, size_t size) {
  uint8_t choice = fuzz_take_byte(&data, &size);
  DotclockModel model = choice / FORMS % DOTCLOCK_MODEL_COUNT;
  switch (choice % FORMS) {
  case AS_FILE: run_file(data, size, model); break;
  case AS_HEADER: run_header(data, size, model); break;
  case AS_PROGRAM: run_program(data, size, model); break;
  default: run_writes(data, size); break;
  }
}

#define SEED(...) fuzz_seed((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define AT(address, value) (address) >> 8, (address)&0xFF, value
#define FLASH(command)                                                                             \
  AT(0x2000, 2), AT(0x5555, 0xAA), AT(0x2000, 1), AT(0x4AAA, 0x55), AT(0x2000, 2),                 \
      AT(0x5555, command)

void fuzz_make_seeds(void) {
  for (int i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    SEED(AS_PROGRAM, i, WRITE(0x0000, 0x0A), WRITE(0x2000, 3), WRITE(0xA000, 1), READ(0xA000),
         WRITE(0x4000, 8), WRITE(0x6000, 1), READ(0x4000), HALT);
    SEED(AS_WRITES, i, AT(0x0000, 0x0A), AT(0x2000, 3), AT(0x4000, 0x40), AT(0xA080, 0xC2),
         AT(0x4000, 0x10), AT(0xA000, 1), AT(0xA001, 7), AT(0xC0FF, 20));
    TestRom *rom = bench_sample_rom(i);
    rom->bytes[0x132] = AS_HEADER;
    fuzz_seed(rom->bytes + 0x132, 0x40);
    free(rom);
  }
  SEED(AS_WRITES, 8, AT(0x0C00, 1), AT(0x1000, 1), AT(0x2800, 8), FLASH(0x80), FLASH(0x30),
       FLASH(0x60), FLASH(0x20), FLASH(0xA0));

  // A HuC3's tone.
#define HUC3(command) AT(0x0000, 0x0B), AT(0xA000, command), AT(0x0000, 0x0D), AT(0xA000, 0)
  SEED(AS_WRITES, 12, HUC3(0x47), HUC3(0x52), HUC3(0x31), HUC3(0x6E), HUC3(0x6E), AT(0x8000, 200));

  TestRom *rom = rom_new((RomHeader){.type = 0x1B, .ram_size = 2});
  uint8_t file[1 + 0x400] = {AS_FILE};
  memcpy(file + 1, rom->bytes, 0x200);
  fuzz_seed(file, 1 + 0x200);
  write_gbx_footer(file + 1 + 0x200, "MBC3");
  fuzz_seed(file, 1 + 0x200 + GBX_FOOTER_SIZE);
  write_gbx_footer(file + 1 + 0x200, "SAM2");
  fuzz_seed(file, 1 + 0x200 + GBX_FOOTER_SIZE);
  write_pocket_logo(file + 1);
  fuzz_seed(file, 1 + 0x200);
  write_gbs(file + 1, 0xC0, 0x84);
  fuzz_seed(file, 1 + GBS_FILE_SIZE);
  memset(file, 0, sizeof file);
  memcpy(file + 1 + 0x200, rom->bytes, 0x200); // after a copier's header
  fuzz_seed(file, sizeof file);
  free(rom);
}
