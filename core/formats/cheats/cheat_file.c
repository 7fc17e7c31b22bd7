// libretro's .cht files: lines such as
//
//   cheat0_desc = "Infinite lives"
//   cheat0_code = "010938CD+010939CD"
//   cheat0_enable = false
//
// The `cheats` line is often wrong in edited files, so the numbered lines alone count.
#include <string.h>

#include "dotclock.h"

static const DotclockError no_cheats = {
    "cheat-file-unrecognized",
    "This is not a libretro .cht file: it has no line like cheat0_code."};
static const DotclockError too_large = {"cheat-file-too-large",
                                        "The cheat file is too large, or has too many cheats."};

typedef struct {
  const char *at, *end;
} Cursor;

// Control characters count as blank, for the sake of DOS's end-of-file mark.
static size_t blank_size(const char *at, const char *end) {
  if (at < end && (uint8_t)*at <= ' ') return 1;
  return end - at >= 2 && memcmp(at, "\u00A0", 2) == 0 ? 2 : 0;
}

static void skip_blanks(Cursor *cursor) {
  for (size_t size; (size = blank_size(cursor->at, cursor->end));) cursor->at += size;
}

// Moves past `word`, in either case, if it comes next.
static bool accept(Cursor *cursor, const char *word) {
  size_t size = strlen(word);
  if (size > (size_t)(cursor->end - cursor->at)) return false;
  for (size_t i = 0; i < size; i++) {
    char c = cursor->at[i];
    if ((c >= 'A' && c <= 'Z' ? c | 0x20 : c) != word[i]) return false;
  }
  cursor->at += size;
  return true;
}

// Narrows the rest of a line to its value. A name may have quotes of its own, so a quoted value
// ends at the last closing quote; a bare one ends at a comment.
static void find_value(Cursor *line) {
  static const char quotes[][2][4] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}};
  skip_blanks(line);
  for (size_t i = 0; i < sizeof quotes / sizeof *quotes; i++) {
    if (!accept(line, quotes[i][0])) continue;
    for (const char *at = line->end; at > line->at; at--) {
      Cursor rest = {at - 1, line->end};
      if (!accept(&rest, quotes[i][1])) continue;
      line->end = at - 1;
      return;
    }
    break;
  }
  const char *end = line->at;
  for (const char *at = line->at; at < line->end && *at != '#';) {
    size_t blank = blank_size(at, line->end);
    at += blank ? blank : 1;
    if (!blank) end = at;
  }
  line->end = end;
}

typedef struct {
  DotclockCheatEntry *entries;
  size_t capacity, used;
  size_t shift; // from a cheat's number to its entry
} Table;

// Edited and joined files use a number twice. The second name or code then begins a new entry.
static DotclockCheatEntry *entry_for(Table *table, size_t number, bool is_name, bool is_code) {
  size_t index = number + table->shift;
  if (index >= table->capacity) return NULL;
  const DotclockCheatEntry *entry = &table->entries[index];
  if ((is_name && entry->name.size) || (is_code && entry->code.size)) {
    index = table->used;
    table->shift = index - number;
  }
  if (index >= table->used) table->used = index + 1;
  return index < table->capacity ? &table->entries[index] : NULL;
}

// False if the cheat is beyond the table.
static bool read_line(const char *text, Cursor line, Table *table) {
  skip_blanks(&line);
  if (!accept(&line, "cheat")) return true;
  size_t number = 0;
  const char *digits = line.at;
  for (; line.at < line.end && *line.at >= '0' && *line.at <= '9'; line.at++) {
    number = number * 10 + (size_t)(*line.at - '0');
    if (number >= table->capacity) return false;
  }
  if (line.at == digits) return true;
  bool is_name = accept(&line, "_desc");
  bool is_code = !is_name && accept(&line, "_code");
  if (!is_name && !is_code && !accept(&line, "_enable")) return true;
  skip_blanks(&line);
  if (!accept(&line, "=")) return true;
  find_value(&line);

  DotclockCheatEntry *entry = entry_for(table, number, is_name, is_code);
  if (!entry) return false;
  DotclockSpan value = {(uint32_t)(line.at - text), (uint32_t)(line.end - line.at)};
  entry->present = entry->present || is_name || is_code;
  if (is_name)
    entry->name = value;
  else if (is_code)
    entry->code = value;
  else
    entry->enabled = accept(&line, "true") || accept(&line, "1");
  return true;
}

const DotclockError *dotclock_read_cheat_file(const char *text, size_t size,
                                              DotclockCheatEntry *entries, size_t capacity) {
  if (size > DOTCLOCK_CHEAT_FILE_MAX) return &too_large;
  memset(entries, 0, capacity * sizeof *entries);
  Table table = {.entries = entries, .capacity = capacity};
  for (size_t start = 0, end = 0; start < size; start = end + 1) {
    for (end = start; end < size && text[end] != '\n' && text[end] != '\r';) end++;
    if (!read_line(text, (Cursor){text + start, text + end}, &table)) return &too_large;
  }
  for (size_t i = 0; i < capacity; i++) {
    if (entries[i].present) return DOTCLOCK_OK;
  }
  return &no_cheats;
}
