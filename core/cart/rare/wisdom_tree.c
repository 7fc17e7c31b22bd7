// Wisdom Tree: one latch takes the low address lines of a write, and switches all 32 KiB
// (Pan Docs).
#include "cart/rare.h"

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, (size_t)cart->mode * 2);
  cart_map_rom(cart, ROM_AT_4000, (size_t)cart->mode * 2 + 1);
  cart_map_ram(cart, true, 0);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)value;
  gb->cart.mode = (uint8_t)address;
  map(&gb->cart);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, cart->mode, 0);
}

Mapper wisdom_tree_mapper = {
    .name = "Wisdom Tree", .write = write_mapper, .map = map, .list_writes = list_writes};
