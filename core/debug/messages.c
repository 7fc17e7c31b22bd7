// Text from the game, in the format that no$gmb began and BGB's manual defines:
//
//   ld d,d / jr past / dw $6464 / dw type / ...
//
// Type 0 is followed by the text, and type 1 by its address and bank. In the text, %expression%
// gives a value in hex. Type $0200 is GBDK's EMU_printf: a format at HL, and its arguments at DE.
#include "debug/debugger.h"

enum { OP_JR = 0x18, SIGNATURE = 0x6464, INLINE_TEXT = 0, TEXT_ELSEWHERE = 1, PRINTF = 0x200 };

static uint16_t read_word(Dotclock *gb, uint16_t address) {
  return dotclock_peek(gb, address) | dotclock_peek(gb, address + 1) << 8;
}

static void read_string(Dotclock *gb, Place place, unsigned longest, Text *text) {
  for (unsigned i = 0; i < longest; i++) {
    char c = (char)place_read(gb, place_plus(place, i));
    if (!c) break;
    text_add_char(text, c);
  }
}

static void add_registers(const Cpu *cpu, Text *text) {
  text_format(text, "AF=%02X%02X BC=%04X DE=%04X HL=%04X SP=%04X PC=%04X", cpu->a, cpu->f, cpu->bc,
              cpu->de, cpu->hl, cpu->sp, cpu->pc);
}

static bool is_comparison(Slice expression) {
  for (const char *at = expression.at; at < expression.end; at++) {
    bool is_shift = at + 1 < expression.end && at[0] == at[1] && *at != '=';
    if (*at == '=' || ((*at == '<' || *at == '>') && !is_shift)) return true;
    at += is_shift;
  }
  return false;
}

// A comparison may be followed by its two answers, as in "%a>3%yes;no;".
static bool add_expression(Scope *scope, Slice expression, Slice *rest, Text *text) {
  Value value;
  Text error = {0};
  if (slice_is_any_case(expression, "allregs")) {
    add_registers(&scope->gb->cpu, text);
    return true;
  }
  if (!evaluate(scope, expression, &value, &error)) return false;
  Slice answers = *rest, yes = take_until(&answers, ';');
  if (is_comparison(expression) && slice_has(answers, ';')) {
    Slice no = take_until(&answers, ';'), answer = value.number ? yes : no;
    text_format(text, "%.*s", (int)slice_size(answer), answer.at);
    *rest = answers;
  } else if (!slice_is_any_case(expression, "zeroclks")) {
    text_add_number(text, (uint32_t)value.number, 16, value.size * 2);
  }
  return true;
}

static void expand(Debugger *d, Slice rest, Text *text) {
  Scope scope = debugger_scope(d, 0);
  scope.bgb = true;
  while (slice_size(rest)) {
    char c = *rest.at++;
    Slice after = rest, expression = take_until(&after, '%');
    if (c == '%' && slice_has(rest, '%') && add_expression(&scope, expression, &after, text))
      rest = after;
    else
      text_add_char(text, c);
  }
  if (scope.zeroes_clocks) d->now.clocks_zeroed_at = d->gb->now;
}

// Adds the conversion after a percent sign, and moves `arguments` past what it used.
static void add_conversion(Dotclock *gb, Slice *format, uint16_t *arguments, Text *text) {
  bool left = take(format, "-"), zeros = take(format, "0");
  uint32_t width = 0, bits = 0;
  take_number(format, 10, &width);
  unsigned size = take(format, "hh") || take(format, "h") ? 1 : take(format, "l") ? 4 : 2;
  char kind = slice_first(*format);
  format->at += kind != '\0';
  for (unsigned i = 0; i < size; i++) bits |= (uint32_t)dotclock_peek(gb, *arguments + i) << 8 * i;
  uint32_t sign = 1U << (size * 8 - 1);
  Text field = {0};
  switch (kind) {
  case 'c': text_add_char(&field, (char)bits); break;
  case 's': read_string(gb, make_place(ANY_BANK, bits), TEXT_CAPACITY, &field); break;
  case 'u': text_format(&field, "%u", bits); break;
  case 'd':
  case 'i': text_format(&field, "%d", (int32_t)((bits ^ sign) - sign)); break;
  case 'p':
  case 'x':
  case 'X': text_add_number(&field, bits, 16, 0); break;
  default: text_add_char(text, kind ? kind : '%'); return;
  }
  *arguments += size;
  for (size_t i = 0; kind == 'x' && i < field.size; i++) field.chars[i] |= 0x20;
  Slice digits = slice_of(field.chars);
  if (zeros && take(&digits, "-")) text_add_char(text, '-');
  if (left) text_add(text, digits.at);
  for (size_t i = field.size; i < width && i < TEXT_CAPACITY; i++)
    text_add_char(text, zeros && !left ? '0' : ' ');
  if (!left) text_add(text, digits.at);
}

static void print(Dotclock *gb, Slice format, uint16_t arguments, Text *text) {
  while (slice_size(format)) {
    char c = *format.at++;
    if (c == '%')
      add_conversion(gb, &format, &arguments, text);
    else
      text_add_char(text, c);
  }
}

// It runs in replays too, because a message may zero the clock that a later one reads.
void messages_ld_d_d(Debugger *d) {
  enum { HEADER_BYTES = 4, PAYLOAD_AT = 7 };
  Dotclock *gb = d->gb;
  uint16_t pc = gb->cpu.pc, payload = pc + PAYLOAD_AT, type = read_word(gb, pc + 5);
  unsigned skipped = dotclock_peek(gb, pc + 2);
  if (dotclock_peek(gb, pc + 1) != OP_JR || read_word(gb, pc + 3) != SIGNATURE) return;
  if (skipped < HEADER_BYTES || skipped > INT8_MAX) return;
  Text source = {0}, text = {0};
  if (type == INLINE_TEXT) {
    read_string(gb, make_place(ANY_BANK, payload), skipped - HEADER_BYTES, &source);
  } else if (type == TEXT_ELSEWHERE) {
    unsigned bank = skipped >= HEADER_BYTES + 4 ? read_word(gb, payload + 2) % PALETTE_BANK : 0;
    read_string(gb, linked_place(bank, read_word(gb, payload)), TEXT_CAPACITY, &source);
  } else if (type == PRINTF) {
    read_string(gb, make_place(ANY_BANK, gb->cpu.hl), TEXT_CAPACITY, &source);
  } else {
    return;
  }
  if (type == PRINTF)
    print(gb, slice_of(source.chars), gb->cpu.de, &text);
  else
    expand(d, slice_of(source.chars), &text);
  while (text.size && text.chars[text.size - 1] == '\n') text.chars[--text.size] = '\0';
  if (d->mode == RUNNING && text.size) d->listener.message(d, text.chars, false);
}

void messages_log(Debugger *d, Scope *scope, const char *format) {
  Text text = {0};
  for (Slice rest = slice_of(format); slice_size(rest);) {
    Slice plain = take_until(&rest, '{'), expression = take_until(&rest, '}');
    text_format(&text, "%.*s", (int)slice_size(plain), plain.at);
    Value value;
    Text part = {0};
    if (slice_size(expression) && evaluate(scope, expression, &value, &part))
      describe_value(scope, value, &part);
    text_add(&text, part.chars);
  }
  d->listener.message(d, text.chars, true);
}
