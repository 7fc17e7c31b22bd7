// The variables of C: where they are, what they hold, and how they are shown.
#include "debug/expression.h"

#include <string.h>

Value plain_value(int32_t number) { return (Value){number, .place = NO_PLACE, .bank = ANY_BANK}; }

const Type *type_of(const Scope *scope, Value value) {
  return value.type ? &scope->symbols->types.items[value.type] : NULL;
}

const Member *next_member(const Symbols *symbols, const Type *type, const Member *previous) {
  for (uint32_t i = previous ? previous - symbols->members.items + 1 : 0;
       i < symbols->members.count; i++) {
    const Member *member = &symbols->members.items[i];
    if (member->owner == type->name && member->module == type->module) return member;
    if (previous) break;
  }
  return NULL;
}

uint32_t type_size(const Symbols *symbols, TypeId id) {
  const Type *type = &symbols->types.items[id];
  if (type->size) return type->size;
  // Behind a pointer, the file gives no size.
  if (type->kind == TYPE_ARRAY) return (type->count * type_size(symbols, type->target)) & 0xFFFF;
  uint32_t size = 0;
  for (const Member *member = NULL;
       type->kind == TYPE_STRUCT && (member = next_member(symbols, type, member));) {
    uint32_t end = member->offset + symbols->types.items[member->type].size;
    if (end > size) size = end;
  }
  return size;
}

static const uint16_t *pair_with(const Cpu *cpu, char letter, unsigned *shift) {
  static const char LETTERS[] = "cbedlhpsrq";
  const uint16_t *pairs[] = {&cpu->bc, &cpu->de, &cpu->hl, &cpu->sp, &cpu->pc};
  for (unsigned i = 0; LETTERS[i]; i++) {
    *shift = i % 2 * 8;
    if (LETTERS[i] == letter) return pairs[i / 2];
  }
  return NULL;
}

uint8_t register_read(const Dotclock *gb, char letter) {
  unsigned shift;
  const uint16_t *pair = pair_with(&gb->cpu, letter, &shift);
  return pair ? *pair >> shift : letter == 'f' ? gb->cpu.f : gb->cpu.a;
}

static void register_write(Dotclock *gb, char letter, uint8_t value) {
  unsigned shift;
  uint16_t *pair = (uint16_t *)pair_with(&gb->cpu, letter, &shift);
  if (pair == &gb->cpu.pc) gb->cpu.prefetched = gb->cpu.halt_bug = false;
  if (pair)
    *pair = (*pair & ~(0xFF << shift)) | value << shift;
  else if (letter == 'f')
    gb->cpu.f = value & 0xF0;
  else
    gb->cpu.a = value;
}

static uint32_t stored_bits(const Scope *scope, Value value) {
  uint32_t bits = 0;
  for (unsigned i = 0; i < value.size && scope->gb; i++) {
    uint32_t byte = value.registers ? register_read(scope->gb, value.registers[i])
                                    : place_read(scope->gb, place_plus(value.place, i));
    bits |= byte << 8 * i;
  }
  return bits;
}

static Value loaded(const Scope *scope, Value value) {
  const Type *type = type_of(scope, value);
  uint32_t bits = stored_bits(scope, value);
  unsigned width = type && type->bits ? type->bits : value.size * 8;
  if (type) bits >>= type->first_bit;
  if (width && width < 32) {
    bits &= (1U << width) - 1;
    if (type && type->is_signed && bits >> (width - 1)) bits |= ~0U << width;
  }
  value.number = (int32_t)bits;
  return value;
}

static bool is_scalar(const Type *type) { return type->kind <= TYPE_POINTER; }

Value value_at(const Scope *scope, Place place, TypeId id) {
  Value value = {place_address(place), id, place, .size = 1, .bank = ANY_BANK};
  const Type *type = type_of(scope, value);
  if (type) value.size = is_scalar(type) ? type->size : 0;
  if (value.size) return loaded(scope, value);
  value.bank = place_bank(place);
  return value;
}

Place variable_place(const Symbols *symbols, const Variable *variable) {
  Place place = symbols->names.items[variable->link].start;
  if (place != NO_PLACE || variable->module) return place;
  // A global that assembly defines.
  const Symbol *symbol = symbol_named(symbols, slice_of(name_text(symbols, variable->name)));
  return symbol ? symbol->place : NO_PLACE;
}

Value variable_value(const Scope *scope, const Variable *variable) {
  Value value = {0, variable->type, NO_PLACE, .bank = ANY_BANK};
  const Type *type = type_of(scope, value);
  if (variable->storage == IN_REGISTERS) {
    value.is_lost =
        scope->is_caller || !is_scalar(type) || strlen(variable->registers) < type->size;
    if (value.is_lost) return value;
    value.registers = variable->registers;
    value.size = type->size;
    return loaded(scope, value);
  }
  Place place = variable->storage == ON_STACK
                    ? make_place(ANY_BANK, (uint16_t)(scope->entry_sp + variable->offset))
                    : variable_place(scope->symbols, variable);
  value.is_lost = true;
  return place == NO_PLACE ? value : value_at(scope, place, variable->type);
}

bool is_local_in_scope(const Scope *scope, const Variable *variable) {
  const Symbol *function = variable->function ? function_at(scope->symbols, scope->pc, NULL) : NULL;
  return function && variable->function == function->name &&
         (!function->module || function->module == variable->module);
}

// Whether the code at PC is in the file that a module was compiled from.
static bool is_in_module(const Scope *scope, Name module) {
  const SourceLine *line = line_at(scope->symbols, scope->pc);
  Slice file = slice_of(line ? name_text(scope->symbols, line->file) : "");
  return take(&file, name_text(scope->symbols, module)) && take(&file, ".");
}

