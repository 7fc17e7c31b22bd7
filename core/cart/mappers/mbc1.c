// MBC1. Its second bank register, `ram_bank`, drives both the RAM's and the ROM's upper lines.
// In mode 0 it is forced to zero wherever A14 is low, which is at 0000-3FFF and A000-BFFF.
// Documented in Pan Docs, and measured by mooneye's mbc1 tests.
#include "cart/mapper.h"

static void map_upper_rom(Cart *cart) {
  unsigned bits = cart->mapper->rom_bank_bits;
  unsigned low = cart->rom_bank ? cart->rom_bank : 1;
  cart_map_rom(cart, ROM_AT_4000, (unsigned)cart->ram_bank << bits | (low & ((1U << bits) - 1)));
}

static void map(Cart *cart) {
  unsigned gated_bank = cart->mode ? cart->ram_bank : 0;
  cart_map_rom(cart, ROM_AT_0000, gated_bank << cart->mapper->rom_bank_bits);
  map_upper_rom(cart);
  cart_map_ram(cart, cart->ram_enabled, gated_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->ram_enabled = enables_ram(value); break;
  case 0x2000:
    cart->rom_bank = value & 0x1F;
    map_upper_rom(cart);
    return;
  case 0x4000: cart->ram_bank = value & 3; break;
  default: cart->mode = value & 1; break;
  }
  map(cart);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  list_common_writes(cart, writes);
  add_write(writes, 0x6000, cart->mode);
}

#define MBC1 .write = write_mapper, .map = map, .list_writes = list_writes, .most_rom = 2 << 20

const Mapper mbc1_mapper = {
    .name = "MBC1", MBC1, .rom_bank_bits = 5, .multicart = &mbc1_multicart_mapper};

// A multicart's board leaves the top bit of the first bank register unconnected.
const Mapper mbc1_multicart_mapper = {.name = "MBC1M", MBC1, .rom_bank_bits = 4};
