// Keeps the names and symbols, and puts them in order.
#include "debug/symbols/symbols.h"

#include <stdlib.h>
#include <string.h>

typedef LIST(void) AnyList;

bool list_reserve(Symbols *symbols, void *list, size_t item_size, size_t more) {
  AnyList any;
  memcpy(&any, list, sizeof any);
  if (more <= any.capacity - any.count) return true;
  uint64_t capacity = 2 * ((uint64_t)any.count + more);
  void *items = capacity * item_size < INT32_MAX ? malloc(capacity * item_size) : NULL;
  if (!items) {
    symbols->out_of_memory = true;
    return false;
  }
  if (any.count) memcpy(items, any.items, any.count * item_size);
  free(any.items);
  any.items = items;
  any.capacity = (uint32_t)capacity;
  memcpy(list, &any, sizeof any);
  return true;
}

Symbols *symbols_create(void) {
  Symbols *symbols = calloc(1, sizeof *symbols);
  if (!symbols) return NULL;
  // Item 0 of each stands for none.
  if (LIST_ADD(symbols, chars, '\0') && LIST_ADD(symbols, types, (Type){0}) &&
      LIST_ADD(symbols, names, ((NameEntry){.start = NO_PLACE, .end = NO_PLACE})))
    return symbols;
  symbols_destroy(symbols);
  return NULL;
}

void symbols_destroy(Symbols *symbols) {
  if (!symbols) return;
  void *blocks[] = {symbols->chars.items,   symbols->names.items,     symbols->slots,
                    symbols->symbols.items, symbols->lines.items,     symbols->types.items,
                    symbols->members.items, symbols->variables.items, symbols};
  for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
}

const char *name_text(const Symbols *symbols, Name name) {
  return symbols->chars.items + symbols->names.items[name].offset;
}

// The slot that holds a name, or the empty one where it belongs. The hash is FNV-1a.
static Name *slot_of(const Symbols *symbols, Slice text) {
  uint32_t hash = 2166136261;
  for (const char *at = text.at; at < text.end; at++) hash = (hash ^ (uint8_t)*at) * 16777619;
  for (;; hash++) {
    Name *slot = &symbols->slots[hash & (symbols->slot_count - 1)];
    if (!*slot || slice_is(text, name_text(symbols, *slot))) return slot;
  }
}

Name name_find(const Symbols *symbols, Slice text) {
  return symbols && symbols->slots ? *slot_of(symbols, text) : 0;
}

static bool make_room_for_name(Symbols *symbols) {
  if (symbols->names.count * 2 < symbols->slot_count) return true;
  uint32_t count = symbols->slot_count ? symbols->slot_count * 2 : 1024;
  Name *slots = calloc(count, sizeof *slots);
  symbols->out_of_memory |= !slots;
  if (!slots) return false;
  free(symbols->slots);
  symbols->slots = slots;
  symbols->slot_count = count;
  for (Name name = 1; name < symbols->names.count; name++)
    *slot_of(symbols, slice_of(name_text(symbols, name))) = name;
  return true;
}

Name name_add(Symbols *symbols, Slice text) {
  size_t size = slice_size(text);
  if (!size || slice_has(text, '\0') || !make_room_for_name(symbols)) return 0;
  Name *slot = slot_of(symbols, text);
  if (*slot) return *slot;
  NameEntry entry = {.offset = symbols->chars.count, .start = NO_PLACE, .end = NO_PLACE};
  if (!list_reserve(symbols, &symbols->chars, 1, size + 1) || !LIST_ADD(symbols, names, entry))
    return 0;
  memcpy(symbols->chars.items + entry.offset, text.at, size);
  symbols->chars.items[entry.offset + size] = '\0';
  symbols->chars.count += size + 1;
  return *slot = symbols->names.count - 1;
}

// A linker that does not use a region's banks calls it bank 0.
Place linked_place(uint32_t bank, uint16_t address) {
  if (bank == BOOT_BANK) return make_place(bank, address);
  if (address < MAP_BANKED_ROM) return make_place(bank == ANY_BANK ? 0 : bank, address);
  if (!is_banked(address)) return make_place(0, address);
  bool has_bank_0 = address >= MAP_VRAM && address < MAP_WRAM;
  return make_place(bank || has_bank_0 ? bank : ANY_BANK, address);
}

void symbol_add(Symbols *symbols, Slice name, Place place) {
  Symbol symbol = {.place = place, .name = name_add(symbols, name), .kind = SYMBOL_GLOBAL};
  if (symbol.name) (void)LIST_ADD(symbols, symbols, symbol);
}

