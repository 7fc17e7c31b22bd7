// The cartridge header. Homebrew often gets it wrong, so reading it means choosing the most
// plausible hardware, and recording each correction.
#pragma once

#include "cart/cart.h"
#include "cart/rare/mbc6.h"

enum {
  HEADER_ENTRY = 0x100,
  HEADER_LOGO = 0x104,
  HEADER_TITLE = 0x134,
  HEADER_CGB_FLAG = 0x143,
  HEADER_SGB_FLAG = 0x146,
  HEADER_TYPE = 0x147,
  HEADER_ROM_SIZE = 0x148,
  HEADER_RAM_SIZE = 0x149,
  HEADER_DESTINATION = 0x14A,
  HEADER_OLD_LICENSEE = 0x14B,
  HEADER_CHECKSUM = 0x14D,
  HEADER_GLOBAL_CHECKSUM = 0x14E,
  HEADER_END = CART_HEADER_END,
  SMALLEST_ROM = HEADER_GLOBAL_CHECKSUM, // no boot ROM reads further
};

typedef enum {
  CORRECTED_UNKNOWN_TYPE = 1 << 0,
  CORRECTED_ROM_BEYOND_MAPPER = 1 << 1,
  CORRECTED_RAM_SIZE_MISSING = 1 << 2,
  CORRECTED_RAM_SIZE_UNKNOWN = 1 << 3,
  CORRECTED_RAM_NOT_IN_TYPE = 1 << 4,
  CORRECTED_RAM_BESIDE_MBC2 = 1 << 5,
  CORRECTED_GBX_UNKNOWN = 1 << 6,
} Correction;

typedef struct {
  CartBoard board;
  unsigned corrections;
  bool mapper_replaced; // by the caller's choice
  bool overruled;       // by a footer or by the mapper, so that its type and sizes do not count
} Header;

// `mapper_name` overrides the header, unless it is null.
const DotclockError *header_read(const uint8_t *file, size_t size, const char *mapper_name,
                                 Header *header);

// These read SMALLEST_ROM bytes.
bool header_has_logo(const uint8_t *rom);
bool header_has_known_fields(const uint8_t *rom);
uint8_t header_checksum(const uint8_t *rom);
uint32_t header_rom_size(const uint8_t *rom); // 0 if the code is not known
