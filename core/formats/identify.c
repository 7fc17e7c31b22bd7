#include "formats/identify.h"

#include <string.h>

#include "formats/bess/bess.h"
#include "formats/rom/gbx.h"
#include "formats/rom/header.h"
#include "formats/rom/signatures.h"
#include "formats/save/clocks.h"

enum { COPIER_HEADER_SIZE = 512, TEXT_SAMPLE_SIZE = 4096 };

#define NOT_A_ROM(what) "This is " what ", not a Game Boy ROM."

static const struct {
  const char *name;
  DotclockError refusal;
} kinds[] = {
    [FILE_ROM] = {"rom", {NULL, NULL}},
    [FILE_EMPTY] = {"empty", {"rom-empty", "The file is empty."}},
    [FILE_PATCH] = {"patch", {"rom-is-patch", NOT_A_ROM("a patch") " Open it with its ROM."}},
    [FILE_STATE] = {"state", {"rom-is-state", NOT_A_ROM("a save state") " Open its game first."}},
    [FILE_CHEATS] = {"cheats", {"rom-is-cheats", NOT_A_ROM("a cheat file")}},
    [FILE_ZIP] = {"zip", {"rom-is-zip", NOT_A_ROM("a zip archive") " Unpack it first."}},
    [FILE_GZIP] = {"gzip", {"rom-is-gzip", NOT_A_ROM("a gzip archive") " Unpack it first."}},
    [FILE_7Z] = {"7z", {"rom-is-7z", NOT_A_ROM("a 7z archive") " Unpack it first."}},
    [FILE_RAR] = {"rar", {"rom-is-rar", NOT_A_ROM("a RAR archive") " Unpack it first."}},
    [FILE_RZIP] = {"rzip", {"rom-is-rzip", NOT_A_ROM("a save or state that RetroArch compressed")}},
    [FILE_OTHER_ARCHIVE] = {"other-archive",
                            {"rom-is-archive",
                             NOT_A_ROM("an xz, bzip2 or Zstandard archive") " Unpack it first."}},
    [FILE_OTHER_PATCH] = {"other-patch",
                          {"patch-unsupported",
                           "This is an xdelta, bsdiff or PPF patch. Dotclock applies IPS, BPS and "
                           "UPS: apply this one with its own tool."}},
    [FILE_GBA] = {"gba",
                  {"rom-is-gba", "This is a Game Boy Advance ROM. Dotclock plays Game Boy and "
                                 "Game Boy Color games."}},
    [FILE_HTML] = {"html",
                   {"rom-is-html", NOT_A_ROM("an HTML page") " Use the page's download link."}},
    [FILE_GIT_LFS] = {"git-lfs",
                      {"rom-is-git-lfs",
                       NOT_A_ROM("a Git LFS pointer") " Download the file that it stands for."}},
    [FILE_IMAGE] = {"image", {"rom-is-image", NOT_A_ROM("a picture")}},
    [FILE_TEXT] = {"text", {"rom-is-text", NOT_A_ROM("a text file")}},
    [FILE_SAVE] = {"save",
                   {"rom-unrecognized", "This is not a Game Boy ROM: it has no cartridge header. "
                                        "If it is a battery save, open its game first."}},
    [FILE_UNKNOWN] = {"unknown",
                      {"rom-unrecognized",
                       "This is not a Game Boy ROM: it has no cartridge header."}},
};

const DotclockError *const UNSUPPORTED_PATCH = &kinds[FILE_OTHER_PATCH].refusal;

static const DotclockError too_small = {
    "rom-too-small", "The file is too small to be a Game Boy ROM: it ends before the header does."};
static const DotclockError too_large = {"rom-too-large",
                                        "The file is too large: a Game Boy ROM is at most 8 MiB."};

