// A machine's memory by place, whichever bank is mapped.
#pragma once

#include "debug/place.h"
#include "machine.h"

enum { ECHO_DISTANCE = MAP_ECHO - MAP_WRAM };

// The place of an address outside ROM, or under the boot ROM.
Place place_in_other_memory(const Dotclock *gb, uint16_t address);

// What an address means now. An address in echo RAM becomes the one that it mirrors.
static inline Place place_now(const Dotclock *gb, uint16_t address) {
  if (address >= MAP_VRAM || gb->boot_rom_mapped) return place_in_other_memory(gb, address);
  uintptr_t offset = (uintptr_t)gb->cart.rom_windows[address >> 13] - (uintptr_t)gb->cart.image;
  return make_place(offset < gb->cart.image_size ? offset / CART_ROM_BANK_SIZE : 0, address);
}

// How many banks there are behind an address.
unsigned bank_count(const Dotclock *gb, uint16_t address);

// Has no side effect. A bank that the machine lacks reads as FF.
uint8_t place_read(Dotclock *gb, Place place);

// Passes every lock. A register is written as the CPU would. Returns false for ROM.
bool place_write(Dotclock *gb, Place place, uint8_t value);
