// IPS, BPS and UPS patches. If the first byte is odd, the patch's checksums of the source and of
// itself are made right, since the fuzzer would never get past them.
#include <string.h>

#include "bytes.h"
#include "formats/checksums.h"
#include "fuzz.h"

enum { SOURCE_SIZE = 100, LARGEST_APPLIED = 1 << 18 };

void fuzz_one(const uint8_t *data, size_t size) {
  uint8_t source[SOURCE_SIZE];
  for (size_t i = 0; i < SOURCE_SIZE; i++) source[i] = (uint8_t)(i * 7);
  bool mend = fuzz_take_byte(&data, &size) & 1;
  if (!size) return;
  uint8_t *patch = malloc(size);
  memcpy(patch, data, size);
  if (mend && size >= 16) {
    put_le(patch + size - 12, crc32_of(source, SOURCE_SIZE), 4);
    put_le(patch + size - 4, crc32_of(patch, size - 4), 4);
  }

  size_t planned = 0;
  if (!dotclock_patch_rom(source, SOURCE_SIZE, patch, size, NULL, &planned)) {
    CHECK(planned <= DOTCLOCK_ROM_MAX + 512);
    // Most large results are left unmade, for speed.
    if (planned <= LARGEST_APPLIED || planned % 64 == 0) {
      uint8_t *target = malloc(planned ? planned : 1);
      size_t made = planned;
      const DotclockError *error =
          dotclock_patch_rom(source, SOURCE_SIZE, patch, size, target, &made);
      if (error) CHECK_REFUSED(error, "patch-damaged");
      CHECK_EQ(made, planned);
      free(target);
    }
  }
  free(patch);
}

#define SEED(text) fuzz_seed(text, sizeof(text) - 1)
#define CHECKSUMS "............"

void fuzz_make_seeds(void) {
  SEED("\0PATCH\0\0\x10\0\2hi\0\0\x70\0\0\0\x20\xFF"
       "EOF");
  SEED("\0PATCH\0\0\x10\0\2hiEOF\0\0\x11");
  SEED("\1UPS1\xE4\xF0\x85\1\2\0\xE0\3\0" CHECKSUMS);
  // A read of the source, a literal, a copy from the source and one from the target.
  SEED("\1BPS1\xE4\x8E\x81m\x8C\x85hi\x8E\x84\x8F\x82" CHECKSUMS);
}
