#include "formats/rom/signatures.h"

#include <string.h>

#include "cart/rare.h"
#include "formats/checksums.h"
#include "formats/identify.h"
#include "formats/rom/header.h"

// The version follows the name, and keeps a text that begins "GBS" apart.
bool is_gbs(const uint8_t *file, size_t size) {
  return size > 3 && memcmp(file, "GBS", 3) == 0 && file[3] < '\t';
}

bool has_pocket_logo(const uint8_t *rom) {
  return crc32_of(rom + HEADER_LOGO, HEADER_TITLE - HEADER_LOGO) == 0x9890C92E;
}

static bool has_scrambled_logo(const uint8_t *rom, size_t a7) {
  uint8_t header[HEADER_TITLE];
  for (size_t at = HEADER_LOGO; at < HEADER_TITLE; at++) header[at] = rom[sachen_scramble(at | a7)];
  return header_has_logo(header);
}

const Mapper *find_sachen_mapper(const uint8_t *rom, size_t size) {
  if (size < CART_BOOT_SIZE || header_has_logo(rom)) return NULL;
  if (has_scrambled_logo(rom, 0)) return &sachen_mmc1_mapper;
  return has_scrambled_logo(rom, SACHEN_OTHER_LOGO) ? &sachen_mmc2_mapper : NULL;
}

static bool is_wisdom_tree(const uint8_t *rom, size_t size) {
  if (size <= CART_BOOT_SIZE) return false;
  if (rom[HEADER_TYPE] == 0xC0 && rom[HEADER_DESTINATION] == 0xD1) return true;
  return rom[HEADER_TYPE] == 0 && rom[HEADER_ROM_SIZE] == 0 &&
         contains_text(rom, CART_BOOT_SIZE, "WISDOM");
}

// A menu, which says that it is an MBC3 or has no mapper, and then whole games of 32 KiB. Other
// titles tell them from a small ROM that was dumped several times over.
static bool is_m161(const uint8_t *rom, size_t size) {
  const size_t least = (size_t)3 * CART_BOOT_SIZE;
  if (size < least || size > (size_t)8 * CART_BOOT_SIZE || rom[HEADER_TYPE] & ~0x10) return false;
  for (const uint8_t *game = rom + CART_BOOT_SIZE; game < rom + least; game += CART_BOOT_SIZE) {
    if (!header_has_logo(game) || game[HEADER_TYPE]) return false;
    if (memcmp(game + HEADER_TITLE, rom + HEADER_TITLE, 16) == 0) return false;
  }
  return true;
}

// The three marks that Pan Docs lists.
static bool is_ems(const uint8_t *rom) {
  if (rom[HEADER_TYPE] == 0x1B && rom[HEADER_DESTINATION] == 0xE1) return true;
  const uint8_t *title = rom + HEADER_TITLE;
  return memcmp(title, "EMSMENU", 8) == 0 || memcmp(title, "GB16M", 6) == 0;
}

static bool is_tpp1(const uint8_t *rom) {
  return rom[HEADER_TYPE] == 0xBC && rom[HEADER_RAM_SIZE] == 0xC1 &&
         rom[HEADER_DESTINATION] == 0x65;
}

const Mapper *find_unlisted_mapper(const uint8_t *rom, size_t size) {
  if (is_tpp1(rom)) return &tpp1_mapper;
  if (is_ems(rom)) return &ems_mapper;
  if (is_wisdom_tree(rom, size)) return &wisdom_tree_mapper;
  return is_m161(rom, size) ? &m161_mapper : find_sachen_mapper(rom, size);
}
