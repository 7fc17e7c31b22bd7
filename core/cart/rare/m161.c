// M161: a latch that chooses 32 KiB once, and then holds until power-off (Pan Docs).
#include "cart/rare.h"

// `mode` is the latch. Its fourth input is wired high, and that output blocks further writes.
enum { BANK_BITS = 0x07, LOCKED = 0x08 };

static void map(Cart *cart) {
  size_t bank = (size_t)(cart->mode & BANK_BITS) * 2;
  cart_map_rom(cart, ROM_AT_0000, bank);
  cart_map_rom(cart, ROM_AT_4000, bank + 1);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)address;
  if (!(gb->cart.mode & LOCKED)) gb->cart.mode = LOCKED | (value & BANK_BITS);
  map(&gb->cart);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  if (cart->mode & LOCKED) add_write(writes, 0x4000, cart->mode & BANK_BITS);
}

// The board has nothing but the ROM, whatever its menu's header says.
static const DotclockError *read_header(const uint8_t *file, CartBoard *board) {
  (void)file;
  board->info.ram_size = 0;
  board->info.rumble = false;
  return DOTCLOCK_OK;
}

Mapper m161_mapper = {
    .name = "M161",
    .write = write_mapper,
    .map = map,
    .list_writes = list_writes,
    .read_header = read_header,
};
