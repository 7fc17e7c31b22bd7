#include "cart/cheats.h"

#include "cart/mapper.h"

// A GameShark code's first digit, where its second names a bank.
enum { SHARK_CART_RAM_BANK = 0x80, SHARK_WORK_RAM_BANK = 0x90 };

void dotclock_set_cheats(Dotclock *gb, const DotclockCheatList *list) {
  Cart *cart = &gb->cart;
  cart->cheat_count = list ? list->count : 0;
  cart->patched_pages = 0;
  for (size_t i = 0; i < cart->cheat_count; i++) {
    const DotclockCheat *code = &list->codes[i];
    cart->cheats[i] = (Cheat){code->kind, code->value, code->condition, code->address};
    if (code->kind != DOTCLOCK_CHEAT_SHARK) cart->patched_pages |= 1 << (code->address >> 12);
  }
  cart->mapper->map(cart);
  bus_map(gb);
}

uint8_t cheats_filter_read(const Cart *cart, uint16_t address, uint8_t value) {
  for (size_t i = 0; i < cart->cheat_count; i++) {
    const Cheat *cheat = &cart->cheats[i];
    if (cheat->address != address) continue;
    if (cheat->kind == DOTCLOCK_CHEAT_GENIE || cheat->condition == value) return cheat->value;
  }
  return value;
}

// The byte that the game would reach at an address of cartridge RAM. Most games keep RAM disabled
// between accesses, so the mapper is asked as if it were enabled. Null if a register is there.
static uint8_t *mapped_cell(Cart *cart, uint16_t address) {
  if (cart->ram_size <= CART_RAM_BANK_SIZE) return &cart->ram[(address - 0xA000) & cart->ram_mask];
  bool enabled = cart->ram_enabled;
  cart->ram_enabled = true;
  cart->mapper->map(cart);
  uint8_t *window = cart->ram_windows[address >> 12 & 1];
  cart->ram_enabled = enabled;
  cart->mapper->map(cart);
  return window ? window + address % CART_PAGE_SIZE : NULL;
}

static void write_cheat(Dotclock *gb, const Cheat *cheat) {
  Cart *cart = &gb->cart;
  size_t bank = cheat->condition & 0x0F;
  bool names_work_ram_bank = (cheat->condition & 0xF0) == SHARK_WORK_RAM_BANK;
  if (cheat->address >= 0xA000 && cheat->address < 0xC000) {
    size_t offset = (bank * CART_RAM_BANK_SIZE + cheat->address - 0xA000) & cart->ram_mask;
    bool names_bank = (cheat->condition & 0xF0) == SHARK_CART_RAM_BANK;
    uint8_t *cell = names_bank ? &cart->ram[offset] : mapped_cell(cart, cheat->address);
    if (cart->ram_size && cell) cart_store(cart, cell, cheat->value);
  } else if (names_work_ram_bank && gb->cgb_mode && cheat->address >> 12 == 0xD) {
    bank &= 7;
    gb->memory.wram[bank ? bank : 1][cheat->address - 0xD000] = cheat->value;
  } else {
    bus_poke(gb, cheat->address, cheat->value);
  }
}

void cheats_write_memory(Dotclock *gb) {
  const Cart *cart = &gb->cart;
  for (size_t i = 0; i < cart->cheat_count; i++) {
    if (cart->cheats[i].kind == DOTCLOCK_CHEAT_SHARK) write_cheat(gb, &cart->cheats[i]);
  }
}
