// HuC1. Its RAM cannot be disabled: `mode` chooses between RAM and the infrared register.
// As Pan Docs describes it. No test ROM checks it.
#include "cart/rare.h"

enum { MODE_INFRARED = 0x0E, INFRARED_DARK = 0xC0 };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
  cart_map_ram(cart, cart->mode != MODE_INFRARED, cart->ram_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->mode = value & 0x0F; break;
  case 0x2000: cart->rom_bank = value & 0x3F; break;
  case 0x4000: cart->ram_bank = value & 3; break;
  default: break;
  }
  map(cart);
}

static uint8_t read_infrared(Dotclock *gb, uint16_t address) {
  (void)address;
  return gb->cart.mode == MODE_INFRARED ? INFRARED_DARK | infrared_sees_light(gb) : CART_UNDRIVEN;
}

static void write_infrared(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)address;
  if (gb->cart.mode == MODE_INFRARED) infrared_set_cartridge_led(gb, value & 1);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  list_common_writes(cart, writes);
  writes->values[0] = cart->mode;
}

Mapper huc1_mapper = {
    .name = "HuC1",
    .write = write_mapper,
    .map = map,
    .read_io = read_infrared,
    .write_io = write_infrared,
    .list_writes = list_writes,
    .infrared = true,
};