static const struct {
  char magic[9];
  uint8_t kind;
} signatures[] = {
    {"DOTCLOCK", FILE_STATE},
    {"RASTATE", FILE_STATE},
    {"#RZIPv\1#", FILE_RZIP},
    {"\xD6\xC3\xC4", FILE_OTHER_PATCH},
    {"%XDZ", FILE_OTHER_PATCH},
    {"BSDIFF40", FILE_OTHER_PATCH},
    {"PPF30", FILE_OTHER_PATCH},
    {"\3757zXZ", FILE_OTHER_ARCHIVE},
    {"BZh91AY&", FILE_OTHER_ARCHIVE},
    {"\x28\xB5\x2F\xFD", FILE_OTHER_ARCHIVE},
    {"PATCH", FILE_PATCH},
    {"BPS1", FILE_PATCH},
    {"UPS1", FILE_PATCH},
    {"PK\3\4", FILE_ZIP},
    {"PK\5\6", FILE_ZIP},
    {"\x1F\x8B\x08", FILE_GZIP},
    {"7z\xBC\xAF\x27", FILE_7Z},
    {"Rar!\x1A\x07", FILE_RAR},
    {"\x89PNG", FILE_IMAGE},
    {"\xFF\xD8\xFF\xE0", FILE_IMAGE},
    {"\xFF\xD8\xFF\xE1", FILE_IMAGE},
    {"GIF8", FILE_IMAGE},
};

static bool starts_with(const uint8_t *bytes, size_t size, const char *text) {
  return size >= strlen(text) && memcmp(bytes, text, strlen(text)) == 0;
}

bool contains_text(const uint8_t *bytes, size_t size, const char *text) {
  for (size_t at = 0; at < size; at++) {
    if (bytes[at] == (uint8_t)text[0] && starts_with(bytes + at, size - at, text)) return true;
  }
  return false;
}

static bool is_blank(const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) {
    if (bytes[i] != 0 && bytes[i] != 0xFF) return false;
  }
  return true;
}

// A Game Boy Advance header has a branch at 0, the start of its logo at 4, and a fixed byte at B2.
static bool is_gba(const uint8_t *bytes, size_t size) {
  if (size < 0xC0) return false;
  bool has_logo = starts_with(bytes + 4, 4, "\x24\xFF\xAE\x51");
  return has_logo || (bytes[3] == 0xEA && bytes[0xB2] == 0x96);
}

// Folds the start of a text to lower-case ASCII, whatever its encoding. Returns 0 if it is no text.
static size_t sample_text(const uint8_t *bytes, size_t size, uint8_t sample[TEXT_SAMPLE_SIZE]) {
  if (size > TEXT_SAMPLE_SIZE) size = TEXT_SAMPLE_SIZE;
  char text[3 * TEXT_SAMPLE_SIZE];
  size_t length = dotclock_decode_text(bytes, size, text);
  size_t kept = 0;
  for (size_t i = 0; i < length && kept < TEXT_SAMPLE_SIZE; i++) {
    uint8_t c = (uint8_t)text[i];
    bool is_end_mark = c == 0x1A && i + 1 == length;
    if (c < ' ' && (c < '\t' || c > '\r') && !is_end_mark) return 0;
    if (c < 0x80) sample[kept++] = c >= 'A' && c <= 'Z' ? c | 0x20 : c;
  }
  return kept * 4 >= length ? kept : 0;
}

static FileKind identify_text(const uint8_t *text, size_t size) {
  while (size && *text <= ' ') text++, size--;
  if (starts_with(text, size, "version https://git-lfs")) return FILE_GIT_LFS;
  if (starts_with(text, size, "<") || contains_text(text, size, "<html")) return FILE_HTML;
  bool has_cheats = contains_text(text, size, "cheat") &&
                    (contains_text(text, size, "_code") || contains_text(text, size, "_desc"));
  return has_cheats ? FILE_CHEATS : FILE_TEXT;
}

// The entry point has four bytes, so nearly every ROM jumps from it.
static bool has_entry_jump(const uint8_t *rom) {
  enum { NOP = 0x00, DI = 0xF3, JP = 0xC3, JR = 0x18 };
  const uint8_t *code = rom + HEADER_ENTRY;
  if (*code == NOP || *code == DI) code++;
  return (code[0] == JP && code[2] < 0x80) || code[0] == JR;
}

// Scores the signs of a cartridge header. Any one could be chance, and homebrew may lack any one.
static unsigned header_score(const uint8_t *rom, size_t size) {
  if (size < SMALLEST_ROM) return 0;
  // A jump to just after the header is as usual as one that follows a NOP.
  const uint8_t *entry = rom + HEADER_ENTRY;
  bool usual_entry = (entry[0] == 0 && entry[1] == 0xC3) ||
                     contains_text(entry, 4, "\xC3\x50\x01") || contains_text(entry, 4, "\x18\x4E");
  return 4U * (header_has_logo(rom) || has_pocket_logo(rom)) +
         (header_checksum(rom) == rom[HEADER_CHECKSUM]) + header_has_known_fields(rom) +
         has_entry_jump(rom) * (1U + usual_entry);
}

