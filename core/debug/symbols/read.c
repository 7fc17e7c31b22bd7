// Reads .sym (specified at rgbds.gbdev.io/sym), .noi, and the .map of SDCC's and RGBDS's linkers.
#include "debug/symbols/symbols.h"

typedef enum { FORMAT_SYM, FORMAT_NOI, FORMAT_SDCC_MAP, FORMAT_RGBDS_MAP, FORMAT_CDB } Format;

typedef struct {
  Symbols *symbols;
  Format format;
  uint32_t bank; // of the part of an RGBDS map being read
  Name module;   // of the part of a .cdb
  bool ignoring; // in a section of a WLA-DX .sym other than [labels]
  LineCounts counts;
} Reader;

static bool is_hex(Slice word, uint32_t *value) {
  return take_number(&word, 16, value) && !slice_size(word);
}

static bool add(Reader *reader, Slice name, uint32_t bank, uint32_t address) {
  if (!slice_size(name) || address > 0xFFFF || bank > ANY_BANK || bank == PALETTE_BANK)
    return false;
  Place place = linked_place(bank, (uint16_t)address);
  if (!cdb_read_link(reader->symbols, name, place)) symbol_add(reader->symbols, name, place);
  reader->counts.read++;
  return true;
}

// SDCC's linker has the bank above the address.
static bool add_linked(Reader *reader, Slice name, uint32_t value) {
  return value >> 16 < PALETTE_BANK && add(reader, name, value >> 16, value & 0xFFFF);
}

static bool read_sym(Reader *reader, Slice line) {
  line = take_until(&line, ';');
  Slice location = take_word(&line), name = take_word(&line);
  if (slice_first(location) == '[') reader->ignoring = !slice_is(location, "[labels]");
  if (!slice_size(location) || slice_first(location) == '[' || reader->ignoring) return true;
  uint32_t bank = ANY_BANK, address;
  if (slice_has(location, ':')) {
    Slice first = take_until(&location, ':');
    if (slice_is_any_case(first, "BOOT"))
      bank = BOOT_BANK;
    else if (!is_hex(first, &bank) || bank >= PALETTE_BANK)
      return false;
  }
  return is_hex(location, &address) && add(reader, name, bank, address);
}

static bool read_noi(Reader *reader, Slice line) {
  Slice command = take_word(&line), name = take_word(&line), number = take_word(&line);
  if (!slice_is(command, "DEF")) return slice_is(command, "LOAD") || slice_first(command) == ';';
  uint32_t value;
  return take(&number, "0x") && is_hex(number, &value) && add_linked(reader, name, value);
}

// "     00014000  _name    module", or several to a line between bars. The rest is headings.
static bool read_sdcc_map(Reader *reader, Slice line) {
  while (slice_size(line)) {
    Slice column = take_until(&line, '|');
    Slice number = take_word(&column), name = take_word(&column);
    uint32_t value;
    if (slice_size(number) < 4 || !is_digit(*number.at)) continue;
    if (!is_hex(number, &value) || !add_linked(reader, name, value)) return false;
  }
  return true;
}

// "ROMX bank #2:", then "$4000 = Name" under each section.
static bool read_rgbds_map(Reader *reader, Slice line) {
  Slice first = take_word(&line), second = take_word(&line), third = take_word(&line);
  if (slice_is_any_case(second, "bank") && take(&third, "#")) {
    return take_number(&third, 10, &reader->bank) && reader->bank < PALETTE_BANK;
  }
  if (!take(&first, "$")) return true;
  uint32_t address;
  return is_hex(first, &address) && slice_is(second, "=") &&
         add(reader, third, reader->bank, address);
}

static bool read_line(Reader *reader, Slice line) {
  switch (reader->format) {
  case FORMAT_SYM: return read_sym(reader, line);
  case FORMAT_NOI: return read_noi(reader, line);
  case FORMAT_SDCC_MAP: return read_sdcc_map(reader, line);
  case FORMAT_RGBDS_MAP: return read_rgbds_map(reader, line);
  default:
    if (!cdb_read_record(reader->symbols, line, &reader->module)) return false;
    reader->counts.read++;
    return true;
  }
}

// The first line that only one format could have decides.
static Format format_of(Slice text) {
  enum { LINES_LOOKED_AT = 200 };
  for (int i = 0; i < LINES_LOOKED_AT && slice_size(text); i++) {
    Slice line = slice_trim(take_line(&text));
    if (take(&line, "M:") || take(&line, "L:") || take(&line, "S:")) return FORMAT_CDB;
    Slice first = take_word(&line), second = take_word(&line);
    if (slice_is(first, "DEF") && slice_size(take_word(&line))) return FORMAT_NOI;
    if (slice_is(first, "ASxxxx") || slice_is(first, "Hexadecimal")) return FORMAT_SDCC_MAP;
    if (slice_is(first, "SECTION:") || slice_is(first, "SUMMARY:")) return FORMAT_RGBDS_MAP;
    if (is_digit(slice_first(first)) && slice_has(first, ':') && slice_size(second)) break;
  }
  return FORMAT_SYM;
}

LineCounts symbols_read(Symbols *symbols, Slice text) {
  take(&text, "\xEF\xBB\xBF");
  Reader reader = {.symbols = symbols, .format = format_of(text)};
  for (uint32_t number = 1; slice_size(text); number++) {
    Slice line = slice_trim(take_line(&text));
    if (!slice_size(line) || read_line(&reader, line)) continue;
    if (!reader.counts.skipped++) reader.counts.first_skipped = number;
  }
  return reader.counts;
}
