// MBC6: two 8 KiB windows on ROM or on a 1 MiB MX29F008 flash chip, and two 4 KiB windows on RAM.
// As Pan Docs describes it, except that erasing and programming finish at once. No test ROM checks
// it.
#include "cart/rare/mbc6.h"

#include <string.h>

#include "cart/rare.h"

enum { WINDOW_SIZE = 0x2000, SECTOR_SIZE = 0x20000, BLOCK_SIZE = 128, SELECT_FLASH = 0x08 };
enum { MAKER_ID = 0xC2, DEVICE_ID = 0x81, STATUS_READY = 0x80, STATUS_PROTECTED = 0x02 };

typedef enum {
  FLASH_READ,
  FLASH_ID,
  FLASH_READ_HIDDEN,
  FLASH_STATUS,
  FLASH_PROGRAM,
  FLASH_PROGRAM_HIDDEN,
} FlashMode;

// A two-part command has its first byte on top.
typedef enum {
  COMMAND_ID = 0x90,
  COMMAND_PROGRAM = 0xA0,
  COMMAND_RESET = 0xF0,
  COMMAND_ERASE_SECTOR = 0x8030,
  COMMAND_ERASE_CHIP = 0x8010,
  COMMAND_ERASE_HIDDEN = 0x6004,
  COMMAND_PROTECT = 0x6020,
  COMMAND_UNPROTECT = 0x6040,
  COMMAND_PROGRAM_HIDDEN = 0x60E0,
  COMMAND_READ_HIDDEN = 0x7777,
} FlashCommand;

static uint32_t flash_address(const Mbc6 *mbc, uint16_t address) {
  uint32_t bank = mbc->rom_banks[address >> 13 & 1];
  return (bank * WINDOW_SIZE + address % WINDOW_SIZE) % MBC6_FLASH_SIZE;
}

static void map(Cart *cart) {
  const Mbc6 *mbc = &cart->mbc6;
  cart_map_rom(cart, ROM_AT_0000, 0);
  for (size_t i = 0; i < 2; i++) {
    size_t offset = (size_t)mbc->rom_banks[i] * WINDOW_SIZE;
    const uint8_t *bytes = cart->image + (offset & (cart->image_size - 1));
    if (mbc->shows_flash[i]) {
      bool plain = mbc->flash_enabled && mbc->flash_mode == FLASH_READ;
      bytes = plain ? cart->ram + MBC6_FLASH_AT + offset % MBC6_FLASH_SIZE : NULL;
    }
    cart_map_window(cart, 2 + i, bytes);
    cart_map_ram_page(cart, i, cart->ram_enabled, mbc->ram_banks[i]);
  }
}

static bool is_protected(const Cart *cart) { return cart->ram[MBC6_PROTECTION_AT] == 0; }

static bool may_change(const Cart *cart, uint32_t address) {
  return address >= SECTOR_SIZE || (cart->mbc6.flash_writable && !is_protected(cart));
}

static uint8_t read_flash(Dotclock *gb, uint16_t address) {
  const Cart *cart = &gb->cart;
  if (address >= 0x8000 || !cart->mbc6.flash_enabled) return CART_UNDRIVEN;
  switch (cart->mbc6.flash_mode) {
  case FLASH_ID: return address & 1 ? DEVICE_ID : MAKER_ID;
  case FLASH_READ_HIDDEN: return cart->ram[MBC6_HIDDEN_AT + address % MBC6_HIDDEN_SIZE];
  default: return STATUS_READY | (is_protected(cart) ? STATUS_PROTECTED : 0);
  }
}

static void erase(Cart *cart, uint32_t at, uint32_t size) {
  for (uint32_t i = 0; i < size; i++) cart_store(cart, &cart->ram[at + i], 0xFF);
}

static void erase_sector(Cart *cart, uint32_t address) {
  if (!may_change(cart, address)) return;
  erase(cart, MBC6_FLASH_AT + address - address % SECTOR_SIZE, SECTOR_SIZE);
}

static void begin_block(Mbc6 *mbc) {
  mbc->buffered = 0;
  memset(mbc->buffer, 0xFF, BLOCK_SIZE);
}

// 128 writes fill the buffer, and one more programs it. Programming only clears bits.
static void program(Cart *cart, uint32_t address, uint8_t value) {
  Mbc6 *mbc = &cart->mbc6;
  if (mbc->buffered < BLOCK_SIZE) {
    mbc->buffer[address % BLOCK_SIZE] = value;
    mbc->buffered++;
    return;
  }
  bool hidden = mbc->flash_mode == FLASH_PROGRAM_HIDDEN;
  mbc->flash_mode = value == COMMAND_RESET ? FLASH_READ : FLASH_STATUS;
  if (value == COMMAND_RESET || !(hidden ? mbc->flash_writable : may_change(cart, address))) return;
  uint32_t at = hidden ? MBC6_HIDDEN_AT + address % MBC6_HIDDEN_SIZE : MBC6_FLASH_AT + address;
  uint8_t *block = cart->ram + at - at % BLOCK_SIZE;
  for (size_t i = 0; i < BLOCK_SIZE; i++) cart_store(cart, block + i, block[i] & mbc->buffer[i]);
}

