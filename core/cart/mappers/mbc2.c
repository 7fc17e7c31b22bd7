// MBC2, with 512 cells of four bits inside the chip. A8 chooses between its two registers.
// Documented in Pan Docs, and measured by mooneye's mbc2 tests.
#include "cart/mapper.h"

enum { UNDRIVEN_BITS = 0xF0 };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank ? cart->rom_bank : 1);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  if (address >= 0x4000) return;
  if (address & 0x100) {
    cart->rom_bank = value & 0x0F;
    map(cart);
  } else {
    cart->ram_enabled = enables_ram(value);
  }
}

static uint8_t read_cell(Dotclock *gb, uint16_t address) {
  const Cart *cart = &gb->cart;
  return cart->ram_enabled ? cart->ram[address & cart->ram_mask] | UNDRIVEN_BITS : CART_UNDRIVEN;
}

static void write_cell(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  if (!cart->ram_enabled) return;
  uint8_t *cell = &cart->ram[address & cart->ram_mask];
  cart_store(cart, cell, (*cell & UNDRIVEN_BITS) | (value & 0x0F));
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, 0x0000, cart->ram_enabled ? 0x0A : 0);
  add_write(writes, 0x0100, cart->rom_bank);
}

const Mapper mbc2_mapper = {
    .name = "MBC2",
    .write = write_mapper,
    .map = map,
    .read_io = read_cell,
    .write_io = write_cell,
    .list_writes = list_writes,
    .built_in_ram = 512,
    .nibble_cells = true,
};
