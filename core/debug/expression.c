// Reads and evaluates an expression in one pass, by precedence climbing.
#include "debug/expression.h"

#include <string.h>

#include "debug/io_registers.h"
#include "ppu/internal.h"

typedef struct {
  Scope *scope;
  Slice rest;
  Text *error;
  bool failed;
  int depth;
} Parser;

// Only the first error counts. The sentence has the `part` in quotes between its halves.
static Value fail(Parser *parser, const char *before, Slice part, const char *after) {
  if (!parser->failed)
    text_format(parser->error, "%s\"%.*s\"%s.", before, (int)slice_size(part), part.at, after);
  parser->failed = true;
  parser->rest.at = parser->rest.end;
  return plain_value(0);
}

static bool accept(Parser *parser, const char *token) {
  parser->rest = slice_trim(parser->rest);
  return take(&parser->rest, token);
}

static Value parse_binary(Parser *parser, int weakest);

static Value parse_enclosed(Parser *parser, const char *closing) {
  Value value = parse_binary(parser, 0);
  return accept(parser, closing) ? value : fail(parser, "A ", slice_of(closing), " is missing");
}

// `[x]` is the byte where x points, or else the first byte of x itself.
static Value byte_at(const Scope *scope, Value value, bool is_address) {
  const Type *type = type_of(scope, value);
  is_address |= value.place == NO_PLACE || (type && type->kind == TYPE_POINTER);
  return value_at(scope, is_address ? make_place(value.bank, value.number) : value.place, 0);
}

static Value sized(int32_t number, uint8_t size) {
  return (Value){number, .place = NO_PLACE, .size = size, .bank = ANY_BANK};
}

static bool find_register(const Dotclock *gb, Slice name, Value *value) {
  static const char *const REGISTERS[][2] = {
      {"a", "a"},   {"f", "f"},   {"b", "b"},   {"c", "c"},   {"d", "d"},
      {"e", "e"},   {"h", "h"},   {"l", "l"},   {"af", "fa"}, {"bc", "cb"},
      {"de", "ed"}, {"hl", "lh"}, {"sp", "ps"}, {"pc", "rq"},
  };
  for (size_t i = 0; i < sizeof REGISTERS / sizeof *REGISTERS; i++) {
    if (!slice_is_any_case(name, REGISTERS[i][0])) continue;
    const char *letters = REGISTERS[i][1];
    *value = sized(register_read(gb, letters[0]), letters[1] ? 2 : 1);
    if (letters[1]) value->number |= register_read(gb, letters[1]) << 8;
    value->registers = letters;
    return true;
  }
  return false;
}

// BGB's clocks are the M-cycles of double speed.
static int32_t clocks(Ticks ticks) { return (int32_t)(ticks / (TICKS_PER_CYCLE / 2) & INT32_MAX); }

static Ticks ticks_to_vblank(const Dotclock *gb) {
  enum { FRAME = DOTCLOCK_TICKS_PER_FRAME };
  Ticks at = gb->ppu.line_start + (VBLANK_LINE - gb->ppu.line) * LINE_TICKS + TICKS_PER_CYCLE;
  return gb->ppu.running ? ((at - gb->now) % FRAME + FRAME) % FRAME : 0;
}

static bool find_machine_name(Scope *scope, Slice name, Value *value) {
  const Dotclock *gb = scope->gb;
  const struct {
    const char *names;
    int32_t number;
    uint8_t size;
  } NAMES[] = {
      {"zf z zero", !!(gb->cpu.f & FLAG_Z), 0},
      {"cy cf carry", !!(gb->cpu.f & FLAG_C), 0},
      {"ime", gb->cpu.ime, 0},
      {"value", scope->value, 1},
      {"address", scope->address, 2},
      {"frame", (int32_t)scope->frame, 0},
      {"rombank", place_bank(place_now(gb, MAP_BANKED_ROM)), 0},
      {"srambank xrambank", place_bank(place_now(gb, MAP_CARTRIDGE_RAM)), 0},
      {"wrambank", place_bank(place_now(gb, MAP_BANKED_WRAM)), 0},
      {"vrambank", gb->ppu.vbk, 0},
      {"totalclks", clocks(gb->now), 0},
      {"clks2vblank", clocks(ticks_to_vblank(gb)), 0},
      {"lastclks zeroclks", clocks(gb->now - scope->clocks_zeroed_at), 0},
  };
  enum { COUNT = sizeof NAMES / sizeof *NAMES };
  char wanted[16] = {0};
  if (slice_size(name) >= sizeof wanted) return false;
  memcpy(wanted, name.at, slice_size(name));
  for (size_t i = 0; i < COUNT; i++) {
    for (Slice names = slice_of(NAMES[i].names); slice_size(names);) {
      if (!slice_is_any_case(take_word(&names), wanted)) continue;
      *value = sized(NAMES[i].number, NAMES[i].size);
      scope->zeroes_clocks |= i == COUNT - 1;
      return true;
    }
  }
  return false;
}

