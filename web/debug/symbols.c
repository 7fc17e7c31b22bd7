// The exports behind js/debug/symbols.js. Every `symbols` but the one being read may be null.
#include "debug/disassembler.h"
#include "debug/io_registers.h"
#include "json.h"

EXPORT(symbols_create) Symbols *web_symbols_create(void) { return symbols_create(); }

EXPORT(symbols_destroy) void web_symbols_destroy(Symbols *symbols) { symbols_destroy(symbols); }

EXPORT(symbols_read) const char *web_symbols_read(Symbols *symbols, const char *text, size_t size) {
  LineCounts counts = symbols_read(symbols, (Slice){text, text + size});
  if (symbols->out_of_memory) return NULL;
  json_object(NULL);
  json_number("read", counts.read);
  json_number("skipped", counts.skipped);
  json_number("firstSkipped", counts.first_skipped);
  return json_take();
}

EXPORT(symbols_read_assembly)
uint32_t web_symbols_read_assembly(Symbols *symbols, const char *file, const char *text,
                                   size_t size, const uint8_t *rom, size_t rom_size) {
  return symbols_read_assembly(symbols, slice_of(file), (Slice){text, text + size}, rom, rom_size);
}

EXPORT(symbols_index) uint32_t web_symbols_index(Symbols *symbols) {
  symbols_index(symbols);
  return symbols->symbols.count;
}

static bool contains(Slice text, const char *part) {
  size_t size = slice_size(slice_of(part));
  for (; slice_size(text) >= size; text.at++)
    if (slice_is_any_case((Slice){text.at, text.at + size}, part)) return true;
  return false;
}

EXPORT(symbols_search)
const char *web_symbols_search(const Symbols *symbols, const char *part, uint32_t most) {
  json_array(NULL);
  for (uint32_t i = 0; i < symbols->label_count && most; i++) {
    const Symbol *symbol = &symbols->symbols.items[i];
    if (!contains(slice_of(name_text(symbols, symbol->name)), part)) continue;
    json_object(NULL);
    json_string("name", name_text(symbols, symbol->name));
    json_place_fields(symbols, symbol->place);
    json_end();
    most--;
  }
  return json_take();
}

// Each file's name, followed by its line, for every line that has code.
EXPORT(symbols_lines) const char *web_symbols_lines(const Symbols *symbols) {
  json_array(NULL);
  for (uint32_t i = 0; i < symbols->lines.count; i++) {
    json_string(NULL, name_text(symbols, symbols->lines.items[i].file));
    json_number(NULL, symbols->lines.items[i].number);
  }
  return json_take();
}

EXPORT(describe) const char *web_describe(const Symbols *symbols, Place place) {
  json_place(NULL, symbols, place);
  return json_take();
}

EXPORT(locate) const char *web_locate(const Symbols *symbols, Debugger *d, const char *location) {
  Scope scope = d ? debugger_scope(d, 0) : (Scope){.symbols = symbols, .pc = NO_PLACE};
  Place place;
  uint32_t length;
  Text error = {0};
  if (!locate(&scope, slice_of(location), &place, &length, &error))
    return json_error("bad-expression", error.chars);
  json_object(NULL);
  json_place_fields(symbols, place);
  json_number("length", length);
  return json_take();
}

EXPORT(register_names) const char *web_register_names(void) {
  json_object(NULL);
  for (size_t i = 0; i < IO_REGISTER_COUNT; i++)
    json_number(IO_REGISTERS[i].name, IO_REGISTERS[i].address);
  return json_take();
}

// An instruction on its own, from its bytes in one number. Only I/O registers are named.
EXPORT(instruction_text) const char *web_instruction_text(uint32_t packed, uint16_t address) {
  Text text = {0};
  const uint8_t bytes[] = {packed & 0xFF, packed >> 8 & 0xFF, packed >> 16 & 0xFF};
  disassemble(bytes, address, NULL, &text);
  json_string(NULL, text.chars);
  return json_take();
}
