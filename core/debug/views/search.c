#include "debug/views/search.h"

#include <stdlib.h>

uint16_t search_value(const Search *search, Dotclock *gb, Place place) {
  uint8_t high = search->size == 2 ? place_read(gb, place_plus(place, 1)) : 0;
  return high << 8 | place_read(gb, place);
}

static void add_range(Search *search, Dotclock *gb, Place first, uint32_t size) {
  for (uint32_t i = 0; i + search->size <= size; i++) {
    Place place = place_plus(first, i);
    search->candidates[search->count++] = (Candidate){place, search_value(search, gb, place)};
  }
}

Search *search_create(Dotclock *gb, unsigned size) {
  uint32_t cartridge = gb->cart.info.ram_size;
  size_t most = sizeof gb->memory + cartridge;
  Search *search = malloc(sizeof *search + most * sizeof(Candidate));
  if (!search) return NULL;
  search->size = size;
  search->count = 0;
  add_range(search, gb, MAP_WRAM, PAGE_BYTES);
  for (unsigned bank = 1; bank < (gb->cgb_mode ? WRAM_BANKS : 2); bank++)
    add_range(search, gb, make_place(bank, MAP_BANKED_WRAM), PAGE_BYTES);
  add_range(search, gb, MAP_HRAM, HRAM_BYTES);
  for (uint32_t at = 0; at < cartridge; at += CART_RAM_BANK_SIZE) {
    add_range(search, gb, make_place(at / CART_RAM_BANK_SIZE, MAP_CARTRIDGE_RAM),
              earlier(cartridge - at, CART_RAM_BANK_SIZE));
  }
  return search;
}

void search_narrow(Search *search, Dotclock *gb, Comparison comparison, int32_t number) {
  uint32_t kept = 0, mask = search->size == 2 ? 0xFFFF : 0xFF;
  for (uint32_t i = 0; i < search->count; i++) {
    Candidate candidate = search->candidates[i];
    uint32_t value = search_value(search, gb, candidate.place);
    uint32_t other = number == WITH_PREVIOUS ? candidate.previous : number & mask;
    bool matches[] = {value == other, value != other, value > other, other > value,
                      ((value - candidate.previous) & mask) == other};
    if (matches[comparison]) search->candidates[kept++] = (Candidate){candidate.place, value};
  }
  search->count = kept;
}

uint32_t search_cheat(const Dotclock *gb, Place place, uint8_t value) {
  enum { AS_MAPPED = 0x01, IN_CARTRIDGE_BANK = 0x80, IN_WRAM_BANK = 0x90 };
  uint16_t address = place_address(place);
  uint32_t type = AS_MAPPED;
  if (region_start(address) == MAP_CARTRIDGE_RAM) type = IN_CARTRIDGE_BANK | place_bank(place) % 16;
  if (region_start(address) == MAP_BANKED_WRAM && gb->cgb_mode)
    type = IN_WRAM_BANK | place_bank(place) % WRAM_BANKS;
  return type << 24 | value << 16 | (address & 0xFF) << 8 | address >> 8;
}