static bool find_name(Scope *scope, Slice name, Value *value) {
  const Variable *variable = scope->bgb ? NULL : variable_named(scope, name);
  if (variable) {
    *value = variable_value(scope, variable);
    return true;
  }
  if (scope->gb && find_register(scope->gb, name, value)) return true;
  const IoRegister *io = io_register_named(name);
  if (io) {
    *value = scope->bgb ? sized(io->address, 2) : value_at(scope, io->address, 0);
    return true;
  }
  const Symbol *symbol = symbol_named(scope->symbols, name);
  if (!symbol) return scope->gb && find_machine_name(scope, name, value);
  *value = sized(place_address(symbol->place), 2);
  value->bank = place_bank(symbol->place);
  return true;
}

static bool is_number(Slice word, unsigned base, Value *value) {
  if (take(&word, "$") || take(&word, "0x") || take(&word, "0X"))
    base = 16;
  else if (base == 10 && take(&word, "0b"))
    base = 2;
  uint32_t number;
  if (!take_number(&word, base, &number) || slice_size(word)) return false;
  *value = plain_value((int32_t)number);
  return true;
}

static Value parse_operand(Parser *parser) {
  Scope *scope = parser->scope;
  if (accept(parser, "[")) return byte_at(scope, parse_enclosed(parser, "]"), false);
  if (accept(parser, "(")) {
    Value value = parse_enclosed(parser, ")");
    return scope->bgb ? byte_at(scope, value, true) : value;
  }
  unsigned base = accept(parser, "%") ? 2 : scope->bgb ? 16 : 10;
  Slice word = take_while(&parser->rest, is_label_char);
  if (!slice_size(word)) return fail(parser, "A value is missing before ", parser->rest, "");
  Value value;
  bool may_be_name = !is_digit(*word.at) && *word.at != '$';
  if ((may_be_name && find_name(scope, word, &value)) || is_number(word, base, &value))
    return value;
  // A dot is part of a local label, but here it leads to a struct's member.
  Slice rest = word, name = take_while(&rest, is_c_name_char);
  if (!slice_size(name) || !take(&rest, ".") || !variable_named(scope, name))
    return fail(parser, may_be_name ? "There is no symbol " : "There is no number ", word, "");
  parser->rest.at = name.end;
  return variable_value(scope, variable_named(scope, name));
}

static bool has_elements(const Scope *scope, Value value) {
  return value.type && type_of(scope, value)->target;
}

static Value parse_member(Parser *parser, Value value) {
  const Scope *scope = parser->scope;
  parser->rest = slice_trim(parser->rest);
  Slice name = take_while(&parser->rest, is_c_name_char);
  bool is_lost = value.is_lost;
  if (has_elements(scope, value)) value = element_of(scope, value, 0);
  const Type *type = type_of(scope, value);
  for (const Member *member = NULL;
       type && type->kind == TYPE_STRUCT && (member = next_member(scope->symbols, type, member));) {
    if (!slice_is(name, name_text(scope->symbols, member->name))) continue;
    value = value_at(scope, place_plus(is_lost ? 0 : value.place, member->offset), member->type);
    value.is_lost = is_lost;
    return value;
  }
  return fail(parser, "There is no member ", name, "");
}

static Value parse_postfix(Parser *parser) {
  Value value = parse_operand(parser);
  for (;;) {
    if (accept(parser, ".") || accept(parser, "->")) {
      value = parse_member(parser, value);
    } else if (accept(parser, "[")) {
      int32_t index = parse_enclosed(parser, "]").number;
      Place first = make_place(value.bank, value.number);
      value = has_elements(parser->scope, value)
                  ? element_of(parser->scope, value, index)
                  : value_at(parser->scope, place_plus(first, index), 0);
    } else {
      return value;
    }
  }
}

static Value parse_unary(Parser *parser) {
  enum { DEEPEST = 64 };
  const Scope *scope = parser->scope;
  if (parser->depth == DEEPEST) return fail(parser, "It nests too deeply at ", parser->rest, "");
  parser->depth++;
  Value value;
  if (accept(parser, "-")) {
    value = plain_value((int32_t)(0 - (uint32_t)parse_unary(parser).number));
  } else if (accept(parser, "~")) {
    value = plain_value(~parse_unary(parser).number);
  } else if (accept(parser, "!")) {
    value = plain_value(!parse_unary(parser).number);
  } else if (accept(parser, "*")) {
    value = parse_unary(parser);
    value = has_elements(scope, value) ? element_of(scope, value, 0) : byte_at(scope, value, true);
  } else if (accept(parser, "&")) {
    Slice operand = parser->rest;
    Place place = parse_unary(parser).place;
    if (place == NO_PLACE) fail(parser, "", operand, " is not in memory");
    value = sized(place_address(place), 2);
    value.bank = place == NO_PLACE ? ANY_BANK : place_bank(place);
  } else {
    value = parse_postfix(parser);
  }
  parser->depth--;
  return value;
}

