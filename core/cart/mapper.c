#include "cart/mapper.h"

void cart_map_rom(Cart *cart, RomArea area, size_t bank) {
  const uint8_t *bytes = cart->flash.sector_count ? flash_bank(&cart->flash, bank) : NULL;
  if (!bytes) bytes = cart->image + (bank * CART_ROM_BANK_SIZE & (cart->image_size - 1));
  cart->selected_banks[area] = (uint16_t)bank;
  cart_map_window(cart, (size_t)area * 2, bytes);
  cart_map_window(cart, (size_t)area * 2 + 1, bytes + CART_ROM_BANK_SIZE / 2);
}

void cart_map_ram_page(Cart *cart, size_t window, bool shown, size_t page) {
  uint8_t *bytes = NULL;
  if (shown && cart->ram_size) bytes = cart->ram + (page * CART_PAGE_SIZE & cart->ram_mask);
  cart->ram_windows[window] = bytes;
  // A chip smaller than a page repeats within it.
  cart->ram_pages[window] = cart->ram_size >= CART_PAGE_SIZE ? bytes : NULL;
}

void cart_map_ram(Cart *cart, bool shown, size_t bank) {
  cart_map_ram_page(cart, 0, shown, bank * 2);
  cart_map_ram_page(cart, 1, shown, bank * 2 + 1);
}

void cart_map_ram_read_only(Cart *cart, size_t bank) {
  cart_map_ram(cart, true, bank);
  cart->ram_windows[0] = cart->ram_windows[1] = NULL;
}

void cart_serialize_stored(Cart *cart, StateStream *stream, uint8_t *bytes, size_t size) {
  cart->save_revision += serialize_changed_bytes(stream, bytes, size);
}

void add_write(RegisterWrites *writes, uint16_t address, unsigned value) {
  writes->addresses[writes->count] = address;
  writes->values[writes->count++] = (uint8_t)value;
}

void list_common_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, 0x0000, cart->ram_enabled ? 0x0A : 0);
  add_write(writes, 0x2000, cart->rom_bank);
  add_write(writes, 0x4000, cart->ram_bank);
}

void pack_nibbles(const uint8_t *nibbles, size_t count, uint8_t *out) {
  for (size_t i = 0; i < count; i += 2) out[i / 2] = (uint8_t)(nibbles[i] | nibbles[i + 1] << 4);
}

void unpack_nibbles(const uint8_t *packed, size_t count, uint8_t *nibbles) {
  for (size_t i = 0; i < count; i++) nibbles[i] = packed[i / 2] >> (i % 2 * 4) & 0x0F;
}
