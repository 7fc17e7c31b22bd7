// Battery saves. An input is a cartridge, options, the time, how many KiB of blank RAM to put in
// front, and the rest of the file.
#include <string.h>

#include "cart_bench.h"
#include "fuzz.h"

static void check_same_save(Dotclock *gb, Bytes expected) {
  Bytes save = take_save(gb, 0, 0);
  CHECK(!memcmp(save.bytes, expected.bytes, expected.size));
  free(save.bytes);
}

static void try_file(Dotclock *gb, const uint8_t *file, size_t size, int64_t now,
                     unsigned options) {
  Bytes before = take_save(gb, 0, 0);
  uint32_t revision = dotclock_save_revision(gb);
  unsigned notes = 0;
  if (dotclock_load_save(gb, file, size, now, options, &notes)) {
    check_same_save(gb, before);
    CHECK_EQ(dotclock_save_revision(gb), revision);
  } else {
    Bytes state = take_cart_state(gb);
    CHECK(give_cart_state(gb, state));
    Bytes written = take_save(gb, 0, 0);
    CHECK_EQ(give_save(gb, written.bytes, written.size, 0), 0);
    check_same_save(gb, written);
    free(written.bytes);
    free(state.bytes);
  }
  free(before.bytes);
}

void fuzz_one(const uint8_t *data, size_t size) {
  size_t sample = fuzz_take_byte(&data, &size) % SAMPLE_CARTRIDGE_COUNT;
  unsigned options = fuzz_take_byte(&data, &size);
  int64_t now = ((int64_t)1 << fuzz_take_byte(&data, &size) % 63) - 2;
  size_t blank = fuzz_take_byte(&data, &size) * (size_t)1024;
  uint8_t *file = calloc(blank + size ? blank + size : 1, 1);
  if (size) memcpy(file + blank, data, size);
  Dotclock *gb = bench_boot(bench_sample_rom(sample));
  if (dotclock_cartridge(gb)->battery) try_file(gb, file, blank + size, now, options);
  dotclock_destroy(gb);
  free(file);
}

void fuzz_make_seeds(void) {
  for (int i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    Dotclock *gb = bench_boot(bench_sample_rom(i));
    Bytes save = take_save(gb, 1700000000, 0);
    size_t tail = save.size % 1024;
    uint8_t seed[4 + 1024] = {i, 0, 31, (uint8_t)(save.size / 1024)};
    memcpy(seed + 4, save.bytes + save.size - tail, tail);
    fuzz_seed(seed, 4 + tail);
    free(save.bytes);
    dotclock_destroy(gb);
  }
  fuzz_seed((const uint8_t[]){4, 0, 31, 0, 0x65, 0, 0, 0}, 8);
  // Gambatte's two present clock files, and MiSTer's record, for each cartridge.
  for (size_t i = 0; i < SAMPLE_CARTRIDGE_COUNT; i++) {
    Dotclock *gb = bench_boot(bench_sample_rom(i));
    const DotclockCartridgeInfo *info = dotclock_cartridge(gb);
    uint8_t seed[4 + 512] = {(uint8_t)i, 0, 31, 0, [8] = 0x65};
    if (info->clock) {
      fuzz_seed(seed, 4 + 22);
      fuzz_seed(seed, 4 + 268);
      seed[3] = (uint8_t)(info->ram_size / 1024);
      seed[7] = 0x65;
      fuzz_seed(seed, sizeof seed);
    }
    dotclock_destroy(gb);
  }
}
