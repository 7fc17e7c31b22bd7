// Reads the .cdb of `sdcc --debug`. Its records, one to a line:
//
//   M:hero                                           a module begins
//   S:Lhero.move$gravity$1_0$50({2}SI:U),R,0,0,[c,b]  a variable: scope, name, block, type, storage
//   T:Fhero$Pace[({0}S:S$speed$0_0$0({2}SI:U),Z,0,0)]  a struct: each member after its offset
//   L:G$hero_reset$0$0:59B                           an address, from the linker; XG$ is an end
//   L:C$hero.c$28$1_0$38:59B                         the address of a line of C
//
// A scope is G (global), Fmodule (static) or Lmodule.function (local).
#include "debug/symbols/symbols.h"

static bool is_scope(Slice scope) {
  char first = slice_first(scope);
  return slice_is(scope, "G") || ((first == 'F' || first == 'L') && slice_size(scope) > 1);
}

// Whether what is left of a name is its level and block, such as "1_0$50".
static bool take_block(Slice *rest, uint32_t *block) {
  return is_digit(slice_first(take_until(rest, '$'))) && take_number(rest, 10, block);
}

bool cdb_read_link(Symbols *symbols, Slice link, Place place) {
  if (!slice_has(link, '$')) return false;
  Slice scope = take_until(&link, '$'), name = take_until(&link, '$');
  uint32_t number, block = 0;
  // A line of the assembly that the compiler made, which nobody keeps.
  if (slice_is(scope, "A")) return take_number(&link, 10, &number);
  if (slice_is(scope, "C")) {
    if (!take_number(&link, 10, &number)) return false;
    if (take(&link, "$")) take_block(&link, &block);
    SourceLine line = {place, name_add(symbols, name), number, block, 0};
    return line.file && LIST_ADD(symbols, lines, line);
  }
  bool is_end = take(&scope, "X");
  if (!is_scope(scope) || !slice_size(name) || !take_block(&link, &block)) return false;
  Name key = name_add(symbols, (Slice){scope.at, name.end});
  if (key) *(is_end ? &symbols->names.items[key].end : &symbols->names.items[key].start) = place;
  return true;
}

static TypeId add_type(Symbols *symbols, Type type) {
  return LIST_ADD(symbols, types, type) ? symbols->types.count - 1 : 0;
}

// The last link of a type: "SI:U", "STPace:S", or "SB3$2:U" for two bits from bit 3.
static TypeId read_base_type(Symbols *symbols, Slice text, uint32_t size, Name module) {
  Slice base = take_until(&text, ':');
  Type type = {.kind = TYPE_INTEGER, .is_signed = slice_is(text, "S"), .size = 1};
  uint32_t first_bit, bits;
  if (take(&base, "ST")) {
    type = (Type){TYPE_STRUCT, .size = size, .module = module, .name = name_add(symbols, base)};
  } else if (take(&base, "SB")) {
    if (!take_number(&base, 10, &first_bit) || !take(&base, "$") || !take_number(&base, 10, &bits))
      return 0;
    if (!bits || bits > 24 || first_bit > 7) return 0;
    type.first_bit = (uint8_t)first_bit;
    type.bits = (uint8_t)bits;
    type.size = (first_bit + bits + 7) / 8;
  } else if (slice_is(base, "SF")) {
    type = (Type){TYPE_FLOAT, .size = 4};
  } else if (slice_is(base, "SI") || slice_is(base, "SS") || slice_is(base, "SL")) {
    type.size = slice_is(base, "SL") ? 4 : 2;
  } else if (!slice_is(base, "SC")) {
    type.is_signed = false; // bool, which has no letters, and void
  }
  return add_type(symbols, type);
}

// "DA13d,DG,SC:U" is an array of 13 pointers to bytes. `size` is 0 behind a pointer.
static TypeId read_type_chain(Symbols *symbols, Slice text, uint32_t size, Name module, int depth) {
  enum { DEEPEST = 16, POINTER_BYTES = 2 };
  if (slice_first(text) != 'D') return read_base_type(symbols, text, size, module);
  Slice link = take_until(&text, ',');
  if (slice_is(link, "DF")) return add_type(symbols, (Type){.kind = TYPE_CODE});
  Type type = {TYPE_POINTER, .size = POINTER_BYTES};
  uint32_t target_size = 0;
  if (take(&link, "DA")) {
    type = (Type){TYPE_ARRAY, .size = size};
    if (!take_number(&link, 10, &type.count) || type.count > 0xFFFF) return 0;
    target_size = type.count ? size / type.count : 0;
  }
  if (depth < DEEPEST) type.target = read_type_chain(symbols, text, target_size, module, depth + 1);
  return type.target ? add_type(symbols, type) : 0;
}

// "({2}SI:U)"
static TypeId take_type(Symbols *symbols, Slice *text, Name module) {
  uint32_t size;
  if (!take(text, "({") || !take_number(text, 10, &size) || !take(text, "}") || size > 0xFFFF)
    return 0;
  return read_type_chain(symbols, take_until(text, ')'), size, module, 0);
}

