// No mapper: 32 KiB of ROM, and perhaps RAM that is always enabled.
#include "cart/mapper.h"

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, 1);
  cart_map_ram(cart, true, 0);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)gb, (void)address, (void)value;
}

const Mapper no_mapper = {
    .name = "none", .write = write_mapper, .map = map, .most_rom = CART_BOOT_SIZE};
