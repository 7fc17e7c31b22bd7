// Battery saves: the cartridge's RAM, then its clock's record, then its flash ROM's. Other
// emulators and flash carts pad or pack the RAM, and have records of their own.
#include <string.h>

#include "cart/mapper.h"
#include "formats/identify.h"
#include "formats/save/clocks.h"

enum { SMALLEST_PARTIAL_SAVE = 256, PACKED_MBC2_SIZE = 256, GAMBATTE_MBC2_SIZE = 8192 };

static const DotclockError no_battery = {"save-no-battery",
                                         "This game has no battery, so it cannot use a save."};
static const DotclockError empty = {"save-empty", "The save file is empty."};
static const DotclockError too_large = {"save-too-large",
                                        "The file is too large to be a battery save."};
static const DotclockError is_state = {"save-is-state",
                                       "This is a save state, not a battery save."};
static const DotclockError is_rom = {"save-is-rom", "This is a ROM, not a battery save."};
static const DotclockError other_file = {
    "save-unrecognized", "This is an archive, a patch, a picture or text, not a battery save."};
static const DotclockError too_small = {"save-too-small",
                                        "The file is too small to be this game's battery save."};
static const DotclockError compressed = {"save-compressed",
                                         "RetroArch compressed this save. Open it in the page or "
                                         "with the command line, which unpack it."};

const char *dotclock_save_note_text(DotclockSaveNote note) {
  switch (note) {
  case DOTCLOCK_SAVE_TRIMMED: return "Padding at the end of the save was dropped.";
  case DOTCLOCK_SAVE_CUT:
    return "The save is larger than this game's, so its end was dropped. It may be another game's.";
  case DOTCLOCK_SAVE_FILLED:
    return "The save is smaller than this game's, so the rest is blank. It may be cut off, or "
           "another game's.";
  case DOTCLOCK_SAVE_UNPACKED: return "The save was converted from mGBA's packed form.";
  case DOTCLOCK_SAVE_NO_CLOCK: return "The save has no clock, so the clock was not changed.";
  case DOTCLOCK_SAVE_CLOCK_ONLY: return "The clock was set from a .rtc file.";
  case DOTCLOCK_SAVE_CLOCK_DAMAGED: return "The save's clock is damaged, and was not used.";
  case DOTCLOCK_SAVE_FUTURE: return "The save is dated in the future, so no time has passed.";
  }
  return "";
}

enum { RTC_FILE = DOTCLOCK_SAVE_RTC_FILE | DOTCLOCK_SAVE_LIBRETRO_RTC_FILE };

// 1 to swap the bytes of each word, else 0: an index is XORed with it.
static size_t byte_swap(const Cart *cart, unsigned options) {
  return cart->mapper->word_cells && options & DOTCLOCK_SAVE_SWAP_BYTES;
}

static size_t written_ram_size(const Cart *cart, unsigned options) {
  bool packed = cart->mapper->nibble_cells && options & DOTCLOCK_SAVE_PACK_NIBBLES;
  return packed ? PACKED_MBC2_SIZE : cart->ram_size;
}

// SameBoy's record is its BESS block. MBC3's has the usual size, and the usual record serves.
static size_t written_clock_size(const Cart *cart, unsigned options) {
  if (!cart->info.clock || options & DOTCLOCK_SAVE_RAM_ONLY) return 0;
  const BessBlock *block = options & DOTCLOCK_SAVE_BESS_CLOCK ? cart->mapper->bess : NULL;
  return block ? block->size : cart->mapper->clock->record_size;
}

size_t dotclock_save_size(const Dotclock *gb, unsigned options) {
  const Cart *cart = &gb->cart;
  if (!cart->info.battery) return 0;
  if (options & RTC_FILE) return clock_file_size(cart, options);
  return written_ram_size(cart, options) + written_clock_size(cart, options) +
         flash_record_size(&cart->flash);
}

static void write_ram(const Cart *cart, unsigned options, uint8_t *out) {
  const uint8_t *ram = cart->ram;
  size_t size = written_ram_size(cart, options);
  if (size != cart->ram_size) {
    for (size_t i = 0; i < size; i++) out[i] = (uint8_t)((ram[2 * i] & 0x0F) | ram[2 * i + 1] << 4);
  } else if (byte_swap(cart, options)) {
    for (size_t i = 0; i < size; i++) out[i] = ram[i ^ 1];
  } else {
    memcpy(out, ram, size);
  }
}

void dotclock_write_save(Dotclock *gb, int64_t now, unsigned options, uint8_t *out) {
  const Cart *cart = &gb->cart;
  if (!cart->info.battery) return;
  if (now < 0) now = 0;
  cart_catch_up(gb);
  if (options & RTC_FILE) {
    clock_write_file(cart, now, options, out);
    return;
  }
  write_ram(cart, options, out);
  out += written_ram_size(cart, options);
  size_t clock_size = written_clock_size(cart, options);
  flash_write_record(&cart->flash, out + clock_size);
  if (!clock_size) return;
  const CartClock *clock = cart->mapper->clock;
  (clock_size == clock->record_size ? clock->write_record : cart->mapper->bess->write)(cart, now,
                                                                                       out);
}

// Whether the file is whole chips of RAM, then `record` bytes.
static bool ends_in_record(const Cart *cart, size_t size, size_t record) {
  size_t unit = cart->ram_size && cart->ram_size < 256 ? cart->ram_size : 256;
  return size >= record && (size - record) % unit == 0;
}