static bool ends_with(Slice slice, const char *suffix) {
  size_t size = strlen(suffix);
  return slice_size(slice) >= size && slice_is((Slice){slice.end - size, slice.end}, suffix);
}

// GBDK lists the starts and lengths of sections, the banks of functions and the mappers' registers.
static bool is_constant(const Symbols *symbols, Slice name, uint16_t address) {
  enum { MOST_BANKS = 512 };
  Slice rest = name;
  if (take(&rest, "l__") || take(&rest, "s__") || take(&rest, "___bank_") || take(&rest, ".__."))
    return true;
  if (take(&rest, "b_")) return address < MOST_BANKS && name_find(symbols, slice_of("s__CODE"));
  if (address >= MAP_VRAM || address % 0x1000) return false;
  return take(&rest, "_rROMB") || take(&rest, "_rRAM") || ends_with(name, "_REG");
}

static SymbolKind kind_of(const Symbols *symbols, const Symbol *symbol) {
  Slice name = slice_of(name_text(symbols, symbol->name));
  if (is_constant(symbols, name, place_address(symbol->place))) return SYMBOL_CONSTANT;
  if (take(&name, ".") || take(&name, "___func_")) return SYMBOL_INTERNAL;
  return slice_has(name, '.') ? SYMBOL_LOCAL : SYMBOL_GLOBAL;
}

static int order(uint32_t a, uint32_t b) { return (a > b) - (a < b); }

static int compare_symbols(const void *first, const void *second) {
  const Symbol *a = first, *b = second;
  int result = order(a->kind == SYMBOL_CONSTANT, b->kind == SYMBOL_CONSTANT);
  if (!result) result = order(a->place, b->place);
  if (!result) result = order(a->kind, b->kind);
  if (!result) result = order(b->is_c, a->is_c);
  return result ? result : order(a->name, b->name);
}

static int compare_lines(const void *first, const void *second) {
  const SourceLine *a = first, *b = second;
  int result = order(a->place, b->place);
  if (!result) result = order(a->file, b->file);
  return result ? result : order(a->number, b->number);
}

// Sorts, and drops what two files both said. Returns the new count.
static uint32_t sort_unique(void *items, uint32_t count, size_t size,
                            int (*compare)(const void *, const void *)) {
  if (!count) return 0;
  qsort(items, count, size, compare);
  char *kept = items;
  for (char *item = kept + size; item < (char *)items + count * size; item += size) {
    if (compare(kept, item) == 0) continue;
    kept += size;
    memmove(kept, item, size);
  }
  return (uint32_t)((size_t)(kept - (char *)items) / size + 1);
}

// Of the lines at one address the last has the code, and comes last. But a function's closing brace
// shares the address of a statement that became its final jump, and then gives way to it.
static void hide_closing_braces(Symbols *symbols) {
  for (Name name = 1; name < symbols->names.count; name++) {
    Place end = symbols->names.items[name].end;
    SourceLine *line = end == NO_PLACE ? NULL : (SourceLine *)line_at(symbols, end);
    if (!line || line == symbols->lines.items || line[-1].place != end) continue;
    if (line[-1].number > line->number) continue;
    SourceLine brace = line[0];
    line[0] = line[-1];
    line[-1] = brace;
  }
}

void symbols_index(Symbols *symbols) {
  cdb_add_symbols(symbols);
  Symbol *all = symbols->symbols.items;
  for (uint32_t i = 0; i < symbols->symbols.count; i++)
    if (!all[i].is_c) all[i].kind = kind_of(symbols, &all[i]);
  symbols->symbols.count = sort_unique(all, symbols->symbols.count, sizeof *all, compare_symbols);
  symbols->lines.count =
      sort_unique(symbols->lines.items, symbols->lines.count, sizeof(SourceLine), compare_lines);

  for (Name name = 0; name < symbols->names.count; name++) symbols->names.items[name].symbol = 0;
  symbols->label_count = 0;
  for (uint32_t i = 0; i < symbols->symbols.count; i++) {
    NameEntry *entry = &symbols->names.items[all[i].name];
    if (!entry->symbol) entry->symbol = i + 1;
    symbols->label_count += all[i].kind != SYMBOL_CONSTANT;
    bool follows = i && (all[i].kind == SYMBOL_LOCAL || all[i].place == all[i - 1].place) &&
                   place_bank(all[i].place) == place_bank(all[i - 1].place) &&
                   region_start(all[i].place) == region_start(all[i - 1].place);
    all[i].head = follows ? all[i - 1].head : i;
  }
  hide_closing_braces(symbols);
}
