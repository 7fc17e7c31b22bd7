// MBC5. On a rumble cartridge, the top line of the RAM bank drives the motor instead.
// Documented in Pan Docs; mooneye's mbc5 tests measure the ROM banks.
#include "cart/mapper.h"

enum { MOTOR = 0x08 };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
  cart_map_ram(cart, cart->ram_enabled, cart->ram_bank & (cart->info.rumble ? ~MOTOR : 0x0F));
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  if ((address & 0x6000) == 0x2000) {
    cart->rom_bank = address & 0x1000 ? (cart->rom_bank & 0xFF) | (value & 1) << 8
                                      : (cart->rom_bank & 0x100) | value;
    cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
    return;
  }
  if (address < 0x2000) {
    cart->ram_enabled = enables_ram(value);
  } else if (address < 0x6000) {
    cart->ram_bank = value & 0x0F;
    if (cart->info.rumble) cart_set_motor(gb, value & MOTOR);
  }
  map(cart);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  list_common_writes(cart, writes);
  add_write(writes, 0x3000, cart->rom_bank >> 8);
}

const Mapper mbc5_mapper = {
    .name = "MBC5",
    .write = write_mapper,
    .map = map,
    .list_writes = list_writes,
    .may_have_flash = true,
};
