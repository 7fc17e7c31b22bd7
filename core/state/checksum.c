#include "state/checksum.h"

#include "bytes.h"

static const uint64_t PRIME1 = 0x9E3779B185EBCA87, PRIME2 = 0xC2B2AE3D27D4EB4F,
                      PRIME3 = 0x165667B19E3779F9, PRIME4 = 0x85EBCA77C2B2AE63,
                      PRIME5 = 0x27D4EB2F165667C5;

enum { STRIPE = 32 };

static uint64_t rotate(uint64_t value, int bits) { return value << bits | value >> (64 - bits); }

static uint64_t mix(uint64_t sum, uint64_t word) {
  return rotate(sum + word * PRIME2, 31) * PRIME1;
}

static uint64_t merge(uint64_t sum, uint64_t lane) {
  return (sum ^ mix(0, lane)) * PRIME1 + PRIME4;
}

static uint64_t sum_stripes(const uint8_t *bytes, size_t stripes) {
  uint64_t a = PRIME1 + PRIME2, b = PRIME2, c = 0, d = -PRIME1;
  for (; stripes > 0; stripes--, bytes += STRIPE) {
    a = mix(a, get_le64(bytes));
    b = mix(b, get_le64(bytes + 8));
    c = mix(c, get_le64(bytes + 16));
    d = mix(d, get_le64(bytes + 24));
  }
  uint64_t sum = rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
  return merge(merge(merge(merge(sum, a), b), c), d);
}

uint64_t state_checksum(const uint8_t *bytes, size_t size) {
  uint64_t sum = (size < STRIPE ? PRIME5 : sum_stripes(bytes, size / STRIPE)) + size;
  size_t at = size - size % STRIPE;
  for (; at + 8 <= size; at += 8)
    sum = rotate(sum ^ mix(0, get_le64(bytes + at)), 27) * PRIME1 + PRIME4;
  for (; at + 4 <= size; at += 4)
    sum = rotate(sum ^ get_le32(bytes + at) * PRIME1, 23) * PRIME2 + PRIME3;
  for (; at < size; at++) sum = rotate(sum ^ bytes[at] * PRIME5, 11) * PRIME1;
  sum = (sum ^ sum >> 33) * PRIME2;
  sum = (sum ^ sum >> 29) * PRIME3;
  return sum ^ sum >> 32;
}