// Higher for the nearer scope, and 0 if it cannot be seen. Another file's statics can.
static uint32_t nearness(const Scope *scope, const Variable *variable) {
  enum { OTHER_STATIC = 1, GLOBAL, OWN_STATIC, LATER_BLOCK, EARLIER_BLOCK };
  if (variable->function) {
    if (!is_local_in_scope(scope, variable)) return 0;
    // The file does not say how blocks nest: the last to have begun is the likeliest.
    const SourceLine *line = line_at(scope->symbols, scope->pc);
    return line && variable->block <= line->block ? EARLIER_BLOCK + (variable->block & 0xFFFFFF)
                                                  : LATER_BLOCK;
  }
  if (variable_place(scope->symbols, variable) == NO_PLACE) return 0;
  if (!variable->module) return GLOBAL;
  return is_in_module(scope, variable->module) ? OWN_STATIC : OTHER_STATIC;
}

const Variable *variable_named(const Scope *scope, Slice name) {
  const Symbols *symbols = scope->symbols;
  const Variable *best = NULL;
  uint32_t nearest = 0;
  for (uint32_t i = symbols ? symbols->names.items[name_find(symbols, name)].variable : 0; i;) {
    const Variable *variable = &symbols->variables.items[i - 1];
    uint32_t near = nearness(scope, variable);
    if (near > nearest) best = variable, nearest = near;
    i = variable->next;
  }
  return best;
}

Value element_of(const Scope *scope, Value value, int32_t index) {
  TypeId target = type_of(scope, value)->target;
  Place first = make_place(value.bank, (uint16_t)value.number);
  return value_at(scope, place_plus(first, (uint32_t)index * type_size(scope->symbols, target)),
                  target);
}

bool value_assign(const Scope *scope, Value target, int32_t number) {
  if (!target.size || (!target.registers && target.place == NO_PLACE)) return false;
  const Type *type = type_of(scope, target);
  uint32_t bits = (uint32_t)number;
  if (type && type->kind == TYPE_FLOAT) memcpy(&bits, &(float){(float)number}, sizeof bits);
  if (type && type->bits) {
    uint32_t mask = ((1U << type->bits) - 1) << type->first_bit;
    bits = (stored_bits(scope, target) & ~mask) | (bits << type->first_bit & mask);
  }
  for (unsigned i = 0; i < target.size; i++, bits >>= 8) {
    if (target.registers)
      register_write(scope->gb, target.registers[i], bits & 0xFF);
    else if (!place_write(scope->gb, place_plus(target.place, i), bits & 0xFF))
      return false;
  }
  return true;
}

static void describe_float(int32_t bits, Text *text) {
  float number;
  memcpy(&number, &bits, sizeof number);
  double size = number < 0 ? -number : number;
  if (size < 4e9) {
    text_format(text, "%s%u.", number < 0 ? "-" : "", (uint32_t)size);
    text_add_number(text, (uint32_t)((size - (uint32_t)size) * 1e4), 10, 4);
  } else {
    text_format(text, "float $%08X", (uint32_t)bits);
  }
}

static void describe_nested(const Scope *scope, Value value, Text *text, int depth) {
  enum { SUMMARY_CHARS = 80, DEEPEST = 2 };
  const Type *type = type_of(scope, value);
  if (value.is_lost) {
    text_add(text, "<optimized out>");
  } else if (!type && value.size) {
    text_format(text, value.size == 1 ? "$%02X" : "$%04X", (uint32_t)value.number);
  } else if (!type || type->kind == TYPE_INTEGER) {
    text_format(text, !type || type->is_signed ? "%d" : "%u", value.number);
  } else if (type->kind == TYPE_FLOAT) {
    describe_float(value.number, text);
  } else if (type->kind == TYPE_POINTER || type->kind == TYPE_CODE) {
    text_format(text, "$%04X", (uint32_t)value.number);
  } else {
    text_add(text, "{");
    const Member *member = NULL;
    for (uint32_t i = 0;; i++) {
      if (type->kind == TYPE_STRUCT) member = next_member(scope->symbols, type, member);
      if (!member && i >= type->count) break;
      if (i) text_add(text, ", ");
      if (text->size > SUMMARY_CHARS || depth == DEEPEST) {
        text_add(text, "…");
        break;
      }
      if (member) text_format(text, "%s: ", name_text(scope->symbols, member->name));
      Value part = member ? value_at(scope, place_plus(value.place, member->offset), member->type)
                          : element_of(scope, value, (int32_t)i);
      describe_nested(scope, part, text, depth + 1);
    }
    text_add(text, "}");
  }
}

void describe_value(const Scope *scope, Value value, Text *text) {
  describe_nested(scope, value, text, 0);
}

void describe_type(const Symbols *symbols, TypeId id, Text *text) {
  const Type *type = &symbols->types.items[id];
  if (type->target) describe_type(symbols, type->target, text);
  Slice name = slice_of(name_text(symbols, type->name));
  switch (type->kind) {
  case TYPE_POINTER: text_add(text, " *"); break;
  case TYPE_ARRAY: text_format(text, "[%u]", type->count); break;
  case TYPE_FLOAT: text_add(text, "float"); break;
  case TYPE_CODE: text_add(text, "function"); break;
  case TYPE_STRUCT:
    text_add(text, "struct");
    // SDCC numbers the structs that have no tag.
    if (!take(&name, "__0")) text_format(text, " %s", name.at);
    break;
  default: text_format(text, "%sint%u_t", type->is_signed ? "" : "u", type->size * 8);
  }
}