static size_t record_size_in(const Cart *cart, size_t size) {
  const CartClock *clock = cart->mapper->clock;
  if (!clock) return 0;
  if (ends_in_record(cart, size, clock->record_size)) return clock->record_size;
  return ends_in_record(cart, size, clock->other_record_size) ? clock->other_record_size : 0;
}

// Padding is one repeated byte, or the RAM over again.
static bool is_padding(const uint8_t *bytes, size_t ram_size, size_t size) {
  bool uniform = true;
  bool mirrored = ram_size > 0;
  for (size_t i = ram_size; i < size; i++) {
    uniform = uniform && bytes[i] == bytes[ram_size];
    mirrored = mirrored && bytes[i] == bytes[i - ram_size];
  }
  return uniform || mirrored;
}

static unsigned load_ram(Cart *cart, const uint8_t *bytes, size_t size, unsigned options) {
  bool is_mbc2 = cart->mapper->nibble_cells;
  if (is_mbc2 && size == PACKED_MBC2_SIZE) {
    for (size_t i = 0; i < cart->ram_size; i++) {
      cart_store(cart, &cart->ram[i], 0xF0 | bytes[i / 2] >> (i % 2 * 4));
    }
    return DOTCLOCK_SAVE_UNPACKED;
  }
  size_t swap = byte_swap(cart, options);
  for (size_t i = 0; i < cart->ram_size; i++) {
    cart_store(cart, &cart->ram[i], (i ^ swap) < size ? bytes[i ^ swap] : 0xFF);
  }
  if (size == cart->ram_size || size == cart->mapper->short_save_size) return 0;
  if (size < cart->ram_size) return DOTCLOCK_SAVE_FILLED;
  bool padded = (is_mbc2 && size == GAMBATTE_MBC2_SIZE) || is_padding(bytes, cart->ram_size, size);
  return padded ? DOTCLOCK_SAVE_TRIMMED : DOTCLOCK_SAVE_CUT;
}

// MiSTer, and flash carts that pad a save, put an MBC3 record where the size does not show it.
static size_t record_after_ram(const Cart *cart, const uint8_t *bytes, size_t size) {
  if (size <= cart->ram_size) return 0;
  size_t record = clock_find_mbc3_record(cart, bytes + cart->ram_size, size - cart->ram_size);
  return record && is_padding(bytes, cart->ram_size + record, size) ? record : 0;
}

// A fragment is harmless while there is no save for it to replace.
static bool is_stray_fragment(const Cart *cart, size_t ram_size) {
  if (!ram_size || ram_size >= cart->ram_size || ram_size >= SMALLEST_PARTIAL_SAVE) return false;
  for (size_t i = 0; i < cart->ram_size; i++) {
    if (cart->ram[i] != 0xFF) return true;
  }
  return false;
}

// RAM may hold anything, even a copy of the header. So a file of just the right size is taken
// unless it is this very ROM, and so are whole chips that read as text.
static const DotclockError *refuse_other_files(const Cart *cart, const uint8_t *bytes, size_t size,
                                               size_t ram_size) {
  if (size > DOTCLOCK_SAVE_MAX) return &too_large;
  FileKind kind = identify_file(bytes, size);
  if (kind == FILE_EMPTY) return &empty;
  if (kind == FILE_RZIP) return &compressed;
  if (size == cart->info.rom_size && memcmp(bytes, cart->image, size) == 0) return &is_rom;
  if (ram_size == cart->ram_size || kind >= FILE_SAVE) return DOTCLOCK_OK;
  if (kind == FILE_TEXT && ends_in_record(cart, ram_size, 0)) return DOTCLOCK_OK;
  if (kind == FILE_ROM || kind == FILE_GBA) return &is_rom;
  return kind == FILE_STATE ? &is_state : &other_file;
}

const DotclockError *dotclock_load_save(Dotclock *gb, const uint8_t *bytes, size_t size,
                                        int64_t now, unsigned options, unsigned *notes) {
  Cart *cart = &gb->cart;
  *notes = 0;
  if (!cart->info.battery) return &no_battery;
  if (is_clock_file_size(size) && identify_file(bytes, size) == FILE_SAVE)
    return clock_load_file(gb, bytes, size, now, notes);
  size_t flash_size = cart->flash.sectors ? flash_record_size_in(bytes, size) : 0;
  size -= flash_size;
  size_t record_size = record_size_in(cart, size);
  size_t ram_size = size - record_size;
  const DotclockError *error = refuse_other_files(cart, bytes, size, ram_size);
  if (error) return error;
  if (!ram_size && !cart->info.clock) return &SAVE_NO_CLOCK;
  if (is_stray_fragment(cart, ram_size)) return &too_small;

  size_t hidden_record = record_size ? 0 : record_after_ram(cart, bytes, size);
  if (hidden_record) {
    record_size = hidden_record;
    ram_size = cart->ram_size;
    if (size > ram_size + record_size) *notes |= DOTCLOCK_SAVE_TRIMMED;
  }
  if (ram_size) flash_read_record(cart, bytes + size, flash_size);
  if (ram_size)
    *notes |= load_ram(cart, bytes, ram_size, options);
  else if (cart->ram_size)
    *notes |= DOTCLOCK_SAVE_CLOCK_ONLY;
  if (!cart->info.clock) return DOTCLOCK_OK;
  *notes |= record_size ? clock_load_record(gb, bytes + ram_size, record_size, now)
                        : DOTCLOCK_SAVE_NO_CLOCK;
  return DOTCLOCK_OK;
}
