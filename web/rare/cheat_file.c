// The exports behind js/engine/cheat-file.js.
#include "../export.h"
#include "dotclock.h"

EXPORT(read_cheat_file)
const DotclockError *web_read_cheat_file(const char *text, size_t size, DotclockCheatEntry *entries,
                                         size_t capacity) {
  return dotclock_read_cheat_file(text, size, entries, capacity);
}

EXPORT(cheat_entry_size) size_t web_cheat_entry_size(void) { return sizeof(DotclockCheatEntry); }

// Null where the file has no such cheat.
EXPORT(cheat_entry)
const int32_t *web_cheat_entry(const DotclockCheatEntry *entries, size_t index) {
  const DotclockCheatEntry *entry = &entries[index];
  if (!entry->present) return NULL;
  return NUMBERS((int32_t)entry->name.start, (int32_t)entry->name.size, (int32_t)entry->code.start,
                 (int32_t)entry->code.size, entry->enabled);
}
