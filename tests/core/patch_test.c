#include <string.h>

#include "bytes.h"
#include "formats/checksums.h"
#include "rom.h"

typedef struct {
  size_t size;
  uint8_t bytes[128];
} Patch;

#define PATCH(text) ((Patch){sizeof(text) - 1, text})

static const uint8_t SOURCE[] = "0123456789";
enum { SOURCE_SIZE = 10 };

static Patch sealed(Patch patch, const char *target) {
  put_le(patch.bytes + patch.size, crc32_of(SOURCE, SOURCE_SIZE), 4);
  put_le(patch.bytes + patch.size + 4, crc32_of((const uint8_t *)target, strlen(target)), 4);
  put_le(patch.bytes + patch.size + 8, crc32_of(patch.bytes, patch.size + 8), 4);
  patch.size += 12;
  return patch;
}

static const DotclockError *plan(Patch patch) {
  size_t size = 0;
  return dotclock_patch_rom(SOURCE, SOURCE_SIZE, patch.bytes, patch.size, NULL, &size);
}

static void check_result(Patch patch, const char *expected, size_t expected_size) {
  size_t size = 0;
  CHECK_OK(dotclock_patch_rom(SOURCE, SOURCE_SIZE, patch.bytes, patch.size, NULL, &size));
  CHECK_EQ(size, expected_size);
  uint8_t *out = malloc(size);
  CHECK_OK(dotclock_patch_rom(SOURCE, SOURCE_SIZE, patch.bytes, patch.size, out, &size));
  CHECK_BYTES(out, expected, size);
  free(out);
}

#define IPS PATCH("PATCH\0\0\1\0\2hi\0\0\x0B\0\0\0\3zEOF")
#define UPS sealed(PATCH("UPS1\x8A\x8C\x81\x59\x5B\0\x86xy\0"), "0hi3456789xy")
// Reads 3 of the source, "hi", copies 2 from 8, 1 from 0, then 5 from 7 of the target.
#define BPS sealed(PATCH("BPS1\x8A\x8D\x82md\x88\x85hi\x86\x90\x82\x95\x93\x8C"), "012hi89090909")

TEST(crc32_gives_the_published_check_value) { CHECK_EQ(crc32_of(SOURCE + 1, 9), 0xCBF43926); }

TEST(ips_writes_fills_grows_and_cuts) {
  check_result(IPS, "0hi3456789\0zzz", 14);
  check_result(PATCH("PATCH\0\0\2\0\4wxyzEOF\0\0\4"), "01wx", 4);
}

TEST(ups_xors_and_grows) { check_result(UPS, "0hi3456789xy", 12); }

TEST(bps_has_four_actions) { check_result(BPS, "012hi89090909", 13); }

TEST(a_patch_cut_anywhere_is_refused) {
  const Patch patches[] = {IPS, UPS, BPS};
  for (size_t i = 0; i < 3; i++) {
    for (Patch cut = patches[i]; --cut.size >= 5;) CHECK_REFUSED(plan(cut), "patch-damaged");
  }
  CHECK_REFUSED(plan(PATCH("PK\3\4")), "patch-unrecognized");
}

TEST(a_patch_for_another_rom_is_refused) {
  Patch patch = BPS;
  size_t size = 0;
  CHECK_REFUSED(dotclock_patch_rom(SOURCE + 1, SOURCE_SIZE, patch.bytes, patch.size, NULL, &size),
                "patch-wrong-rom");
  const uint8_t *patched = (const uint8_t *)"012hi89090909";
  CHECK_REFUSED(dotclock_patch_rom(patched, 13, patch.bytes, patch.size, NULL, &size),
                "patch-already-applied");
}

TEST(a_result_beyond_the_limit_is_refused_before_it_is_made) {
  CHECK_REFUSED(plan(PATCH("PATCH\xFF\xFF\0\0\1xEOF")), "patch-result-too-large");
  CHECK_REFUSED(plan(sealed(PATCH("BPS1\x8A\0\0\0\0\x8F\x80"), "")), "patch-result-too-large");
  CHECK_REFUSED(plan(sealed(PATCH("UPS1\x8A\0\0\0\x88"), "")), "patch-result-too-large");
}

TEST(bps_copies_stay_inside_what_exists) {
  CHECK_REFUSED(plan(sealed(PATCH("BPS1\x8A\x82\x80\x86\x92"), "")), "patch-damaged");
  CHECK_REFUSED(plan(sealed(PATCH("BPS1\x8A\x82\x80\x86\x83"), "")), "patch-damaged");
  CHECK_REFUSED(plan(sealed(PATCH("BPS1\x8A\x82\x80\x87\x80"), "")), "patch-damaged");
  CHECK_REFUSED(plan(sealed(PATCH("BPS1\x8A\x82\x80\x88"), "")), "patch-damaged");
}

TEST(a_result_with_the_wrong_checksum_is_refused) {
  Patch patch = sealed(PATCH("BPS1\x8A\x82\x80\x84"), "10");
  uint8_t out[2];
  size_t size = sizeof out;
  CHECK_REFUSED(dotclock_patch_rom(SOURCE, SOURCE_SIZE, patch.bytes, patch.size, out, &size),
                "patch-damaged");
}

TEST(a_patch_is_applied_after_a_copiers_header) {
  TestRom *rom = rom_new((RomHeader){0});
  static uint8_t file[512 + 0x8000];
  static uint8_t out[0x8000];
  memcpy(file + 512, rom->bytes, rom->size);
  Patch patch = PATCH("PATCH\0\1\x34\0\1BEOF");
  size_t size = sizeof out;
  CHECK_OK(dotclock_patch_rom(file, sizeof file, patch.bytes, patch.size, out, &size));
  CHECK_BYTES(out + 0x134, "BEST", 4);
  free(rom);
}
