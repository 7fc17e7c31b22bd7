// Sachen's MMC1 and MMC2, as Tauwasser's wiki describes them. A base and a mask confine the banks
// to one game of several. The header is scrambled, and has two logos: Nintendo's for the boot ROM
// to check, and Sachen's for it to show. The mapper holds A7 high for one of the two readings:
//
//            first 48 reads   next 48 reads   then
//   MMC1     A7 high          unlocked
//   MMC2     A7 free          A7 high         unlocked
//
// An MMC2 skips its first stage on a Color, whose boot ROM writes to work RAM before it reads.
// Simplified: the chips count edges of A15. This counts reads of 0100-01FF while a boot ROM runs.
#include "cart/rare.h"
#include "formats/rom/header.h"

enum { LOGO_SIZE = HEADER_TITLE - HEADER_LOGO, REMAP_ENABLED = 0x30 };

static void map(Cart *cart) {
  const Sachen *sachen = &cart->sachen;
  unsigned first = sachen->base & sachen->mask;
  cart_map_rom(cart, ROM_AT_0000, first);
  cart_map_rom(cart, ROM_AT_4000, first | (cart->rom_bank & 0xFF & ~sachen->mask));
  // The page with the header goes through read_low_rom().
  cart->rom_windows[0] = cart->rom_pages[0] = NULL;
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  bool remaps = (cart->rom_bank & REMAP_ENABLED) == REMAP_ENABLED;
  switch (address & 0x6000) {
  case 0x0000: cart->sachen.base = remaps ? value : cart->sachen.base; break;
  case 0x2000: cart->rom_bank = value ? value : 1; break;
  case 0x4000: cart->sachen.mask = remaps ? value : cart->sachen.mask; break;
  default: break;
  }
  map(cart);
}

// `locked_from` is the count of reads at which A7 is first held high.
static uint8_t read_low_rom(Dotclock *gb, uint16_t address, unsigned locked_from) {
  if (address >= 0x8000) return CART_UNDRIVEN;
  Cart *cart = &gb->cart;
  size_t offset = address;
  if (address >> 8 == 1) {
    unsigned reads = cart->sachen.header_reads;
    if (gb->boot_rom_mapped && reads < locked_from + LOGO_SIZE) {
      if (reads >= locked_from) offset |= SACHEN_OTHER_LOGO;
      if (!gb->peeking) cart->sachen.header_reads++;
    }
    offset = sachen_scramble(offset);
  }
  offset += (size_t)cart->selected_banks[ROM_AT_0000] * CART_ROM_BANK_SIZE;
  return cart->image[offset & (cart->image_size - 1)];
}

static uint8_t read_mmc1(Dotclock *gb, uint16_t address) { return read_low_rom(gb, address, 0); }

static uint8_t read_mmc2(Dotclock *gb, uint16_t address) {
  return read_low_rom(gb, address, gb->quirks->color ? 0 : LOGO_SIZE);
}

static void power_on(Cart *cart) { cart->sachen = (Sachen){0}; }

static void serialize_fields(Cart *cart, StateStream *stream) {
  serialize_u8(stream, &cart->sachen.base, 0xFF);
  serialize_u8(stream, &cart->sachen.mask, 0xFF);
  serialize_u8(stream, &cart->sachen.header_reads, 2 * LOGO_SIZE);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, 0x2000, REMAP_ENABLED);
  add_write(writes, 0x0000, cart->sachen.base);
  add_write(writes, 0x4000, cart->sachen.mask);
  add_write(writes, 0x2000, cart->rom_bank);
}

// The header gets Sachen's logo, which is the one left in video RAM: games look for it there.
static const DotclockError *unscramble(const uint8_t *file, CartBoard *board, size_t logo_a7) {
  for (size_t at = HEADER_ENTRY; at < HEADER_END; at++) {
    size_t from = sachen_scramble(at >= HEADER_LOGO && at < HEADER_TITLE ? at | logo_a7 : at);
    board->header[at] = from < board->info.rom_size ? file[from] : CART_UNDRIVEN;
  }
  board->info.ram_size = 0;
  board->info.rumble = false;
  return DOTCLOCK_OK;
}

static const DotclockError *read_mmc1_header(const uint8_t *file, CartBoard *board) {
  return unscramble(file, board, SACHEN_OTHER_LOGO);
}

static const DotclockError *read_mmc2_header(const uint8_t *file, CartBoard *board) {
  return unscramble(file, board, 0);
}

Mapper sachen_mmc1_mapper = {
    .name = "Sachen MMC1",
    .write = write_mapper,
    .map = map,
    .read_io = read_mmc1,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .read_header = read_mmc1_header,
    .hides_header = true,
};

Mapper sachen_mmc2_mapper = {
    .name = "Sachen MMC2",
    .write = write_mapper,
    .map = map,
    .read_io = read_mmc2,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .read_header = read_mmc2_header,
    .hides_header = true,
};
