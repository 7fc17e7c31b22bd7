// The exports behind js/debug/inspector.js: memory, code, the stack and variables.
#include "debug/disassembler.h"
#include "json.h"

EXPORT(place_now) Place web_place_now(const Debugger *d, uint16_t address) {
  return place_now(d->gb, address);
}

EXPORT(bank_count) unsigned web_bank_count(const Debugger *d, uint16_t address) {
  return bank_count(d->gb, address);
}

// The bank holds within the first byte's region, and what follows is as it is mapped.
static Place place_after(const Debugger *d, Place first, uint32_t offset) {
  Place place = place_plus(first, offset);
  bool holds = region_start(place) == region_start(first) && place_bank(first) != ANY_BANK;
  return holds ? place : place_now(d->gb, place_address(place));
}

EXPORT(read) void web_read(Debugger *d, Place first, uint8_t *out, uint32_t size) {
  for (uint32_t i = 0; i < size; i++) {
    Place place = place_bank(first) == ANY_BANK ? place_plus(first, i) : place_after(d, first, i);
    out[i] = place_read(d->gb, place);
  }
}

static void edited(Debugger *d, Place place, uint32_t size) {
  debugger_edited(d);
  for (uint32_t i = 0; i < size && place != NO_PLACE; i++) {
    int cell = cell_of(place_after(d, place, i));
    if (cell >= 0 && cell < CELL_VRAM && !d->now.uses[cell]) d->now.uses[cell] = USE_WRITTEN;
  }
}

EXPORT(write) uint32_t web_write(Debugger *d, Place first, const uint8_t *bytes, uint32_t size) {
  uint32_t written = 0;
  for (; written < size; written++) {
    Place place =
        place_bank(first) == ANY_BANK ? place_plus(first, written) : place_after(d, first, written);
    if (!place_write(d->gb, place, bytes[written])) break;
  }
  if (written) edited(d, first, written);
  return written;
}

typedef struct {
  const Debugger *d;
  Place code;
} Listing;

// Code in a bank refers to its own bank. Other code refers to whichever is mapped.
static Place place_meant(const Listing *listing, uint16_t address) {
  bool own = region_start(address) == region_start(listing->code);
  return own ? make_place(place_bank(listing->code), address) : place_now(listing->d->gb, address);
}

static bool write_name(const void *context, uint16_t address, Text *text) {
  const Listing *listing = context;
  Place place = place_meant(listing, address);
  const Symbol *symbol = symbol_before(listing->d->symbols, place);
  if (!symbol) return false;
  // Within a variable an offset helps. Within code it is more likely a number that is no address.
  if (address < MAP_WRAM && place_address(symbol->place) != address) return false;
  return describe_place(listing->d->symbols, place, text);
}

static Instruction instruction_at(const Debugger *d, Place place, uint8_t *bytes, Text *text) {
  for (unsigned i = 0; i < LONGEST_INSTRUCTION; i++)
    bytes[i] = place_read(d->gb, place_after(d, place, i));
  Listing listing = {d, place};
  return disassemble(bytes, place_address(place), &(AddressNames){write_name, &listing}, text);
}

// An instruction that would run over `anchor` is data.
static unsigned length_at(const Debugger *d, Place place, uint32_t anchor) {
  uint8_t bytes[LONGEST_INSTRUCTION];
  Text text = {0};
  unsigned length = instruction_at(d, place, bytes, &text).length;
  uint32_t address = place_address(place);
  return address < anchor && address + length > anchor ? 1 : length;
}

// Code cannot be read backwards, but read forwards from well before, it falls into step.
static Place back_up(const Debugger *d, Place anchor, uint32_t count) {
  enum { RUN_UP = 32 };
  uint32_t end = place_address(anchor), reach = count * LONGEST_INSTRUCTION + RUN_UP;
  uint32_t start = end - region_start(end) > reach ? end - reach : region_start(end), total = 0;
  for (uint32_t at = start; at < end; total++)
    at += length_at(d, make_place(place_bank(anchor), at), end);
  for (; total > count; total--) start += length_at(d, make_place(place_bank(anchor), start), end);
  return make_place(place_bank(anchor), start);
}

EXPORT(disassemble)
const char *web_disassemble(const Debugger *d, Place anchor, uint32_t before, uint32_t count) {
  anchor = place_after(d, anchor, 0);
  json_array(NULL);
  for (Place place = before ? back_up(d, anchor, before) : anchor; count;) {
    uint8_t bytes[LONGEST_INSTRUCTION];
    Text text = {0};
    Instruction instruction = instruction_at(d, place, bytes, &text);
    if (length_at(d, place, place_address(anchor)) < instruction.length) {
      instruction = (Instruction){1, -1};
      text.size = 0;
      text_format(&text, "db $%02X", bytes[0]);
    }
    json_object(NULL);
    json_place_fields(d->symbols, place);
    json_string("text", text.chars);
    json_array("bytes");
    for (unsigned i = 0; i < instruction.length; i++) json_number(NULL, bytes[i]);
    json_end();
    const Symbol *label = symbol_before(d->symbols, place);
    bool is_here = label && place_address(label->place) == place_address(place);
    json_string("label", is_here ? name_text(d->symbols, label->name) : NULL);
    json_place("target", d->symbols,
               instruction.target < 0 ? NO_PLACE
                                      : place_meant(&(Listing){d, place}, instruction.target));
    json_end();
    count -= place_address(place) >= place_address(anchor);
    if (place_address(place) + instruction.length > 0xFFFF) break;
    uint16_t next = place_address(place) + instruction.length;
    place = next >= MAP_ECHO ? next : place_after(d, place, instruction.length);
  }
  return json_take();
}

