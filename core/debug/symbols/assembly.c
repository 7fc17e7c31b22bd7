// Lines for assembly source, for which RGBDS writes no table. From each label that has a symbol,
// lines and instructions are paired while their mnemonics agree. A macro, data or a directive that
// might emit bytes ends the run, so a line is left without an address rather than given a wrong
// one.
#include "debug/disassembler.h"
#include "debug/symbols/symbols.h"

typedef struct {
  Symbols *symbols;
  const uint8_t *rom;
  size_t rom_size;
  Slice parent; // the last label that is not local
  Place place;  // of the next instruction, if known
  bool in_macro;
} Walk;

static void pass_label(Walk *walk, Slice label) {
  Text name = {0};
  if (*label.at == '.' && slice_size(walk->parent))
    text_format(&name, "%.*s", (int)slice_size(walk->parent), walk->parent.at);
  else if (!slice_has(label, '.') && !is_digit(*label.at))
    walk->parent = label;
  text_format(&name, "%.*s", (int)slice_size(label), label.at);
  const Symbols *symbols = walk->symbols;
  uint32_t index = symbols->names.items[name_find(symbols, slice_of(name.chars))].symbol;
  if (!index) index = symbols->names.items[name_find(symbols, label)].symbol;
  if (!index) return;
  // The assembly that a compiler made would hide its lines of C.
  const Symbol *symbol = &symbols->symbols.items[index - 1];
  bool is_compiled = symbols->symbols.items[symbol->head].kind == SYMBOL_FUNCTION;
  walk->place = is_compiled ? NO_PLACE : symbol->place;
}

static bool is_load(Slice mnemonic) {
  return slice_size(mnemonic) >= 2 &&
         slice_is_any_case((Slice){mnemonic.at, mnemonic.at + 2}, "ld");
}

// The length of the instruction at the walk's place, or 0 if it is not this one.
static unsigned match_instruction(const Walk *walk, Slice mnemonic) {
  uint16_t address = place_address(walk->place);
  unsigned bank = place_bank(walk->place);
  if (walk->place == NO_PLACE || address >= MAP_VRAM || bank == BOOT_BANK) return 0;
  size_t offset = bank == ANY_BANK ? address : bank * MAP_BANKED_ROM + address % MAP_BANKED_ROM;
  if (offset + LONGEST_INSTRUCTION > walk->rom_size) return 0;
  Text text = {0};
  Instruction instruction = disassemble(walk->rom + offset, address, NULL, &text);
  Slice whole = slice_of(text.chars), actual = take_word(&whole);
  text.chars[slice_size(actual)] = '\0';
  // Assemblers spell the loads in many ways: ldi, ldd, ldh, ldhl.
  bool agrees = is_load(mnemonic) ? is_load(actual) : slice_is_any_case(mnemonic, text.chars);
  return agrees && !slice_is(actual, "db") ? instruction.length : 0;
}

static bool emits_nothing(Slice word) {
  static const char *const DIRECTIVES[] = {"def", "redef", "assert", "static_assert", "export"};
  for (size_t i = 0; i < sizeof DIRECTIVES / sizeof *DIRECTIVES; i++)
    if (slice_is_any_case(word, DIRECTIVES[i])) return true;
  return !slice_size(word);
}

static bool is_colon(char c) { return c == ':'; }

// Returns the length of the line's instruction, if it has one with a known place.
static unsigned walk_line(Walk *walk, Slice line) {
  line = slice_trim(take_until(&line, ';'));
  Slice word = take_while(&line, is_label_char);
  if (slice_size(take_while(&line, is_colon)) || slice_first(word) == '.') {
    // Without its colon, ".name" is a local label for RGBDS but a directive for SDCC's assembler.
    if (line.at == word.end && !slice_size(walk->parent)) walk->place = NO_PLACE;
    if (slice_size(word) && !walk->in_macro) pass_label(walk, word);
    line = slice_trim(line);
    word = take_while(&line, is_label_char);
    if (!slice_size(word) && slice_size(line)) walk->place = NO_PLACE;
  }
  if (slice_is_any_case(word, "macro") || slice_is_any_case(word, "endm")) {
    walk->in_macro = slice_is_any_case(word, "macro");
    return 0;
  }
  if (walk->in_macro || emits_nothing(word)) return 0;
  unsigned length = match_instruction(walk, word);
  if (!length) walk->place = NO_PLACE;
  return length;
}

uint32_t symbols_read_assembly(Symbols *symbols, Slice file, Slice text, const uint8_t *rom,
                               size_t rom_size) {
  Walk walk = {symbols, rom, rom_size, {text.at, text.at}, NO_PLACE, false};
  SourceLine line = {.file = name_add(symbols, file)};
  uint32_t placed = 0;
  take(&text, "\xEF\xBB\xBF");
  for (line.number = 1; line.file && slice_size(text); line.number++) {
    line.size = (uint8_t)walk_line(&walk, take_line(&text));
    if (!line.size) continue;
    line.place = walk.place;
    placed += LIST_ADD(symbols, lines, line);
    walk.place = place_plus(walk.place, line.size);
  }
  return placed;
}