size_t copier_header_size(const uint8_t *bytes, size_t size) {
  if (size <= COPIER_HEADER_SIZE || is_gbs(bytes, size) || gbx_footer_size(bytes, size)) return 0;
  unsigned after = header_score(bytes + COPIER_HEADER_SIZE, size - COPIER_HEADER_SIZE);
  unsigned needed = size % 1024 == COPIER_HEADER_SIZE ? 2 : 4;
  return after >= needed && after > header_score(bytes, size) ? COPIER_HEADER_SIZE : 0;
}

// A program with a blank header, as a test or a first experiment has.
static bool may_be_bare_program(const uint8_t *bytes, size_t size) {
  if (size < CART_BOOT_SIZE || !header_has_known_fields(bytes)) return false;
  if (!is_blank(bytes + HEADER_ENTRY, 4)) return true;
  return is_blank(bytes, HEADER_ENTRY) && !is_blank(bytes + HEADER_END, 4);
}

static bool may_be_rom(const uint8_t *bytes, size_t size) {
  return header_score(bytes, size) >= 2 || may_be_bare_program(bytes, size);
}

static bool has_save_size(size_t size) {
  static const uint16_t clock_records[] = {0, 17, 40, 44, 48, 136, MISTER_RECORD_SIZE};
  if (is_clock_file_size(size) || size == 44 || size == 48) return true;
  if (size == MBC6_STORED_SIZE || size == MBC6_HIDDEN_AT) return true;
  for (size_t i = 0; i < sizeof clock_records / sizeof *clock_records; i++) {
    size_t ram = size - clock_records[i];
    if (ram >= 32 && ram <= 0x20000 && (ram & (ram - 1)) == 0) return true;
  }
  return false;
}

FileKind identify_file(const uint8_t *bytes, size_t size) {
  if (!size) return FILE_EMPTY;
  if (size >= SMALLEST_ROM && header_has_logo(bytes) && !starts_with(bytes, size, "PATCH")) {
    return FILE_ROM;
  }
  for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
    if (starts_with(bytes, size, signatures[i].magic)) return signatures[i].kind;
  }
  if (is_gbs(bytes, size) || gbx_footer_size(bytes, size)) return FILE_ROM;
  if (find_sachen_mapper(bytes, size)) return FILE_ROM;
  if (bess_has_footer(bytes, size)) return FILE_STATE;
  if (is_gba(bytes, size)) return FILE_GBA;
  if (size == RTC_FILE_OLD_SIZE) return FILE_SAVE; // four bytes may well read as text
  uint8_t sample[TEXT_SAMPLE_SIZE];
  size_t sampled = sample_text(bytes, size, sample);
  if (sampled) return identify_text(sample, sampled);
  if (copier_header_size(bytes, size)) return FILE_ROM;
  // Saves are mostly zeros, which pass for known fields, so a file of their size needs more.
  if (has_save_size(size)) return header_score(bytes, size) >= 3 ? FILE_ROM : FILE_SAVE;
  return may_be_rom(bytes, size) ? FILE_ROM : FILE_UNKNOWN;
}

const char *dotclock_identify_file(const uint8_t *bytes, size_t size) {
  return kinds[identify_file(bytes, size)].name;
}

const DotclockError *refuse_unless_rom(const uint8_t *bytes, size_t size) {
  FileKind kind = identify_file(bytes, size);
  // What could be either a save or a ROM is taken as what it was offered as.
  if (kind == FILE_SAVE && may_be_rom(bytes, size)) kind = FILE_ROM;
  if (kind != FILE_ROM && kind < FILE_SAVE) return &kinds[kind].refusal;
  if (size < SMALLEST_ROM && !is_gbs(bytes, size)) return &too_small;
  size -= copier_header_size(bytes, size) + gbx_footer_size(bytes, size);
  if (size > DOTCLOCK_ROM_MAX) return &too_large;
  return kind == FILE_ROM ? DOTCLOCK_OK : &kinds[kind].refusal;
}
