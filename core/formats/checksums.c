#include "formats/checksums.h"

#include <string.h>

#include "bytes.h"
#include "dotclock.h"

uint32_t crc32_of(const uint8_t *bytes, size_t size) {
  uint32_t nibble_table[16];
  for (uint32_t i = 0; i < 16; i++) {
    uint32_t crc = i;
    for (int bit = 0; bit < 4; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    nibble_table[i] = crc;
  }
  uint32_t crc = 0xFFFFFFFF;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    crc = crc >> 4 ^ nibble_table[crc & 0x0F];
    crc = crc >> 4 ^ nibble_table[crc & 0x0F];
  }
  return ~crc;
}

// SHA-256, after FIPS 180-4. It is here because a page on plain HTTP has no crypto.subtle.
enum { BLOCK_SIZE = 64, ROUNDS = 64 };

static const uint32_t round_constants[ROUNDS] = {
    0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
    0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
    0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
    0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
    0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
    0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
    0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
    0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2,
};

static uint32_t rotate(uint32_t word, unsigned bits) { return word >> bits | word << (32 - bits); }

static void add_block(uint32_t hash[8], const uint8_t *block) {
  uint32_t words[ROUNDS];
  for (size_t i = 0; i < 16; i++) words[i] = get_be(block + i * 4, 4);
  for (size_t i = 16; i < ROUNDS; i++) {
    uint32_t far = words[i - 15];
    uint32_t near = words[i - 2];
    words[i] = words[i - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) + words[i - 7] +
               (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
  }
  uint32_t a = hash[0], b = hash[1], c = hash[2], d = hash[3];
  uint32_t e = hash[4], f = hash[5], g = hash[6], h = hash[7];
  for (size_t i = 0; i < ROUNDS; i++) {
    uint32_t t1 = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) +
                  round_constants[i] + words[i];
    uint32_t t2 = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g, g = f, f = e, e = d + t1;
    d = c, c = b, b = a, a = t1 + t2;
  }
  const uint32_t sums[8] = {a, b, c, d, e, f, g, h};
  for (size_t i = 0; i < 8; i++) hash[i] += sums[i];
}

void dotclock_sha256(const uint8_t *bytes, size_t size, uint8_t digest[32]) {
  uint32_t hash[8] = {0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A,
                      0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19};
  size_t rest = size % BLOCK_SIZE;
  for (size_t at = 0; at < size - rest; at += BLOCK_SIZE) add_block(hash, bytes + at);

  uint8_t tail[2 * BLOCK_SIZE] = {0};
  size_t tail_size = rest + 9 > BLOCK_SIZE ? 2 * BLOCK_SIZE : BLOCK_SIZE;
  if (rest) memcpy(tail, bytes + size - rest, rest);
  tail[rest] = 0x80;
  for (size_t i = 0; i < 8; i++) tail[tail_size - 1 - i] = (uint8_t)((uint64_t)size * 8 >> (i * 8));
  for (size_t at = 0; at < tail_size; at += BLOCK_SIZE) add_block(hash, tail + at);

  for (size_t i = 0; i < 32; i++) digest[i] = (uint8_t)(hash[i / 4] >> (24 - i % 4 * 8));
}
