// A run is two 16-bit counts, of words to skip and words to replace, and then those words.
#include "state/delta.h"

#include <string.h>

#include "bytes.h"

enum { WORD = sizeof(uint64_t), RUN_HEADER = 4, LONGEST_RUN = UINT16_MAX };

// A new run needs a skipped word, which saves more than its header costs, or a count that is full.
size_t delta_bound(size_t words) { return words * WORD + (words / LONGEST_RUN + 2) * RUN_HEADER; }

static size_t count_equal(const uint64_t *a, const uint64_t *b, size_t limit) {
  size_t i = 0;
  while (i + 4 <= limit &&
         !((a[i] ^ b[i]) | (a[i + 1] ^ b[i + 1]) | (a[i + 2] ^ b[i + 2]) | (a[i + 3] ^ b[i + 3])))
    i += 4;
  while (i < limit && a[i] == b[i]) i++;
  return i;
}

static size_t run_limit(size_t left) { return left < LONGEST_RUN ? left : LONGEST_RUN; }

size_t delta_make(const uint64_t *from, const uint64_t *to, size_t words, uint8_t *delta) {
  uint8_t *out = delta;
  for (size_t at = 0; at < words;) {
    size_t skipped = count_equal(from + at, to + at, run_limit(words - at));
    at += skipped;
    size_t replaced = 0;
    for (size_t limit = run_limit(words - at); replaced < limit && from[at] != to[at]; at++)
      memcpy(out + RUN_HEADER + WORD * replaced++, to + at, WORD);
    put_le16(out, (uint16_t)skipped);
    put_le16(out + 2, (uint16_t)replaced);
    out += RUN_HEADER + WORD * replaced;
  }
  return (size_t)(out - delta);
}

void delta_apply(uint64_t *buffer, const uint8_t *delta, size_t size) {
  for (const uint8_t *end = delta + size; delta < end;) {
    size_t replaced = get_le16(delta + 2);
    buffer += get_le16(delta);
    memcpy(buffer, delta + RUN_HEADER, WORD * replaced);
    buffer += replaced;
    delta += RUN_HEADER + WORD * replaced;
  }
}
