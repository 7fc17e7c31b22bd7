// What an MBC6 cartridge keeps, in the order of its save.
#pragma once

enum {
  MBC6_RAM_SIZE = 0x8000,
  MBC6_FLASH_SIZE = 0x100000,
  MBC6_HIDDEN_SIZE = 0x100,
  MBC6_FLASH_AT = MBC6_RAM_SIZE,
  MBC6_HIDDEN_AT = MBC6_FLASH_AT + MBC6_FLASH_SIZE,
  MBC6_PROTECTION_AT = MBC6_HIDDEN_AT + MBC6_HIDDEN_SIZE, // one byte: 0 if sector 0 is protected
  MBC6_STORED_SIZE = MBC6_PROTECTION_AT + 1,
};
