// Game Genie and GameShark codes, as people type and paste them.
#include <string.h>

#include "dotclock.h"

enum { DIGITS_MAX = 9 };

static const DotclockError no_code = {"cheat-empty", "There is no code."};
static const DotclockError bad_character = {
    "cheat-character", "A code has only the digits 0 to 9 and the letters A to F."};
static const DotclockError bad_length = {
    "cheat-length", "A Game Genie code has 6 or 9 digits, and a GameShark code has 8."};
static const DotclockError genie_address = {
    "cheat-address", "A Game Genie code changes ROM, so its sixth digit is 8, 9 or a letter."};
static const DotclockError shark_address = {
    "cheat-address", "A GameShark code changes RAM, so its seventh digit is 8, 9 or a letter."};
static const DotclockError shark_type = {"cheat-type",
                                         "A Game Boy GameShark code starts with 0, 8 or 9."};
static const DotclockError too_many = {"cheat-too-many", "At most 256 codes can be on at once."};

typedef enum { PIECE_DIGIT, PIECE_DASH, PIECE_SPACE, PIECE_BREAK, PIECE_OTHER } Piece;

// Web pages and word processors put these where a dash or a space was typed.
static const struct {
  char text[4];
  uint8_t piece;
} look_alikes[] = {
    {"\u2010", PIECE_DASH},  {"\u2011", PIECE_DASH},  {"\u2012", PIECE_DASH},
    {"\u2013", PIECE_DASH},  {"\u2014", PIECE_DASH},  {"\u2212", PIECE_DASH},
    {"\u00AD", PIECE_DASH},  {"\u200B", PIECE_DASH},  {"\uFEFF", PIECE_DASH},
    {"\u00A0", PIECE_SPACE}, {"\u2009", PIECE_SPACE}, {"\u202F", PIECE_SPACE},
    {"\u3000", PIECE_SPACE},
};

static int digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

// Classifies the character at `*at`, and moves past it.
static Piece next_piece(const char *text, size_t *at, size_t end) {
  for (size_t i = 0; i < sizeof look_alikes / sizeof *look_alikes; i++) {
    size_t size = strlen(look_alikes[i].text);
    if (size <= end - *at && memcmp(text + *at, look_alikes[i].text, size) == 0) {
      *at += size;
      return look_alikes[i].piece;
    }
  }
  char c = text[(*at)++];
  if (c == '-') return PIECE_DASH;
  if (c == ' ' || c == '\t') return PIECE_SPACE;
  if (c == '+' || c == ',' || c == ';' || c == '\n' || c == '\r') return PIECE_BREAK;
  return digit_value(c) < 0 ? PIECE_OTHER : PIECE_DIGIT;
}

static uint8_t pair(const uint8_t *digits, size_t high, size_t low) {
  return (uint8_t)(digits[high] << 4 | digits[low]);
}

// ABC-DEF-GHI: AB is the value, FCDE the address with F inverted, and GI the scrambled old value.
static const DotclockError *decode_genie(const uint8_t *digits, size_t count, DotclockCheat *code) {
  code->kind = count == 9 ? DOTCLOCK_CHEAT_GENIE_COMPARE : DOTCLOCK_CHEAT_GENIE;
  code->value = pair(digits, 0, 1);
  code->address = (uint16_t)((pair(digits, 5, 2) << 8 | pair(digits, 3, 4)) ^ 0xF000);
  uint8_t scrambled = pair(digits, 6, 8);
  code->condition = count == 9 ? (uint8_t)(scrambled >> 2 | scrambled << 6) ^ 0xBA : 0;
  return code->address < 0x8000 ? DOTCLOCK_OK : &genie_address;
}

// The bank, the value, and the address with its low byte first.
static const DotclockError *decode_shark(const uint8_t *digits, DotclockCheat *code) {
  code->kind = DOTCLOCK_CHEAT_SHARK;
  code->condition = pair(digits, 0, 1);
  code->value = pair(digits, 2, 3);
  code->address = (uint16_t)(pair(digits, 6, 7) << 8 | pair(digits, 4, 5));
  if (digits[0] != 0 && digits[0] != 8 && digits[0] != 9) return &shark_type;
  return code->address >= 0x8000 ? DOTCLOCK_OK : &shark_address;
}

static void spell(const uint8_t *digits, size_t count, char *out) {
  for (size_t i = 0; i < count; i++) {
    if (count != 8 && i && i % 3 == 0) *out++ = '-';
    *out++ = "0123456789ABCDEF"[digits[i]];
  }
  *out = '\0';
}

// Reads text[start, end) as one code, or as nothing if it has no digits.
static const DotclockError *parse_code(const char *text, size_t start, size_t end,
                                       DotclockCheatList *list) {
  list->refused = (DotclockSpan){(uint32_t)start, (uint32_t)(end - start)};
  uint8_t digits[DIGITS_MAX] = {0};
  size_t count = 0;
  for (size_t at = start; at < end;) {
    Piece piece = next_piece(text, &at, end);
    if (piece == PIECE_OTHER) return &bad_character;
    if (piece != PIECE_DIGIT) continue;
    if (count < DIGITS_MAX) digits[count] = (uint8_t)digit_value(text[at - 1]);
    count++;
  }
  if (!count) return DOTCLOCK_OK;
  if (count != 6 && count != 8 && count != 9) return &bad_length;
  if (list->count == DOTCLOCK_CHEATS_MAX) return &too_many;
  DotclockCheat *code = &list->codes[list->count];
  const DotclockError *error =
      count == 8 ? decode_shark(digits, code) : decode_genie(digits, count, code);
  if (error) return error;
  spell(digits, count, code->text);
  list->count++;
  return DOTCLOCK_OK;
}

// Where the next `separator` is, and in `after` where what follows it begins.
static size_t find_piece(const char *text, size_t at, size_t end, Piece separator, size_t *after) {
  for (*after = at; *after < end; at = *after) {
    if (next_piece(text, after, end) == separator) return at;
  }
  return end;
}

// Spaces are part of one code if that makes a code, and otherwise they separate codes.
static const DotclockError *parse_line(const char *text, size_t start, size_t end,
                                       DotclockCheatList *list) {
  const DotclockError *error = parse_code(text, start, end, list);
  if (error != &bad_length) return error;
  DotclockSpan line = list->refused;
  for (size_t next = 0; start < end; start = next) {
    error = parse_code(text, start, find_piece(text, start, end, PIECE_SPACE, &next), list);
    if (error == &bad_length) list->refused = line;
    if (error) return error;
  }
  return DOTCLOCK_OK;
}

const DotclockError *dotclock_parse_cheats(const char *text, size_t size, DotclockCheatList *list) {
  list->count = 0;
  list->refused = (DotclockSpan){0, 0};
  for (size_t start = 0, next = 0; start < size; start = next) {
    size_t end = find_piece(text, start, size, PIECE_BREAK, &next);
    const DotclockError *error = parse_line(text, start, end, list);
    if (error) return error;
  }
  return list->count ? DOTCLOCK_OK : &no_code;
}
