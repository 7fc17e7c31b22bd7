// MBC7: an accelerometer, and a 93LC56 EEPROM of 128 words that the game clocks bit by bit.
// Words are kept low byte first. Programming finishes at once. `ram_bank` is the second enable.
// Documented in Pan Docs, and measured by docboy's mbc7 tests.
#include "cart/rare.h"

enum { SECOND_ENABLE = 0x40 };
enum { LATCH_ERASED = 0x8000, LEVEL = 0x81D0 };
enum { PIN_DO = 0x01, PIN_DI = 0x02, PIN_CLK = 0x40, PIN_CS = 0x80 };

// A command is a start bit, two bits of operation and eight of address. Operation 0 has four
// commands of its own in the top two address bits.
enum { COMMAND_COMPLETE = 1 << 10, WORDS = 128 };
enum { OPERATION_SPECIAL, OPERATION_WRITE, OPERATION_READ, OPERATION_ERASE };
enum { SPECIAL_DISABLE, SPECIAL_WRITE_ALL, SPECIAL_ERASE_ALL, SPECIAL_ENABLE };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->ram_enabled = enables_ram(value); break;
  case 0x2000: cart->rom_bank = value; break;
  case 0x4000: cart->ram_bank = value; break;
  default: break;
  }
  map(cart);
}

static unsigned operation(const Mbc7 *mbc) { return mbc->command >> 8 & 3; }
static unsigned special(const Mbc7 *mbc) { return mbc->command >> 6 & 3; }

static void end_command(Mbc7 *mbc) { mbc->command = mbc->argument = mbc->argument_left = 0; }

static void program(Cart *cart, uint16_t word) {
  Mbc7 *mbc = &cart->mbc7;
  if (!mbc->write_enabled) return;
  for (size_t i = 0; i < WORDS; i++) {
    if (operation(mbc) != OPERATION_SPECIAL && i != mbc->command % WORDS) continue;
    cart_store(cart, &cart->ram[i * 2], (uint8_t)word);
    cart_store(cart, &cart->ram[i * 2 + 1], word >> 8);
  }
}

static void run_command(Cart *cart) {
  Mbc7 *mbc = &cart->mbc7;
  bool is_special = operation(mbc) == OPERATION_SPECIAL;
  if (is_special ? special(mbc) == SPECIAL_WRITE_ALL : operation(mbc) == OPERATION_WRITE) {
    mbc->argument_left = 16;
    return;
  }
  if (operation(mbc) == OPERATION_READ) {
    mbc->output = (uint16_t)get_le(cart->ram + (size_t)(mbc->command % WORDS) * 2, 2);
    mbc->pins &= ~PIN_DO; // a zero comes before the word
  } else if (!is_special || special(mbc) == SPECIAL_ERASE_ALL) {
    program(cart, 0xFFFF);
  } else {
    mbc->write_enabled = special(mbc) == SPECIAL_ENABLE;
  }
  end_command(mbc);
}

static void clock_eeprom(Cart *cart, bool bit) {
  Mbc7 *mbc = &cart->mbc7;
  mbc->pins = (mbc->pins & ~PIN_DO) | mbc->output >> 15;
  mbc->output = (uint16_t)(mbc->output << 1 | 1);
  if (mbc->argument_left) {
    mbc->argument = (uint16_t)(mbc->argument << 1 | bit);
    if (--mbc->argument_left) return;
    program(cart, mbc->argument);
    end_command(mbc);
    return;
  }
  mbc->command = (uint16_t)((mbc->command << 1 | bit) % (COMMAND_COMPLETE * 2));
  if (mbc->command & COMMAND_COMPLETE) run_command(cart);
}

static void write_pins(Cart *cart, uint8_t value) {
  Mbc7 *mbc = &cart->mbc7;
  bool clock_rose = value & ~mbc->pins & PIN_CLK;
  mbc->pins = (value & (PIN_CS | PIN_CLK | PIN_DI)) | (mbc->pins & PIN_DO);
  if (!(value & PIN_CS)) {
    end_command(mbc);
    mbc->output = 0xFFFF;
    mbc->pins |= PIN_DO;
  } else if (clock_rose) {
    clock_eeprom(cart, value & PIN_DI);
  }
}

