// Text files, in whichever encoding an editor saved them.
#include "bytes.h"
#include "dotclock.h"

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

static size_t put_utf8(char *out, uint32_t point) {
  if (point < 0x80) {
    *out = (char)point;
    return 1;
  }
  size_t size = 2U + (point >= 0x800) + (point >= 0x10000);
  for (size_t i = size - 1; i; i--, point >>= 6) out[i] = (char)(0x80 | (point & 0x3F));
  out[0] = (char)(0xF00 >> size | point);
  return size;
}

// The size of the UTF-8 sequence at `bytes`, or 0 if it is not one.
static size_t get_utf8(const uint8_t *bytes, size_t left, uint32_t *point) {
  *point = bytes[0];
  if (bytes[0] < 0x80) return 1;
  size_t size = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || size > left) return 0;
  *point &= 0x7FU >> size;
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    *point = *point << 6 | (bytes[i] & 0x3F);
  }
  return size;
}

// It differs from Latin-1 only from 80 to 9F.
static uint32_t from_windows_1252(uint8_t byte) {
  static const uint16_t points[32] = {
      0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
  };
  return byte >= 0x80 && byte < 0xA0 ? points[byte - 0x80] : byte;
}

typedef struct {
  size_t unit; // bytes
  bool big_endian;
} Encoding;

static uint32_t get_unit(const uint8_t *bytes, Encoding encoding) {
  return encoding.big_endian ? get_be(bytes, encoding.unit)
                             : (uint32_t)get_le(bytes, encoding.unit);
}

// A wide encoding starts with its mark, or with two ASCII characters.
static Encoding find_encoding(const uint8_t *bytes, size_t size) {
  static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
  for (size_t i = 0; i < 4; i++) {
    if (size < 2 * wide[i].unit) continue;
    uint32_t first = get_unit(bytes, wide[i]);
    uint32_t second = get_unit(bytes + wide[i].unit, wide[i]);
    bool is_ascii = first && first < 0x80 && second && second < 0x80;
    if (is_ascii || first == BYTE_ORDER_MARK) return wide[i];
  }
  return (Encoding){1, false};
}

static size_t get_wide(const uint8_t *bytes, size_t left, Encoding encoding, uint32_t *point) {
  *point = get_unit(bytes, encoding);
  if (encoding.unit != 2 || left < 4 || (*point & 0xFC00) != 0xD800) return encoding.unit;
  uint32_t low = get_unit(bytes + 2, encoding);
  if ((low & 0xFC00) != 0xDC00) return 2;
  *point = 0x10000 + ((*point & 0x3FF) << 10 | (low & 0x3FF));
  return 4;
}

size_t dotclock_decode_text(const uint8_t *bytes, size_t size, char *out) {
  Encoding encoding = find_encoding(bytes, size);
  size_t length = 0;
  for (size_t at = 0; size - at >= encoding.unit;) {
    uint32_t point = 0;
    size_t taken = encoding.unit == 1 ? get_utf8(bytes + at, size - at, &point)
                                      : get_wide(bytes + at, size - at, encoding, &point);
    if (!taken) point = from_windows_1252(bytes[at]);
    at += taken ? taken : 1;
    if (point > 0x10FFFF || (point & ~0x7FFU) == 0xD800) point = REPLACEMENT;
    if (point != BYTE_ORDER_MARK) length += put_utf8(out + length, point);
  }
  return length;
}
