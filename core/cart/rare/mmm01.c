// MMM01: boots a menu from the last 32 KiB, which picks a game, locks the upper bits of the four
// registers, and leaves the game with what looks like an MBC1. As Pan Docs describes it, from
// tauwasser's analysis of the chip. No test ROM checks it.
#include "cart/rare.h"

enum { ENABLE, ROM_BANK, RAM_BANK, MODE };
enum { ENABLE_MAPPED = 0x40, RAM_BANK_MODE_LOCKED = 0x40, MODE_MULTIPLEX = 0x40, MODE_BANKED = 1 };

// The bits of ROM Bank Low and RAM Bank Low that choose the game, and no longer take writes.
static unsigned rom_mask(const uint8_t *registers) { return registers[MODE] >> 1 & 0x1E; }
static unsigned ram_mask(const uint8_t *registers) { return registers[ENABLE] >> 4 & 3; }

static void map_game(Cart *cart) {
  const uint8_t *registers = cart->mmm01.registers;
  unsigned rom_low = registers[ROM_BANK] & 0x1F;
  unsigned rom_mid = registers[ROM_BANK] >> 5;
  unsigned rom_high = (registers[RAM_BANK] >> 4 & 3) << 7;
  unsigned ram_low = registers[RAM_BANK] & 3;
  unsigned gated_ram_low = registers[MODE] & MODE_BANKED ? ram_low : ram_low & ram_mask(registers);
  bool multiplex = registers[MODE] & MODE_MULTIPLEX;

  unsigned first = rom_high | (multiplex ? gated_ram_low : rom_mid) << 5;
  first |= rom_low & rom_mask(registers);
  unsigned second = rom_high | (multiplex ? ram_low : rom_mid) << 5;
  second |= rom_low & ~rom_mask(registers) ? rom_low : rom_low | 1;

  // Some dumps have the menu moved to the front, so that the file starts with its header.
  unsigned moved = cart->info.header_offset ? 0 : CART_BOOT_SIZE / CART_ROM_BANK_SIZE;
  cart_map_rom(cart, ROM_AT_0000, first + moved);
  cart_map_rom(cart, ROM_AT_4000, second + moved);
  cart_map_ram(cart, enables_ram(registers[ENABLE]),
               (registers[RAM_BANK] & 0x0C) | (multiplex ? rom_mid : gated_ram_low));
}

static void map(Cart *cart) {
  map_game(cart);
  if (cart->mmm01.registers[ENABLE] & ENABLE_MAPPED) return;
  size_t menu = cart->info.header_offset / CART_ROM_BANK_SIZE;
  cart_map_rom(cart, ROM_AT_0000, menu);
  cart_map_rom(cart, ROM_AT_4000, menu + 1);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  static const uint8_t mbc1_bits[] = {0x0F, 0x1F, 0x03, 0x01};
  uint8_t *registers = gb->cart.mmm01.registers;
  unsigned index = address >> 13;
  unsigned writable = registers[ENABLE] & ENABLE_MAPPED ? mbc1_bits[index] : 0x7F;
  if (index == ROM_BANK) writable &= ~rom_mask(registers);
  if (index == RAM_BANK) writable &= ~ram_mask(registers);
  if (index == MODE && registers[RAM_BANK] & RAM_BANK_MODE_LOCKED) writable &= ~MODE_BANKED;
  registers[index] = (uint8_t)((registers[index] & ~writable) | (value & writable));
  map(&gb->cart);
}

static void power_on(Cart *cart) { cart->mmm01 = (Mmm01){{0}}; }

static void serialize_fields(Cart *cart, StateStream *stream) {
  for (size_t i = 0; i < 4; i++) serialize_u8(stream, &cart->mmm01.registers[i], 0x7F);
}

// Each register comes before the one that locks it.
static void list_writes(const Cart *cart, RegisterWrites *writes) {
  static const uint8_t order[] = {ROM_BANK, MODE, RAM_BANK, ENABLE};
  for (size_t i = 0; i < sizeof order; i++) {
    add_write(writes, order[i] << 13, cart->mmm01.registers[order[i]]);
  }
}

Mapper mmm01_mapper = {
    .name = "MMM01",
    .write = write_mapper,
    .map = map,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
};