static bool answers(const Cart *cart, uint16_t address) {
  return cart->ram_enabled && cart->ram_bank == SECOND_ENABLE && address < 0xB000;
}

static uint8_t read_register(Dotclock *gb, uint16_t address) {
  const Mbc7 *mbc = &gb->cart.mbc7;
  if (!answers(&gb->cart, address)) return CART_UNDRIVEN;
  switch (address & 0xF0) {
  case 0x20: return (uint8_t)mbc->x;
  case 0x30: return mbc->x >> 8;
  case 0x40: return (uint8_t)mbc->y;
  case 0x50: return mbc->y >> 8;
  case 0x60: return 0;
  case 0x80: return mbc->pins;
  default: return CART_UNDRIVEN;
  }
}

static void write_register(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  Mbc7 *mbc = &cart->mbc7;
  if (!answers(cart, address)) return;
  unsigned index = address & 0xF0;
  if (index == 0x00 && value == 0x55) {
    mbc->x = mbc->y = LATCH_ERASED;
    mbc->latch_ready = true;
  } else if (index == 0x10 && value == 0xAA && mbc->latch_ready) {
    mbc->x = (uint16_t)(LEVEL - cart->tilt_x);
    mbc->y = (uint16_t)(LEVEL - cart->tilt_y);
    mbc->latch_ready = false;
  } else if (index == 0x80) {
    write_pins(cart, value);
  }
}

static void power_on(Cart *cart) {
  cart->mbc7 = (Mbc7){.x = LATCH_ERASED, .y = LATCH_ERASED, .pins = PIN_DO, .output = 0xFFFF};
}

static void serialize_fields(Cart *cart, StateStream *stream) {
  Mbc7 *mbc = &cart->mbc7;
  serialize_bool(stream, &mbc->latch_ready);
  serialize_u16(stream, &mbc->x, 0xFFFF);
  serialize_u16(stream, &mbc->y, 0xFFFF);
  serialize_u8(stream, &mbc->pins, 0xFF);
  serialize_bool(stream, &mbc->write_enabled);
  serialize_u16(stream, &mbc->command, COMMAND_COMPLETE * 2 - 1);
  serialize_u8(stream, &mbc->argument_left, 16);
  serialize_u16(stream, &mbc->argument, 0xFFFF);
  serialize_u16(stream, &mbc->output, 0xFFFF);
}

// The block has no room for a word that is half shifted in.
static void write_block(const Cart *cart, int64_t now, uint8_t *out) {
  (void)now;
  const Mbc7 *mbc = &cart->mbc7;
  out[0] = (uint8_t)(mbc->latch_ready | (mbc->pins & (PIN_DO | PIN_DI)) << 1 |
                     (mbc->pins & (PIN_CLK | PIN_CS)) >> 3 | mbc->write_enabled << 5);
  out[1] = mbc->argument_left;
  put_le(out + 2, mbc->command, 2);
  put_le(out + 4, mbc->output, 2);
  put_le(out + 6, mbc->x, 2);
  put_le(out + 8, mbc->y, 2);
}

static void read_block(Cart *cart, const uint8_t *block) {
  cart->mbc7 = (Mbc7){
      .latch_ready = block[0] & 1,
      .pins = (block[0] >> 1 & (PIN_DO | PIN_DI)) | (block[0] << 3 & (PIN_CLK | PIN_CS)),
      .write_enabled = block[0] >> 5 & 1,
      .argument_left = block[1] < 16 ? block[1] : 16,
      .command = (uint16_t)get_le(block + 2, 2) % (COMMAND_COMPLETE * 2),
      .output = (uint16_t)get_le(block + 4, 2),
      .x = (uint16_t)get_le(block + 6, 2),
      .y = (uint16_t)get_le(block + 8, 2),
  };
}

static const BessBlock eeprom_block = {"MBC7", 10, write_block, read_block};

Mapper mbc7_mapper = {
    .name = "MBC7",
    .write = write_mapper,
    .map = map,
    .read_io = read_register,
    .write_io = write_register,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_common_writes,
    .bess = &eeprom_block,
    .built_in_ram = 256,
    .word_cells = true,
    .tilt = true,
};
