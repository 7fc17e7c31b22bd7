// A place is an address with its bank: what a symbol names, and what a breakpoint watches.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "bus/registers.h"

// The bank is in the upper half. It is 0 where the address has only one, so places sort by bank.
typedef int32_t Place;

enum {
  NO_PLACE = -1,
  MAP_BANKED_ROM = 0x4000,
  MAP_BANKED_WRAM = 0xD000,
  // Not banks of the hardware:
  PALETTE_BANK = 0x7FFD, // a Color's palette RAM, 64 bytes for the background and 64 for objects
  BOOT_BANK = 0x7FFE,
  ANY_BANK = 0x7FFF, // whichever is mapped
};

static inline Place make_place(unsigned bank, uint16_t address) {
  return (Place)(bank << 16 | address);
}
static inline uint16_t place_address(Place place) { return place & 0xFFFF; }
static inline unsigned place_bank(Place place) { return (unsigned)place >> 16; }

static inline Place place_plus(Place place, uint32_t offset) {
  return make_place(place_bank(place), (uint16_t)(place_address(place) + offset));
}

// Whether `actual` is one of the `length` bytes from `first`, which may be in ANY_BANK.
static inline bool place_covers(Place first, uint32_t length, Place actual) {
  unsigned bank = place_bank(first);
  if (bank == ANY_BANK ? place_bank(actual) == PALETTE_BANK : bank != place_bank(actual))
    return false;
  return (uint32_t)(place_address(actual) - place_address(first)) < length;
}

// The first address of the region of the memory map that holds `address`.
static inline uint16_t region_start(uint16_t address) {
  if (address < MAP_VRAM) return address & MAP_BANKED_ROM;
  if (address < MAP_WRAM) return address & 0xE000;
  if (address < MAP_OAM) return address < MAP_ECHO ? address & 0xF000 : MAP_ECHO;
  return address < MAP_IO ? MAP_OAM : address < MAP_HRAM ? MAP_IO : MAP_HRAM;
}

static inline bool is_banked(uint16_t address) {
  return (address >= MAP_BANKED_ROM && address < MAP_WRAM) ||
         region_start(address) == MAP_BANKED_WRAM;
}
