// The EMS flash cartridge: an MBC5 whose menu can OR a game's first bank into every ROM address.
// As Pan Docs describes it, which says that nobody has checked that on the hardware.
#include "cart/rare.h"

enum { CONFIGURE_ON = 0xA5, CONFIGURE_OFF = 0x98 };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, cart->ems.first_bank);
  cart_map_rom(cart, ROM_AT_4000, cart->ems.first_bank | cart->rom_bank);
  cart_map_ram(cart, cart->ram_enabled, cart->ram_bank);
}

// `mode` is whether it is being configured.
static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x7000) {
  case 0x0000: cart->ram_enabled = enables_ram(value); break;
  case 0x1000:
    cart->ram_enabled = enables_ram(value);
    if (value == CONFIGURE_ON || value == CONFIGURE_OFF) cart->mode = value == CONFIGURE_ON;
    break;
  case 0x2000:
    cart->rom_bank = (cart->rom_bank & 0x100) | value;
    cart->ems.latch = value;
    break;
  case 0x3000: cart->rom_bank = (cart->rom_bank & 0xFF) | (value & 1) << 8; break;
  case 0x4000:
  case 0x5000: cart->ram_bank = value & 0x0F; break;
  case 0x7000:
    if (cart->mode) cart->ems.first_bank = cart->ems.latch;
    break;
  default: break;
  }
  map(cart);
}

static void power_on(Cart *cart) { cart->ems = (Ems){0}; }

static void serialize_fields(Cart *cart, StateStream *stream) {
  serialize_u8(stream, &cart->ems.latch, 0xFF);
  serialize_u8(stream, &cart->ems.first_bank, 0xFF);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, 0x1000, CONFIGURE_ON);
  add_write(writes, 0x2000, cart->ems.first_bank);
  add_write(writes, 0x7000, 0);
  if (!cart->mode) add_write(writes, 0x1000, CONFIGURE_OFF);
  list_common_writes(cart, writes);
  add_write(writes, 0x3000, cart->rom_bank >> 8);
}

Mapper ems_mapper = {
    .name = "EMS",
    .write = write_mapper,
    .map = map,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
};