// Longer spellings come first. `code` is the operator for calculate().
typedef struct {
  const char *token;
  char code;
  uint8_t strength;
} Operator;

static const Operator OPERATORS[] = {
    {"||", 'o', 1}, {"&&", 'a', 2}, {"==", '=', 6}, {"!=", '!', 6}, {"<=", 'l', 7},
    {">=", 'g', 7}, {"<<", 'L', 8}, {">>", 'R', 8}, {"|", '|', 3},  {"^", '^', 4},
    {"&", '&', 5},  {"=", '=', 6},  {"<", '<', 7},  {">", '>', 7},  {"+", '+', 9},
    {"-", '-', 9},  {"*", '*', 10}, {"/", '/', 10}, {"%", '%', 10},
};

// Division by zero gives 0, so that `n && 10 / n` is no error.
static int64_t calculate(char code, int64_t a, int64_t b) {
  switch (code) {
  case 'o': return a || b;
  case 'a': return a && b;
  case '=': return a == b;
  case '!': return a != b;
  case 'l': return a <= b;
  case 'g': return a >= b;
  case 'L': return (uint32_t)a << (b & 31);
  case 'R': return a >> (b & 31);
  case '|': return a | b;
  case '^': return a ^ b;
  case '&': return a & b;
  case '<': return a < b;
  case '>': return a > b;
  case '+': return a + b;
  case '-': return a - b;
  case '*': return a * b;
  case '/': return b ? a / b : 0;
  default: return b ? a % b : 0;
  }
}

static Value parse_binary(Parser *parser, int weakest) {
  const Operator *end = OPERATORS + sizeof OPERATORS / sizeof *OPERATORS;
  Value left = parse_unary(parser);
  for (;;) {
    Slice before = parser->rest;
    const Operator *found = OPERATORS;
    while (found < end && !accept(parser, found->token)) found++;
    if (found == end || found->strength <= weakest) {
      parser->rest = before;
      return left;
    }
    Value right = parse_binary(parser, found->strength);
    bool moves = found->code == '+' || found->code == '-';
    int64_t step = right.number;
    if (moves && has_elements(parser->scope, left) && !right.type) {
      step *= type_size(parser->scope->symbols, type_of(parser->scope, left)->target);
    }
    Value result = plain_value((int32_t)(uint32_t)calculate(found->code, left.number, step));
    if (moves) result.bank = left.bank;
    result.is_lost = left.is_lost || right.is_lost;
    left = result;
  }
}

bool evaluate(Scope *scope, Slice expression, Value *value, Text *error) {
  Parser parser = {scope, expression, error, false, 0};
  *value = parse_binary(&parser, 0);
  parser.rest = slice_trim(parser.rest);
  if (slice_size(parser.rest)) fail(&parser, "An operator is missing before ", parser.rest, "");
  return !parser.failed;
}

// "C000", "02:4000" or "02:$4000".
static bool is_hex_place(Slice text, Place *place) {
  Value bank = plain_value(ANY_BANK), address;
  if (slice_has(text, ':')) {
    if (!is_number(take_until(&text, ':'), 16, &bank) || (uint32_t)bank.number > ANY_BANK)
      return false;
  } else if (slice_size(text) != 4) {
    return false;
  }
  if (!is_number(text, 16, &address) || (uint32_t)address.number > 0xFFFF) return false;
  bool has_banks = is_banked(address.number) || address.number < MAP_BANKED_ROM;
  *place = make_place(has_banks ? bank.number : ANY_BANK, address.number);
  return true;
}

static bool locate_line(const Scope *scope, Slice location, Place *place, Text *error) {
  Slice file = location;
  while (file.end[-1] != ':') file.end--;
  Slice digits = {file.end--, location.end};
  uint32_t number;
  bool valid = take_number(&digits, 10, &number) && !slice_size(digits);
  const SourceLine *line = valid ? line_named(scope->symbols, file, number) : NULL;
  if (line)
    *place = line->place;
  else
    text_format(error, "No code is known at %.*s.", (int)slice_size(location), location.at);
  return line;
}

bool locate(Scope *scope, Slice location, Place *place, uint32_t *length, Text *error) {
  location = slice_trim(location);
  *length = 1;
  bool is_name = symbol_named(scope->symbols, location) || io_register_named(location);
  if (!is_name && is_hex_place(location, place)) return true;
  if (!is_name && slice_has(location, ':')) return locate_line(scope, location, place, error);
  Value value;
  if (!evaluate(scope, location, &value, error)) return false;
  bool is_stored = value.place != NO_PLACE;
  if (value.is_lost || (!is_stored && (value.type || (uint32_t)value.number > 0xFFFF))) {
    text_format(error, "\"%.*s\" is not in memory.", (int)slice_size(location), location.at);
    return false;
  }
  *place = is_stored ? value.place : make_place(value.bank, value.number);
  if (value.type && type_size(scope->symbols, value.type))
    *length = type_size(scope->symbols, value.type);
  return true;
}
