#include "formats/bess/cartridge.h"

#include <string.h>

#include "cart/mapper.h"

enum { WRITE_SIZE = 3 };

size_t cart_bess_registers(Dotclock *gb, uint8_t out[CART_BESS_BLOCK_MAX]) {
  const Cart *cart = &gb->cart;
  RegisterWrites writes = {.count = 0};
  if (cart->mapper->list_writes) cart->mapper->list_writes(cart, &writes);
  for (size_t i = 0; i < writes.count; i++) {
    put_le(out + i * WRITE_SIZE, writes.addresses[i], 2);
    out[i * WRITE_SIZE + 2] = writes.values[i];
  }
  return writes.count * WRITE_SIZE;
}

static const BessBlock *own_block(const Cart *cart) {
  return cart->mapper->clock && !cart->info.clock ? NULL : cart->mapper->bess;
}

const char *cart_bess_block(Dotclock *gb, int64_t now, uint8_t out[CART_BESS_BLOCK_MAX],
                            size_t *size) {
  const BessBlock *block = own_block(&gb->cart);
  if (!block) return NULL;
  cart_catch_up(gb);
  block->write(&gb->cart, now, out);
  *size = block->size;
  return block->id;
}

void cart_bess_load_ram(Dotclock *gb, const uint8_t *bytes, size_t size) {
  Cart *cart = &gb->cart;
  for (size_t i = 0; i < cart->ram_size && i < size; i++) cart_store(cart, cart->ram + i, bytes[i]);
}

static bool replay_writes(Dotclock *gb, const uint8_t *block, size_t size) {
  if (size % WRITE_SIZE) return false;
  for (size_t i = 0; i < size; i += WRITE_SIZE) {
    uint16_t address = (uint16_t)get_le(block + i, 2);
    if (address >= 0x8000 && (address < 0xA000 || address >= 0xC000)) return false;
    cart_write(gb, address, block[i + 2]);
  }
  return true;
}

bool cart_bess_load_block(Dotclock *gb, const char id[4], const uint8_t *block, size_t size) {
  if (memcmp(id, "MBC ", 4) == 0) return replay_writes(gb, block, size);
  Cart *cart = &gb->cart;
  const BessBlock *own = own_block(cart);
  if (!own || memcmp(id, own->id, 4) != 0) return true;
  if (size < own->size) return false;
  cart_catch_up(gb);
  cart->clock_phase = 0;
  own->read(cart, block);
  if (cart->info.clock) cart->save_revision++;
  return true;
}
