#include "debug/text.h"

#include <stdarg.h>
#include <string.h>

void text_add_char(Text *text, char c) {
  if (text->size + 1 < TEXT_CAPACITY) text->chars[text->size++] = c;
  text->chars[text->size] = '\0';
}

void text_add(Text *text, const char *string) {
  while (*string) text_add_char(text, *string++);
}

void text_add_number(Text *text, uint32_t value, unsigned base, unsigned least_digits) {
  if (value >= base || least_digits > 1)
    text_add_number(text, value / base, base, least_digits ? least_digits - 1 : 0);
  text_add_char(text, "0123456789ABCDEF"[value % base]);
}

void text_format(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  for (; *format; format++) {
    if (*format != '%') {
      text_add_char(text, *format);
      continue;
    }
    unsigned digits = 0;
    while (is_digit(*++format)) digits = *format - '0';
    if (*format == '.') {
      int size = va_arg(arguments, int);
      const char *chars = va_arg(arguments, const char *);
      for (int i = 0; i < size; i++) text_add_char(text, chars[i]);
      format += 2;
    } else if (*format == 's') {
      text_add(text, va_arg(arguments, const char *));
    } else if (*format == 'c') {
      text_add_char(text, (char)va_arg(arguments, int));
    } else {
      uint32_t value = va_arg(arguments, unsigned);
      bool negative = *format == 'd' && (int32_t)value < 0;
      if (negative) text_add_char(text, '-');
      text_add_number(text, negative ? -value : value, *format == 'X' ? 16 : 10, digits);
    }
  }
  va_end(arguments);
}

Slice slice_of(const char *string) { return (Slice){string, string + strlen(string)}; }

bool take(Slice *slice, const char *prefix) {
  const char *at = slice->at;
  for (; *prefix; prefix++, at++)
    if (at == slice->end || *at != *prefix) return false;
  slice->at = at;
  return true;
}

bool slice_is(Slice slice, const char *string) {
  return take(&slice, string) && !slice_size(slice);
}

static int lower(char c) { return is_letter(c) ? c | 0x20 : c; }

bool slice_is_any_case(Slice slice, const char *string) {
  for (; slice.at < slice.end; slice.at++, string++)
    if (!*string || lower(*slice.at) != lower(*string)) return false;
  return !*string;
}

bool slice_has(Slice slice, char c) {
  while (slice.at < slice.end && *slice.at != c) slice.at++;
  return slice.at < slice.end;
}

static bool is_space(char c) { return (unsigned char)c <= ' '; }
static bool is_not_space(char c) { return !is_space(c); }

Slice slice_trim(Slice slice) {
  take_while(&slice, is_space);
  while (slice.end > slice.at && is_space(slice.end[-1])) slice.end--;
  return slice;
}

bool take_number(Slice *slice, unsigned base, uint32_t *value) {
  const char *at = slice->at;
  uint64_t number = 0;
  for (; at < slice->end; at++) {
    unsigned digit = is_digit(*at) ? *at - '0' : is_letter(*at) ? lower(*at) - 'a' + 10 : 99;
    if (digit >= base) break;
    number = number * base + digit;
    if (number > UINT32_MAX) return false;
  }
  if (at == slice->at) return false;
  slice->at = at;
  *value = (uint32_t)number;
  return true;
}

Slice take_while(Slice *slice, bool (*accepts)(char)) {
  const char *start = slice->at;
  while (slice->at < slice->end && accepts(*slice->at)) slice->at++;
  return (Slice){start, slice->at};
}

Slice take_word(Slice *slice) {
  take_while(slice, is_space);
  return take_while(slice, is_not_space);
}

Slice take_until(Slice *slice, char ending) {
  Slice taken = {slice->at, slice->at};
  while (taken.end < slice->end && *taken.end != ending) taken.end++;
  slice->at = taken.end + (taken.end < slice->end);
  return taken;
}

static bool is_within_line(char c) { return c != '\n' && c != '\r'; }

Slice take_line(Slice *slice) {
  Slice line = take_while(slice, is_within_line);
  take(slice, "\r");
  take(slice, "\n");
  return line;
}
