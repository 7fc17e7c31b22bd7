#include "json.h"

#include <stdlib.h>
#include <string.h>

static char *chars;
static size_t size, capacity;
static bool failed, needs_comma;
static char closers[8];
static unsigned depth;

static void put(char c) {
  if (size == capacity) {
    char *larger = malloc(capacity * 2 + 4096);
    failed |= !larger;
    if (!larger) return;
    if (chars) memcpy(larger, chars, size);
    free(chars);
    chars = larger;
    capacity = capacity * 2 + 4096;
  }
  chars[size++] = c;
}

static void put_all(const char *string) {
  while (*string) put(*string++);
}

static void put_quoted(Slice text) {
  put('"');
  for (; text.at < text.end; text.at++) {
    uint8_t c = *text.at;
    if (c >= ' ' && c != '"' && c != '\\') {
      put((char)c);
      continue;
    }
    put_all("\\u00");
    put("012345"[c >> 4]);
    put("0123456789ABCDEF"[c & 15]);
  }
  put('"');
}

static void begin_value(const char *key) {
  if (needs_comma) put(',');
  needs_comma = true;
  if (!key) return;
  put_quoted(slice_of(key));
  put(':');
}

static void open_with(const char *key, const char *brackets) {
  begin_value(key);
  put(brackets[0]);
  closers[depth++] = brackets[1];
  needs_comma = false;
}

void json_object(const char *key) { open_with(key, "{}"); }
void json_array(const char *key) { open_with(key, "[]"); }

void json_end(void) {
  put(closers[--depth]);
  needs_comma = true;
}

static void put_digits(uint64_t value) {
  if (value >= 10) put_digits(value / 10);
  put((char)('0' + value % 10));
}

void json_number(const char *key, int64_t value) {
  begin_value(key);
  if (value < 0) put('-');
  put_digits(value < 0 ? -value : value);
}

void json_bool(const char *key, bool value) {
  begin_value(key);
  put_all(value ? "true" : "false");
}

void json_null(const char *key) {
  begin_value(key);
  put_all("null");
}

void json_slice(const char *key, Slice slice) {
  begin_value(key);
  put_quoted(slice);
}

void json_string(const char *key, const char *string) {
  if (string)
    json_slice(key, slice_of(string));
  else
    json_null(key);
}

const char *json_take(void) {
  while (depth) json_end();
  put('\0');
  const char *text = failed ? NULL : chars;
  size = 0;
  failed = needs_comma = false;
  return text;
}

const char *json_error(const char *code, const char *message) {
  json_object(NULL);
  json_string("refusal", code);
  json_string("message", message);
  return json_take();
}

void json_place_fields(const Symbols *symbols, Place place) {
  unsigned bank = place_bank(place);
  json_number("address", place_address(place));
  if (bank < PALETTE_BANK)
    json_number("bank", bank);
  else
    json_string("bank", bank == ANY_BANK ? NULL : bank == BOOT_BANK ? "boot" : "palette");
  Text name = {0};
  json_string("symbol", describe_place(symbols, place, &name) ? name.chars : NULL);
  const SourceLine *line = line_at(symbols, place);
  if (!line) {
    json_null("source");
    return;
  }
  json_object("source");
  json_string("file", name_text(symbols, line->file));
  json_number("line", line->number);
  json_end();
}

void json_place(const char *key, const Symbols *symbols, Place place) {
  if (place == NO_PLACE) {
    json_null(key);
    return;
  }
  json_object(key);
  json_place_fields(symbols, place);
  json_end();
}
