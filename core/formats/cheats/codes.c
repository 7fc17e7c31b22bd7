// Game Genie and GameShark codes, as people type and paste them.
#include <string.h>

#include "dotclock.h"

enum { DIGITS_MAX = 9, GENIE_GROUP = 3 };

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
static const DotclockError xploder = {
    "cheat-xploder", "This is an Xploder code. Only Game Genie and GameShark codes work."};
static const DotclockError extra_digit = {"cheat-extra-digit",
                                          "This looks like a GameShark code with a digit too many. "
                                          "If it is a Game Genie code, write it with its dashes."};
static const DotclockError too_many = {"cheat-too-many", "At most 256 codes can be on at once."};

typedef enum { TOKEN_DIGIT, TOKEN_DASH, TOKEN_SPACE, TOKEN_BREAK, TOKEN_OTHER } Token;

// Web pages and word processors put these where a dash or a space was typed.
static const struct {
  char text[4];
  uint8_t token;
} look_alikes[] = {
    {"\u2010", TOKEN_DASH},  {"\u2011", TOKEN_DASH},  {"\u2012", TOKEN_DASH},
    {"\u2013", TOKEN_DASH},  {"\u2014", TOKEN_DASH},  {"\u2212", TOKEN_DASH},
    {"\u00AD", TOKEN_DASH},  {"\u200B", TOKEN_DASH},  {"\uFEFF", TOKEN_DASH},
    {"\u00A0", TOKEN_SPACE}, {"\u2009", TOKEN_SPACE}, {"\u202F", TOKEN_SPACE},
    {"\u3000", TOKEN_SPACE},
};

static int digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

// Classifies the character at `*at`, and moves past it.
static Token next_token(const char *text, size_t *at, size_t end) {
  for (size_t i = 0; i < sizeof look_alikes / sizeof *look_alikes; i++) {
    size_t size = strlen(look_alikes[i].text);
    if (size <= end - *at && memcmp(text + *at, look_alikes[i].text, size) == 0) {
      *at += size;
      return look_alikes[i].token;
    }
  }
  char c = text[(*at)++];
  if (c == '-') return TOKEN_DASH;
  if (c == ' ' || c == '\t') return TOKEN_SPACE;
  if (c == '+' || c == ',' || c == ';' || c == '\n' || c == '\r') return TOKEN_BREAK;
  return digit_value(c) < 0 ? TOKEN_OTHER : TOKEN_DIGIT;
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

// Whether nine digits in a row begin as a GameShark code does.
static bool may_be_shark_typo(const uint8_t *digits, size_t count, size_t longest_run) {
  return count == 9 && longest_run == 9 && ((digits[0] == 0 && digits[1] == 1) || digits[0] == 9);
}

// A Game Genie rejects a code whose seventh and eighth digits XOR to 1-7 (Jeff Frohwein's notes),
// or whose sixth puts it outside ROM.
static bool fails_genie_check(const uint8_t *digits) {
  unsigned check = digits[6] ^ digits[7];
  return (check >= 1 && check <= 7) || digits[5] < 8;
}

// Reads text[start, end) as one code, or as nothing if it has no digits.
static const DotclockError *parse_code(const char *text, size_t start, size_t end,
                                       DotclockCheatList *list, bool among_shark) {
  list->refused = (DotclockSpan){(uint32_t)start, (uint32_t)(end - start)};
  uint8_t digits[DIGITS_MAX] = {0};
  size_t count = 0, run = 0, longest_run = 0;
  for (size_t at = start; at < end;) {
    Token token = next_token(text, &at, end);
    if (token == TOKEN_OTHER) return !count && text[at - 1] == '$' ? &xploder : &bad_character;
    run = token == TOKEN_DIGIT ? run + 1 : 0;
    if (!run) continue;
    if (run > longest_run) longest_run = run;
    if (count < DIGITS_MAX) digits[count] = (uint8_t)digit_value(text[at - 1]);
    count++;
  }
  if (!count) return DOTCLOCK_OK;
  if (may_be_shark_typo(digits, count, longest_run) && (among_shark || fails_genie_check(digits)))
    return &extra_digit;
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
static size_t find_token(const char *text, size_t at, size_t end, Token separator, size_t *after) {
  for (*after = at; *after < end; at = *after) {
    if (next_token(text, after, end) == separator) return at;
  }
  return end;
}

// Spaces are part of one code if that makes a code, and otherwise they separate codes.
static const DotclockError *parse_line(const char *text, size_t start, size_t end,
                                       DotclockCheatList *list, bool among_shark) {
  const DotclockError *error = parse_code(text, start, end, list, among_shark);
  if (error != &bad_length) return error;
  DotclockSpan line = list->refused;
  for (size_t next = 0; start < end; start = next) {
    error = parse_code(text, start, find_token(text, start, end, TOKEN_SPACE, &next), list,
                       among_shark);
    if (error == &bad_length) list->refused = line;
    if (error) return error;
  }
  return DOTCLOCK_OK;
}

static size_t count_digits(const char *text, size_t start, size_t end) {
  size_t count = 0;
  while (start < end) count += digit_value(text[start++]) >= 0;
  return count;
}

// Where the line at `start` ends. libretro's files also put + between the groups of one Game Genie
// code, so a + goes on to a lone group of three digits, or from one.
static size_t find_line_end(const char *text, size_t start, size_t size, size_t *next) {
  size_t end = find_token(text, start, size, TOKEN_BREAK, next);
  size_t count = count_digits(text, start, end);
  while (end < size && text[end] == '+' && (count == 3 || count == 6)) {
    size_t after = 0;
    size_t further = find_token(text, *next, size, TOKEN_BREAK, &after);
    size_t more = count_digits(text, *next, further);
    if (more != GENIE_GROUP && (count != GENIE_GROUP || more != 6)) break;
    count += more;
    end = further;
    *next = after;
  }
  return end;
}

const DotclockError *dotclock_parse_cheats_among(const char *text, size_t size, bool among_shark,
                                                 DotclockCheatList *list) {
  list->count = 0;
  list->refused = (DotclockSpan){0, 0};
  for (size_t start = 0, next = 0; start < size; start = next) {
    size_t end = find_line_end(text, start, size, &next);
    const DotclockError *error = parse_line(text, start, end, list, among_shark);
    if (error) return error;
  }
  return list->count ? DOTCLOCK_OK : &no_code;
}

const DotclockError *dotclock_parse_cheats(const char *text, size_t size, DotclockCheatList *list) {
  const DotclockError *error = dotclock_parse_cheats_among(text, size, false, list);
  for (size_t i = 0; !error && i < list->count; i++) {
    if (list->codes[i].kind == DOTCLOCK_CHEAT_SHARK)
      return dotclock_parse_cheats_among(text, size, true, list);
  }
  return error;
}
