// Writing text into a buffer, and reading it from a file. The debugger's module has no stdio.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Always zero-terminated. What does not fit is dropped.
enum { TEXT_CAPACITY = 512 };
typedef struct {
  size_t size;
  char chars[TEXT_CAPACITY];
} Text;

void text_add_char(Text *text, char c);
void text_add(Text *text, const char *string);

// Knows %s, %.*s, %c, %d, %u and %X, the last with at least the digits in %02X or %04X.
__attribute__((format(printf, 2, 3))) void text_format(Text *text, const char *format, ...);
void text_add_number(Text *text, uint32_t value, unsigned base, unsigned least_digits);

// A part of someone else's text. The functions that take from one advance it only if they succeed.
typedef struct {
  const char *at, *end;
} Slice;

Slice slice_of(const char *string);
static inline size_t slice_size(Slice slice) { return (size_t)(slice.end - slice.at); }
static inline char slice_first(Slice slice) { return slice.at < slice.end ? *slice.at : '\0'; }
bool slice_is(Slice slice, const char *string);
bool slice_is_any_case(Slice slice, const char *string);
bool slice_has(Slice slice, char c);
Slice slice_trim(Slice slice);

bool take(Slice *slice, const char *prefix);
bool take_number(Slice *slice, unsigned base, uint32_t *value);
// These three return an empty slice if there is nothing to take.
Slice take_word(Slice *slice);               // after spaces, and up to the next
Slice take_until(Slice *slice, char ending); // or to the end; the ending is passed over
Slice take_line(Slice *slice);               // ended by LF or CR

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
static inline bool is_c_name_char(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
static inline bool is_label_char(char c) {
  return is_c_name_char(c) || c == '.' || c == '@' || c == '#' || c == '$' || c & 0x80;
}
Slice take_while(Slice *slice, bool (*accepts)(char));
