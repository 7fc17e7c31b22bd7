#include "cart/flash.h"

#include <string.h>

#include "cart/mapper.h"

enum { BANKS_PER_SECTOR = FLASH_SECTOR_SIZE / CART_ROM_BANK_SIZE };
enum { COMMAND_PROGRAM = 0xA0, COMMAND_ERASE = 0x80, COMMAND_SECTOR = 0x30 };

// What the chip expects next.
typedef enum {
  STEP_UNLOCK_1,
  STEP_UNLOCK_2,
  STEP_COMMAND,
  STEP_ERASE_UNLOCK_1,
  STEP_ERASE_UNLOCK_2,
  STEP_ERASE_SECTOR,
  STEP_PROGRAM_BYTE,
} Step;

static uint8_t *changed_sector(const Flash *flash, size_t number) {
  for (size_t i = 0; i < flash->sector_count; i++) {
    if (flash->sector_numbers[i] == number) return flash->sectors + i * FLASH_SECTOR_SIZE;
  }
  return NULL;
}

const uint8_t *flash_bank(const Flash *flash, size_t bank) {
  const uint8_t *sector = changed_sector(flash, bank / BANKS_PER_SECTOR);
  return sector ? sector + bank % BANKS_PER_SECTOR * CART_ROM_BANK_SIZE : NULL;
}

// Null if there is no room for another sector, which then acts as a protected one does.
static uint8_t *sector_to_change(Cart *cart, size_t number) {
  Flash *flash = &cart->flash;
  uint8_t *sector = changed_sector(flash, number);
  if (sector || flash->sector_count == FLASH_SECTORS_MAX) return sector;
  sector = flash->sectors + flash_used_size(flash);
  for (size_t at = 0; at < FLASH_SECTOR_SIZE; at += CART_ROM_BANK_SIZE) {
    size_t from = (number * FLASH_SECTOR_SIZE + at) & (cart->image_size - 1);
    memcpy(sector + at, cart->image + from, CART_ROM_BANK_SIZE);
  }
  flash->sector_numbers[flash->sector_count++] = (uint8_t)number;
  cart->save_revision++;
  cart->mapper->map(cart);
  return sector;
}

// Erasing sets every bit of a sector, and programming can only clear bits.
static void change(Cart *cart, uint16_t address, uint8_t value, bool erase) {
  size_t bank = cart->selected_banks[address / CART_ROM_BANK_SIZE];
  uint8_t *sector = sector_to_change(cart, bank / BANKS_PER_SECTOR);
  if (!sector) return;
  if (erase) {
    memset(sector, 0xFF, FLASH_SECTOR_SIZE);
    cart->save_revision++;
  } else {
    size_t at = bank % BANKS_PER_SECTOR * CART_ROM_BANK_SIZE + address % CART_ROM_BANK_SIZE;
    cart_store(cart, &sector[at], sector[at] & value);
  }
}

// A write that does not fit the sequence ends it, as the reset command F0 does.
static Step next_step(Step step, uint16_t address, uint8_t value) {
  bool at_first = address == 0xAAA || address == 0x555;
  bool at_second = address == 0x555 || address == 0x2AA;
  bool fits = false;
  switch (step) {
  case STEP_UNLOCK_1:
  case STEP_ERASE_UNLOCK_1: fits = at_first && (value == 0xAA || value == 0xA9); break;
  case STEP_UNLOCK_2:
  case STEP_ERASE_UNLOCK_2: fits = at_second && (value == 0x55 || value == 0x56); break;
  case STEP_COMMAND:
    if (at_first && value == COMMAND_PROGRAM) return STEP_PROGRAM_BYTE;
    fits = at_first && value == COMMAND_ERASE;
    break;
  default: break;
  }
  return fits ? step + 1 : STEP_UNLOCK_1;
}

void flash_write(Cart *cart, uint16_t address, uint8_t value) {
  Step step = cart->flash.step;
  bool erase = step == STEP_ERASE_SECTOR && value == COMMAND_SECTOR;
  if (erase || step == STEP_PROGRAM_BYTE) change(cart, address, value, erase);
  cart->flash.step = (uint8_t)next_step(step, address, value);
}

void flash_serialize_command(Cart *cart, StateStream *stream) {
  if (cart->flash.sectors) serialize_u8(stream, &cart->flash.step, STEP_PROGRAM_BYTE);
}

void flash_serialize_sectors(Cart *cart, StateStream *stream) {
  Flash *flash = &cart->flash;
  if (!flash->sectors) return;
  uint8_t count = flash->sector_count;
  serialize_u8(stream, &flash->sector_count, FLASH_SECTORS_MAX);
  cart->save_revision += count != flash->sector_count;
  cart_serialize_stored(cart, stream, flash->sector_numbers, flash->sector_count);
  cart_serialize_stored(cart, stream, flash->sectors, flash_used_size(flash));
}

enum { COUNT_AT = FLASH_SECTORS_MAX, SIGNATURE_AT, FOOTER_SIZE = 8 };
static const uint8_t SIGNATURE[FOOTER_SIZE - SIGNATURE_AT] = {1, 'F', 'L', 'S', 'H'};

size_t flash_record_size(const Flash *flash) {
  return flash->sector_count ? flash_used_size(flash) + FOOTER_SIZE : 0;
}

size_t flash_record_size_in(const uint8_t *save, size_t size) {
  if (size < FOOTER_SIZE) return 0;
  const uint8_t *footer = save + size - FOOTER_SIZE;
  size_t count = footer[COUNT_AT];
  size_t record_size = count * FLASH_SECTOR_SIZE + FOOTER_SIZE;
  bool valid = memcmp(footer + SIGNATURE_AT, SIGNATURE, sizeof SIGNATURE) == 0 && count > 0 &&
               count <= FLASH_SECTORS_MAX && record_size <= size;
  return valid ? record_size : 0;
}

void flash_write_record(const Flash *flash, uint8_t *out) {
  if (!flash->sector_count) return;
  memcpy(out, flash->sectors, flash_used_size(flash));
  uint8_t *footer = out + flash_used_size(flash);
  memset(footer, 0, COUNT_AT);
  memcpy(footer, flash->sector_numbers, flash->sector_count);
  footer[COUNT_AT] = flash->sector_count;
  memcpy(footer + SIGNATURE_AT, SIGNATURE, sizeof SIGNATURE);
}

void flash_read_record(Cart *cart, const uint8_t *record, size_t size) {
  Flash *flash = &cart->flash;
  if (!flash->sectors) return;
  size_t count = size / FLASH_SECTOR_SIZE, used = count * FLASH_SECTOR_SIZE;
  bool same = count == flash->sector_count && memcmp(flash->sectors, record, used) == 0 &&
              memcmp(flash->sector_numbers, record + used, count) == 0;
  if (same) return;
  flash->sector_count = (uint8_t)count;
  memcpy(flash->sectors, record, used);
  memcpy(flash->sector_numbers, record + used, count);
  cart->save_revision++;
  cart->mapper->map(cart);
}
