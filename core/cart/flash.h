// The flash ROM of a "batteryless" cartridge, into which a game copies its RAM to keep a save.
// No header tells of it, so every battery cartridge whose mapper allows it gets one. A game that
// never sends an unlock sequence cannot tell it from mask ROM.
//
// The chip sees each write to 0000-7FFF, as the mapper does. It knows two commands of the JEDEC
// set, as AMD's Am29LV160 data sheet gives them, and finishes them at once:
//
//   program a byte   AA to AAA, 55 to 555, A0 to AAA, the byte to its address
//   erase a sector   AA to AAA, 55 to 555, 80 to AAA, AA to AAA, 55 to 555, 30 to the sector
//
// Other chips are unlocked at 555 and 2AA, and boards that swap D0 and D1 take A9 and 56. The chip
// does not answer a request for its ID: a game that asks first goes on saving to RAM.
//
// The ROM image never changes. A changed sector is a copy that is mapped in its place.
#pragma once

#include "dotclock.h"
#include "state/stream.h"

enum {
  FLASH_SECTOR_SIZE = 0x10000,
  FLASH_SECTORS_MAX = 2, // that can be changed: room for the largest RAM
  FLASH_MEMORY_SIZE = FLASH_SECTORS_MAX * FLASH_SECTOR_SIZE,
};

typedef struct {
  uint8_t step; // of the command being written; 0 between commands
  uint8_t sector_count;
  uint8_t sector_numbers[FLASH_SECTORS_MAX];
  uint8_t *sectors; // the changed ones; null on a cartridge without flash
} Flash;

typedef struct Cart Cart;

// The changed copy of a 16 KiB bank, or null.
const uint8_t *flash_bank(const Flash *flash, size_t bank);

static inline size_t flash_used_size(const Flash *flash) {
  return (size_t)flash->sector_count * FLASH_SECTOR_SIZE;
}

// A quick test that lets ordinary bank switching pass by flash_write(): A8-AB may begin a command.
static inline bool flash_may_take(const Flash *flash, uint8_t value) {
  return (flash->step || (value & 0xFC) == 0xA8) && flash->sectors;
}

// Call it before the mapper takes the same write.
void flash_write(Cart *cart, uint16_t address, uint8_t value);

void flash_serialize_command(Cart *cart, StateStream *stream);
void flash_serialize_sectors(Cart *cart, StateStream *stream);

// The record that ends a battery save once a sector has changed: the sectors, then a footer of
// their two numbers, their count, the version 1, and "FLSH". Both sizes are 0 if there is none.
size_t flash_record_size(const Flash *flash);
size_t flash_record_size_in(const uint8_t *save, size_t size);
void flash_write_record(const Flash *flash, uint8_t *out);

// Takes a record of the size that flash_record_size_in() gave. With none, the ROM shows again.
void flash_read_record(Cart *cart, const uint8_t *record, size_t size);
