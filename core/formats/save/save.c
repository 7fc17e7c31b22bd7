// Battery saves: the cartridge's RAM, then its clock's record, then its flash ROM's. Other
// emulators and flash carts pad or pack the RAM, and have records of their own.
#include <string.h>

#include "cart/mapper.h"
#include "formats/identify.h"

enum { RECORD_MAX = 255, PACKED_MBC2_SIZE = 256, GAMBATTE_MBC2_SIZE = 8192 };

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
static const DotclockError no_clock = {"save-no-clock",
                                       "This is a clock file, and this game has no MBC3 clock."};
static const DotclockError needs_time = {
    "save-needs-time", "A .rtc file can be loaded only together with the current time."};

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

static bool writes_clock(const Cart *cart, unsigned options) {
  return cart->info.clock && !(options & DOTCLOCK_SAVE_RAM_ONLY);
}

// What to XOR an index with.
static size_t byte_swap(const Cart *cart, unsigned options) {
  return cart->mapper->word_cells && options & DOTCLOCK_SAVE_SWAP_BYTES;
}

size_t dotclock_save_size(const Dotclock *gb, unsigned options) {
  const Cart *cart = &gb->cart;
  if (!cart->info.battery) return 0;
  size_t clock_size = writes_clock(cart, options) ? cart->mapper->clock->record_size : 0;
  return cart->ram_size + clock_size + flash_record_size(&cart->flash);
}

void dotclock_write_save(Dotclock *gb, int64_t now, unsigned options, uint8_t *out) {
  const Cart *cart = &gb->cart;
  if (!cart->info.battery) return;
  memcpy(out, cart->ram, cart->ram_size);
  if (byte_swap(cart, options)) {
    for (size_t i = 0; i < cart->ram_size; i++) out[i] = cart->ram[i ^ 1];
  }
  flash_write_record(&cart->flash,
                     out + dotclock_save_size(gb, options) - flash_record_size(&cart->flash));
  if (!writes_clock(cart, options)) return;
  cart_catch_up(gb);
  cart->mapper->clock->write_record(cart, now > 0 ? now : 0, out + cart->ram_size);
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

static unsigned pass_time(Dotclock *gb, int64_t from, int64_t now) {
  if (from <= 0 || now <= 0) return 0;
  if (from > now) return DOTCLOCK_SAVE_FUTURE;
  dotclock_advance_clock(gb, now - from);
  return 0;
}

// Counts as a change only if the clock ends up other than it was.
static unsigned load_clock(Dotclock *gb, const uint8_t *record, size_t size, int64_t now) {
  Cart *cart = &gb->cart;
  const CartClock *clock = cart->mapper->clock;
  uint8_t before[RECORD_MAX];
  uint8_t after[RECORD_MAX];
  cart_catch_up(gb);
  clock->write_record(cart, 0, before);
  int64_t written_at = 0;
  if (!clock->read_record(cart, record, size, &written_at)) return DOTCLOCK_SAVE_CLOCK_DAMAGED;
  cart->clock_phase = 0;
  unsigned notes = pass_time(gb, written_at, now);
  clock->write_record(cart, 0, after);
  if (memcmp(before, after, clock->record_size) != 0) cart->save_revision++;
  return notes;
}

static bool has_mbc3_clock(const Cart *cart) {
  return cart->info.clock && cart->mapper->clock == mbc3_mapper.clock;
}

// Gambatte's .rtc holds the time at which the clock read zero.
static const DotclockError *load_rtc_file(Dotclock *gb, const uint8_t *bytes, size_t size,
                                          int64_t now, unsigned *notes) {
  if (!has_mbc3_clock(&gb->cart)) return &no_clock;
  if (now <= 0) return &needs_time;
  uint8_t record[48] = {0};
  put_le(record + 40, size == 4 ? get_be(bytes, 4) : get_le(bytes, 8), 8);
  *notes = DOTCLOCK_SAVE_CLOCK_ONLY | load_clock(gb, record, sizeof record, now);
  return DOTCLOCK_OK;
}

// A flash cart may pad a save after its MBC3 record. A date in this century tells one from RAM.
static bool has_record_before_padding(const Cart *cart, const uint8_t *bytes, size_t size) {
  if (!has_mbc3_clock(cart) || size <= cart->ram_size + 48) return false;
  uint64_t time = get_le(bytes + cart->ram_size + 40, 8);
  return time > 946684800 && time < 4102444800 && is_padding(bytes, cart->ram_size + 48, size);
}

// RAM may hold anything, even a copy of the header. So a file of just the right size is taken
// unless it is this very ROM, and so are whole chips that read as text.
static const DotclockError *refuse_other_files(const Cart *cart, const uint8_t *bytes, size_t size,
                                               size_t ram_size) {
  if (size > DOTCLOCK_SAVE_MAX) return &too_large;
  FileKind kind = identify_file(bytes, size);
  if (kind == FILE_EMPTY) return &empty;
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
  if (size == 4 || size == 8) return load_rtc_file(gb, bytes, size, now, notes);
  size_t flash_size = cart->flash.sectors ? flash_record_size_in(bytes, size) : 0;
  size -= flash_size;
  size_t record_size = record_size_in(cart, size);
  size_t ram_size = size - record_size;
  const DotclockError *error = refuse_other_files(cart, bytes, size, ram_size);
  if (error) return error;
  if (!ram_size && !cart->info.clock) return &no_clock;

  if (!record_size && has_record_before_padding(cart, bytes, size)) {
    ram_size = cart->ram_size;
    record_size = cart->mapper->clock->record_size;
    *notes |= DOTCLOCK_SAVE_TRIMMED;
  }
  if (ram_size) flash_read_record(cart, bytes + size, flash_size);
  if (ram_size)
    *notes |= load_ram(cart, bytes, ram_size, options);
  else if (cart->ram_size)
    *notes |= DOTCLOCK_SAVE_CLOCK_ONLY;
  if (!cart->info.clock) return DOTCLOCK_OK;
  *notes |=
      record_size ? load_clock(gb, bytes + ram_size, record_size, now) : DOTCLOCK_SAVE_NO_CLOCK;
  return DOTCLOCK_OK;
}