static FlashMode run_command(Cart *cart, unsigned command, uint32_t address) {
  Mbc6 *mbc = &cart->mbc6;
  switch (command) {
  case COMMAND_ID: return FLASH_ID;
  case COMMAND_READ_HIDDEN: return FLASH_READ_HIDDEN;
  case COMMAND_PROGRAM: begin_block(mbc); return FLASH_PROGRAM;
  case COMMAND_PROGRAM_HIDDEN: begin_block(mbc); return FLASH_PROGRAM_HIDDEN;
  case COMMAND_ERASE_SECTOR: erase_sector(cart, address); return FLASH_STATUS;
  case COMMAND_ERASE_CHIP:
    for (uint32_t at = 0; at < MBC6_FLASH_SIZE; at += SECTOR_SIZE) erase_sector(cart, at);
    return FLASH_STATUS;
  case COMMAND_ERASE_HIDDEN:
    if (mbc->flash_writable) erase(cart, MBC6_HIDDEN_AT, MBC6_HIDDEN_SIZE);
    return FLASH_STATUS;
  case COMMAND_PROTECT:
  case COMMAND_UNPROTECT:
    if (mbc->flash_writable) {
      cart_store(cart, &cart->ram[MBC6_PROTECTION_AT], command == COMMAND_PROTECT ? 0 : 0xFF);
    }
    return FLASH_STATUS;
  default: return FLASH_READ;
  }
}

// Each command byte follows AA at 5555 and 55 at 2AAA.
static void write_flash(Cart *cart, uint32_t address, uint8_t value) {
  Mbc6 *mbc = &cart->mbc6;
  if (mbc->flash_mode >= FLASH_PROGRAM) {
    program(cart, address, value);
    return;
  }
  unsigned low = address & 0x7FFF;
  unsigned step = mbc->unlock_step;
  if (step == 0 ? low == 0x5555 && value == 0xAA : step == 1 && low == 0x2AAA && value == 0x55) {
    mbc->unlock_step++;
    return;
  }
  unsigned command = (unsigned)mbc->prefix << 8 | value;
  mbc->unlock_step = mbc->prefix = 0;
  if (value == COMMAND_RESET) {
    mbc->flash_mode = FLASH_READ;
  } else if (step == 2 && (low == 0x5555 || command == COMMAND_ERASE_SECTOR)) {
    bool is_prefix = command == 0x80 || command == 0x60 || command == 0x77;
    if (is_prefix)
      mbc->prefix = value;
    else
      mbc->flash_mode = run_command(cart, command, address);
  }
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  Mbc6 *mbc = &cart->mbc6;
  if (address >= 0x4000) {
    if (!mbc->flash_enabled || !mbc->shows_flash[address >> 13 & 1]) return;
    write_flash(cart, flash_address(mbc, address), value);
  } else if (address >= 0x2000) {
    size_t window = address >> 12 & 1;
    if (address & 0x800)
      mbc->shows_flash[window] = value & SELECT_FLASH;
    else
      mbc->rom_banks[window] = value & 0x7F;
  } else {
    switch (address & 0x1C00) {
    case 0x0000: cart->ram_enabled = enables_ram(value); break;
    case 0x0400: mbc->ram_banks[0] = value & 7; break;
    case 0x0800: mbc->ram_banks[1] = value & 7; break;
    case 0x0C00: mbc->flash_enabled = value & 1; break;
    case 0x1000: mbc->flash_writable = value & 1; break;
    default: break;
    }
  }
  map(cart);
}

// Inferred: the power-on banks are not documented. These show the first 32 KiB, as other mappers
// do.
static void power_on(Cart *cart) { cart->mbc6 = (Mbc6){.rom_banks = {2, 3}, .ram_banks = {0, 1}}; }

static void serialize_fields(Cart *cart, StateStream *stream) {
  Mbc6 *mbc = &cart->mbc6;
  for (size_t i = 0; i < 2; i++) {
    serialize_u8(stream, &mbc->ram_banks[i], 7);
    serialize_u8(stream, &mbc->rom_banks[i], 0x7F);
    serialize_bool(stream, &mbc->shows_flash[i]);
  }
  serialize_bool(stream, &mbc->flash_enabled);
  serialize_bool(stream, &mbc->flash_writable);
  serialize_u8(stream, &mbc->flash_mode, FLASH_PROGRAM_HIDDEN);
  serialize_u8(stream, &mbc->unlock_step, 2);
  serialize_u8(stream, &mbc->prefix, 0xFF);
  serialize_u8(stream, &mbc->buffered, BLOCK_SIZE);
  serialize_bytes(stream, mbc->buffer, BLOCK_SIZE);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  const Mbc6 *mbc = &cart->mbc6;
  add_write(writes, 0x0000, cart->ram_enabled ? 0x0A : 0);
  add_write(writes, 0x0C00, mbc->flash_enabled);
  add_write(writes, 0x1000, mbc->flash_writable);
  for (unsigned i = 0; i < 2; i++) {
    add_write(writes, 0x0400 + i * 0x400, mbc->ram_banks[i]);
    add_write(writes, 0x2000 + i * 0x1000, mbc->rom_banks[i]);
    add_write(writes, 0x2800 + i * 0x1000, mbc->shows_flash[i] ? SELECT_FLASH : 0);
  }
}

Mapper mbc6_mapper = {
    .name = "MBC6",
    .write = write_mapper,
    .map = map,
    .read_io = read_flash,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .built_in_ram = MBC6_RAM_SIZE,
    .stored_size = MBC6_STORED_SIZE,
    .short_save_size = MBC6_HIDDEN_AT,
};