// ",B,1,-2" is on the stack, and ",R,0,0,[c,b]" in registers.
static bool read_storage(Slice text, Variable *variable) {
  uint32_t offset;
  if (!take(&text, ",")) return false;
  Slice space = take_until(&text, ','), on_stack = take_until(&text, ',');
  bool negative = take(&text, "-");
  if (!take_number(&text, 10, &offset) || offset > 0xFFFF) return false;
  variable->offset = negative ? -(int32_t)offset : (int32_t)offset;
  variable->storage = slice_is(on_stack, "1") ? ON_STACK : IN_MEMORY;
  if (!slice_is(space, "R")) return true;
  variable->storage = IN_REGISTERS;
  for (size_t count = 0; text.at < text.end && count + 1 < sizeof variable->registers; text.at++)
    if (is_letter(*text.at)) variable->registers[count++] = *text.at;
  return true;
}

// The compiler's own temporaries are sloc0, sloc1 and so on.
static bool is_temporary(Slice name) { return take(&name, "sloc") && is_digit(slice_first(name)); }

static bool read_variable(Symbols *symbols, Slice text, Name module) {
  Slice scope = take_until(&text, '$'), name = take_until(&text, '$');
  Variable variable = {0};
  if (!is_scope(scope) || !slice_size(name) || !take_block(&text, &variable.block)) return false;
  variable.type = take_type(symbols, &text, module);
  if (!variable.type || !read_storage(text, &variable)) return false;
  const Type *type = &symbols->types.items[variable.type];
  if (type->kind == TYPE_CODE || is_temporary(name)) return true;
  bool is_incomplete = (type->kind == TYPE_ARRAY || type->kind == TYPE_STRUCT) && !type->size;

  variable.name = name_add(symbols, name);
  variable.link = name_add(symbols, (Slice){scope.at, name.end});
  if (!variable.name) return false;
  if (!slice_is(scope, "G")) variable.module = module;
  if (take(&scope, "L")) {
    if (slice_has(scope, '.')) take_until(&scope, '.');
    variable.function = name_add(symbols, scope);
  }
  // Every module that includes a global's declaration lists it again.
  NameEntry *entry = &symbols->names.items[variable.name];
  for (uint32_t i = entry->variable; i && !variable.function;) {
    Variable *known = &symbols->variables.items[i - 1];
    i = known->next;
    if (known->link != variable.link) continue;
    if (!is_incomplete) known->type = variable.type;
    return true;
  }
  variable.next = entry->variable;
  if (LIST_ADD(symbols, variables, variable)) entry->variable = symbols->variables.count;
  return true;
}

static bool read_struct(Symbols *symbols, Slice text, Name module) {
  take_until(&text, '$');
  Member member = {.module = module, .owner = name_add(symbols, take_until(&text, '['))};
  while (take(&text, "({")) {
    if (!take_number(&text, 10, &member.offset) || member.offset > 0xFFFF || !take(&text, "}S:S$"))
      return false;
    member.name = name_add(symbols, take_until(&text, '$'));
    uint32_t block;
    member.type = take_block(&text, &block) ? take_type(symbols, &text, module) : 0;
    if (!member.type || !member.owner || !LIST_ADD(symbols, members, member)) return false;
    take_until(&text, ')');
  }
  return slice_is(text, "]");
}

static bool read_address(Symbols *symbols, Slice text) {
  Slice number = {text.end, text.end};
  while (number.at > text.at && number.at[-1] != ':') number.at--;
  if (number.at == text.at) return false;
  text.end = number.at - 1;
  uint32_t value;
  return take_number(&number, 16, &value) && !slice_size(number) && value >> 16 < PALETTE_BANK &&
         cdb_read_link(symbols, text, linked_place(value >> 16, value & 0xFFFF));
}

bool cdb_read_record(Symbols *symbols, Slice line, Name *module) {
  if (take(&line, "M:")) return (*module = name_add(symbols, line));
  if (take(&line, "S:")) return read_variable(symbols, line, *module);
  if (take(&line, "T:")) return read_struct(symbols, line, *module);
  if (take(&line, "L:")) return read_address(symbols, line);
  // A function's record says nothing that its addresses do not.
  return take(&line, "F:");
}

// Makes a symbol of each global and static that has an address.
void cdb_add_symbols(Symbols *symbols) {
  for (Name link = 1, count = symbols->names.count; link < count; link++) {
    NameEntry entry = symbols->names.items[link];
    if (entry.start == NO_PLACE) continue;
    // Copied, since adding a name may move the others.
    Text copy = {0};
    text_add(&copy, name_text(symbols, link));
    Slice name = slice_of(copy.chars), scope = take_until(&name, '$');
    Symbol symbol = {entry.start, name_add(symbols, name), .is_c = true};
    symbol.kind = entry.end == NO_PLACE ? SYMBOL_GLOBAL : SYMBOL_FUNCTION;
    if (take(&scope, "F")) symbol.module = name_add(symbols, scope);
    if (symbol.name) (void)LIST_ADD(symbols, symbols, symbol);
  }
}
