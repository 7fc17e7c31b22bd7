// Finds symbols and lines by name and by place.
#include "debug/symbols/symbols.h"

const Symbol *symbol_named(const Symbols *symbols, Slice name) {
  if (!symbols) return NULL;
  uint32_t index = symbols->names.items[name_find(symbols, name)].symbol;
  if (!index) {
    Text linked = {0};
    text_format(&linked, "_%.*s", (int)slice_size(name), name.at);
    index = symbols->names.items[name_find(symbols, slice_of(linked.chars))].symbol;
  }
  return index ? &symbols->symbols.items[index - 1] : NULL;
}

// A sorted list of structs that begin with their place.
typedef struct {
  const char *items;
  uint32_t count;
  size_t size;
} Sorted;

static Place place_of(Sorted list, uint32_t index) {
  return *(const Place *)(list.items + index * list.size);
}

static uint32_t count_up_to(Sorted list, Place place) {
  uint32_t low = 0, high = list.count;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (place_of(list, middle) <= place)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static bool share_region(Place a, Place b) {
  return place_bank(a) == place_bank(b) && region_start(a) == region_start(b);
}

// The last item at or before a place, in its bank or in ANY_BANK, or else null.
static const void *last_before(Sorted list, Place place) {
  const Place *best = NULL;
  Place banks[] = {place, make_place(ANY_BANK, place_address(place))};
  for (int i = 0; i < 2; i++) {
    uint32_t count = count_up_to(list, banks[i]);
    if (!count) continue;
    const Place *item = (const Place *)(list.items + (count - 1) * list.size);
    if (share_region(*item, banks[i]) && (!best || place_address(*item) > place_address(*best)))
      best = item;
  }
  return best;
}

static Sorted labels(const Symbols *symbols) {
  return (Sorted){(const char *)symbols->symbols.items, symbols->label_count, sizeof(Symbol)};
}

const Symbol *symbol_before(const Symbols *symbols, Place place) {
  const Symbol *last = symbols && place != NO_PLACE ? last_before(labels(symbols), place) : NULL;
  return last ? &symbols->symbols.items[count_up_to(labels(symbols), last->place - 1)] : NULL;
}

const Symbol *function_at(const Symbols *symbols, Place place, uint32_t *end) {
  const Symbol *symbol = symbol_before(symbols, place);
  if (end) *end = place_address(place) + 1;
  if (!symbol) return NULL;
  const Symbol *all = symbols->symbols.items, *next = symbol;
  if (end) {
    while (next < all + symbols->label_count && next->head == symbol->head) next++;
    bool is_last = next == all + symbols->label_count || !share_region(next->place, symbol->place);
    if (!is_last) *end = place_address(next->place);
  }
  return &all[symbol->head];
}

const SourceLine *line_at(const Symbols *symbols, Place place) {
  if (!symbols || place == NO_PLACE) return NULL;
  Sorted lines = {(const char *)symbols->lines.items, symbols->lines.count, sizeof(SourceLine)};
  const SourceLine *line = last_before(lines, place);
  if (!line) return NULL;
  uint16_t start = place_address(line->place);
  if (line->size) return place_address(place) - start < line->size ? line : NULL;
  const Symbol *function = function_at(symbols, place, NULL);
  return !function || place_address(function->place) <= start ? line : NULL;
}

// Whether one path ends with the other. SDCC keeps only a file's base name.
static bool is_same_file(Slice a, Slice b) {
  for (; a.end > a.at && b.end > b.at; a.end--, b.end--) {
    char x = a.end[-1] == '\\' ? '/' : a.end[-1], y = b.end[-1] == '\\' ? '/' : b.end[-1];
    if (x != y) return false;
  }
  Slice longer = slice_size(a) ? a : b;
  return !slice_size(longer) || longer.end[-1] == '/' || longer.end[-1] == '\\';
}

const SourceLine *line_named(const Symbols *symbols, Slice file, uint32_t number) {
  const SourceLine *best = NULL;
  Name last = 0;
  bool matches = false;
  for (uint32_t i = 0; symbols && i < symbols->lines.count; i++) {
    const SourceLine *line = &symbols->lines.items[i];
    if (line->file != last) matches = is_same_file(file, slice_of(name_text(symbols, line->file)));
    last = line->file;
    if (matches && line->number >= number && (!best || line->number < best->number)) best = line;
  }
  return best;
}

bool describe_place(const Symbols *symbols, Place place, Text *text) {
  // Beyond this, the last variable of a region more likely has nothing to do with the address.
  enum { FARTHEST_IN_RAM = 0x100 };
  const Symbol *symbol = symbol_before(symbols, place);
  if (!symbol) return false;
  uint16_t address = place_address(place);
  unsigned offset = address - place_address(symbol->place);
  if (offset && region_start(address) == MAP_IO) return false;
  if (offset >= FARTHEST_IN_RAM && address >= MAP_VRAM) {
    uint32_t end;
    function_at(symbols, place, &end);
    if (end == address + 1U) return false;
  }
  text_add(text, name_text(symbols, symbol->name));
  if (offset) text_format(text, "+%u", offset);
  return true;
}