EXPORT(call_stack) const char *web_call_stack(const Debugger *d) {
  json_array(NULL);
  for (unsigned level = 0; level <= d->now.depth; level++) {
    Place pc = debugger_scope(d, level).pc;
    const Call *call = level < d->now.depth ? &d->now.calls[d->now.depth - level - 1] : NULL;
    const Symbol *function = function_at(d->symbols, pc, NULL);
    json_object(NULL);
    json_place_fields(d->symbols, pc);
    json_string("name", function ? name_text(d->symbols, function->name) : NULL);
    json_place("entry", d->symbols, call ? call->to : NO_PLACE);
    json_bool("interrupt", call && call->is_interrupt);
    json_end();
  }
  return json_take();
}

static bool has_parts(const Scope *scope, Value value) {
  const Type *type = type_of(scope, value);
  if (!type || value.is_lost) return false;
  if (type->kind != TYPE_POINTER) return type->kind == TYPE_STRUCT || type->count;
  return scope->symbols->types.items[type->target].kind != TYPE_CODE;
}

static void write_variable(const Scope *scope, const char *name, const char *expression,
                           Value value) {
  Text text = {0}, type = {0};
  describe_value(scope, value, &text);
  if (value.type) describe_type(scope->symbols, value.type, &type);
  json_object(NULL);
  json_string("name", name);
  json_string("expression", expression);
  json_string("text", text.chars);
  json_string("type", type.chars);
  json_number("value", value.number);
  json_place("place", scope->symbols, value.is_lost ? NO_PLACE : value.place);
  json_number("size", value.type ? type_size(scope->symbols, value.type) : value.size);
  json_bool("inRegisters", value.type && value.registers);
  json_bool("hasParts", has_parts(scope, value));
  json_end();
}

static void write_parts(const Scope *scope, const char *whole, Value value) {
  enum { MOST_ELEMENTS = 4096 };
  const Type *type = type_of(scope, value);
  if (type->kind == TYPE_POINTER) value = element_of(scope, value, 0);
  if (type_of(scope, value)->kind == TYPE_STRUCT) type = type_of(scope, value);
  Text expression = {0};
  bool is_simple = !slice_has(slice_of(whole), ' ') && *whole != '*';
  text_format(&expression, is_simple ? "%s" : "(%s)", whole);
  size_t stem = expression.size;
  for (const Member *member = NULL;
       type->kind == TYPE_STRUCT && (member = next_member(scope->symbols, type, member));) {
    const char *name = name_text(scope->symbols, member->name);
    expression.size = stem;
    text_format(&expression, ".%s", name);
    write_variable(scope, name, expression.chars,
                   value_at(scope, place_plus(value.place, member->offset), member->type));
  }
  bool is_pointer = type->kind == TYPE_POINTER;
  for (uint32_t i = 0; i < (is_pointer ? 1 : type->count) && i < MOST_ELEMENTS; i++) {
    expression.size = stem;
    text_format(&expression, "[%u]", i);
    write_variable(scope, expression.chars + stem, expression.chars,
                   is_pointer ? value : element_of(scope, value, (int32_t)i));
  }
}

EXPORT(evaluate)
const char *web_evaluate(const Debugger *d, const char *expression, unsigned level, bool parts) {
  Scope scope = debugger_scope(d, level);
  Value value;
  Text error = {0};
  if (!evaluate(&scope, slice_of(expression), &value, &error))
    return json_error("bad-expression", error.chars);
  if (parts) json_array(NULL);
  if (!parts) write_variable(&scope, expression, expression, value);
  if (parts && has_parts(&scope, value)) write_parts(&scope, expression, value);
  return json_take();
}

EXPORT(assign)
const char *web_assign(Debugger *d, const char *target, const char *source, unsigned level) {
  Scope scope = debugger_scope(d, level);
  Value to, from;
  Text error = {0};
  if (!evaluate(&scope, slice_of(target), &to, &error) ||
      !evaluate(&scope, slice_of(source), &from, &error))
    return json_error("bad-expression", error.chars);
  if (to.is_lost || !value_assign(&scope, to, from.number)) {
    text_format(&error, "\"%s\" cannot be changed.", target);
    return json_error("read-only", error.chars);
  }
  edited(d, to.place, to.size);
  return web_evaluate(d, target, level, false);
}

// Without the types of C, the labels in RAM stand in for variables, a byte each.
static void write_labels_in_ram(const Scope *scope) {
  enum { MOST_LABELS = 2000 };
  const Symbols *symbols = scope->symbols;
  for (uint32_t i = 0, count = 0; i < symbols->label_count && count < MOST_LABELS; i++) {
    const Symbol *symbol = &symbols->symbols.items[i];
    uint16_t region = region_start(symbol->place);
    if (region < MAP_CARTRIDGE_RAM || region == MAP_IO) continue;
    const char *name = name_text(symbols, symbol->name);
    Text expression = {0};
    text_format(&expression, "[%s]", name);
    write_variable(scope, name, expression.chars, value_at(scope, symbol->place, 0));
    count++;
  }
}

EXPORT(variables) const char *web_variables(const Debugger *d, unsigned level, bool locals) {
  const Symbols *symbols = d->symbols;
  Scope scope = debugger_scope(d, level);
  json_array(NULL);
  if (!locals && symbols && !symbols->variables.count) write_labels_in_ram(&scope);
  for (uint32_t i = 0; symbols && i < symbols->variables.count; i++) {
    const Variable *variable = &symbols->variables.items[i];
    const char *name = name_text(symbols, variable->name);
    if (!variable->function == locals || variable_named(&scope, slice_of(name)) != variable)
      continue;
    write_variable(&scope, name, name, variable_value(&scope, variable));
  }
  return json_take();
}
