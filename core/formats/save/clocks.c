#include "formats/save/clocks.h"
#include "cart/rare.h"

#include <string.h>

enum { RECORD_MAX = 255, MBC3_LATCHES_AT = 20, MBC3_TIME_AT = 40 };
enum { DH_DAY = 0x01, DH_HALT = 0x40, DH_CARRY = 0x80, MBC3_DAYS = 512 };
enum { HUC3_NIBBLES = 256, HUC3_TIME_AT = HUC3_NIBBLES / 2 };

// Gambatte's present files begin with a big-endian time.
enum { FILE_COUNTERS_AT = 8, FILE_LATCHES_AT = 17, FILE_NIBBLES_AT = 12 };

const DotclockError SAVE_NO_CLOCK = {"save-no-clock",
                                     "This is a clock file, and this game has no such clock."};
static const DotclockError needs_time = {
    "save-needs-time", "A .rtc file can be loaded only together with the current time."};
static const DotclockError damaged = {"save-unrecognized",
                                      "This is neither a battery save nor a clock file."};

static bool has_clock_of(const Cart *cart, const Mapper *mapper) {
  return cart->info.clock && cart->mapper->clock == mapper->clock;
}

static bool is_in_this_century(uint64_t time) { return time > 946684800 && time < 4102444800; }

static void put_mbc3_register(uint8_t *record, size_t index, uint32_t value) {
  record[index * 4] = record[MBC3_LATCHES_AT + index * 4] = (uint8_t)value;
}

// The time, then one word: seconds, minutes (6 bits each), hours (5), days (10), carry and halt.
// The last two are inferred: no file at hand sets them.
static void convert_mister_record(const uint8_t *mister, uint8_t *record) {
  uint32_t packed = get_le32(mister + 4);
  uint32_t days = packed >> 17 & 0x7FF; // with the carry on top
  put_mbc3_register(record, RTC_S, packed & 0x3F);
  put_mbc3_register(record, RTC_M, packed >> 6 & 0x3F);
  put_mbc3_register(record, RTC_H, packed >> 12 & 0x1F);
  put_mbc3_register(record, RTC_DL, days);
  put_mbc3_register(record, RTC_DH,
                    (days >> 8 & DH_DAY) | (days >= MBC3_DAYS ? DH_CARRY : 0) |
                        (packed >> 28 & 1 ? DH_HALT : 0));
  put_le(record + MBC3_TIME_AT, get_le32(mister), 8);
}

static unsigned pass_time(Dotclock *gb, int64_t from, int64_t now) {
  if (from <= 0 || now <= 0) return 0;
  if (from > now) return DOTCLOCK_SAVE_FUTURE;
  dotclock_advance_clock(gb, now - from);
  return 0;
}

// Counts as a change only if the clock ends up other than it was.
static unsigned load_own_record(Dotclock *gb, const uint8_t *record, size_t size, int64_t now) {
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

unsigned clock_load_record(Dotclock *gb, const uint8_t *record, size_t size, int64_t now) {
  if (size != MISTER_RECORD_SIZE) return load_own_record(gb, record, size, now);
  uint8_t converted[MBC3_RECORD_SIZE] = {0};
  convert_mister_record(record, converted);
  return load_own_record(gb, converted, sizeof converted, now);
}

// Only its date tells a record from more RAM.
size_t clock_find_mbc3_record(const Cart *cart, const uint8_t *tail, size_t size) {
  if (!has_clock_of(cart, &mbc3_mapper) || size < MBC3_RECORD_SIZE) return 0;
  if (size == MISTER_RECORD_SIZE && is_in_this_century(get_le32(tail))) return size;
  return is_in_this_century(get_le64(tail + MBC3_TIME_AT)) ? MBC3_RECORD_SIZE : 0;
}

static uint64_t time_of_file(const uint8_t *file, size_t size) {
  if (size == RTC_FILE_LIBRETRO_SIZE) return get_le64(file);
  if (size == RTC_FILE_OLD_SIZE) return get_be(file, 4);
  return (uint64_t)get_be(file, 4) << 32 | get_be(file + 4, 4);
}

// The older files hold only the time at which the clock read zero. The present one has the counters
// from the days down, four bytes of a second's fraction, and the latches.
static void convert_mbc3_file(const uint8_t *file, size_t size, uint8_t *record) {
  put_le(record + MBC3_TIME_AT, time_of_file(file, size), 8);
  for (size_t i = 0; size == RTC_FILE_MBC3_SIZE && i < RTC_REGISTERS; i++) {
    record[i * 4] = file[FILE_COUNTERS_AT + RTC_DH - i];
    record[MBC3_LATCHES_AT + i * 4] = file[FILE_LATCHES_AT + RTC_DH - i];
  }
}

// The order after the time is inferred from the MBC3 file, so each byte must prove to be a nibble.
static bool convert_huc3_file(const uint8_t *file, uint8_t *record) {
  for (size_t i = 0; i < HUC3_NIBBLES; i++) {
    if (file[FILE_NIBBLES_AT + i] > 0x0F) return false;
  }
  pack_nibbles(file + FILE_NIBBLES_AT, HUC3_NIBBLES, record);
  put_le(record + HUC3_TIME_AT, time_of_file(file, RTC_FILE_HUC3_SIZE), 8);
  return true;
}

const DotclockError *clock_load_file(Dotclock *gb, const uint8_t *bytes, size_t size, int64_t now,
                                     unsigned *notes) {
  bool is_huc3 = size == RTC_FILE_HUC3_SIZE;
  if (!has_clock_of(&gb->cart, is_huc3 ? &huc3_mapper : &mbc3_mapper)) return &SAVE_NO_CLOCK;
  if (size < RTC_FILE_MBC3_SIZE && now <= 0) return &needs_time;
  if (time_of_file(bytes, size) > UINT32_MAX) return &damaged;
  uint8_t record[RECORD_MAX] = {0};
  if (!is_huc3)
    convert_mbc3_file(bytes, size, record);
  else if (!convert_huc3_file(bytes, record))
    return &damaged;
  *notes = DOTCLOCK_SAVE_CLOCK_ONLY |
           load_own_record(gb, record, gb->cart.mapper->clock->record_size, now);
  return DOTCLOCK_OK;
}

size_t clock_file_size(const Cart *cart, unsigned options) {
  if (!has_clock_of(cart, &mbc3_mapper)) return 0;
  return options & DOTCLOCK_SAVE_LIBRETRO_RTC_FILE ? RTC_FILE_LIBRETRO_SIZE : RTC_FILE_MBC3_SIZE;
}

static int64_t seconds_counted(const uint8_t *counters) {
  int64_t days = counters[RTC_DL] | (counters[RTC_DH] & DH_DAY) << 8;
  if (counters[RTC_DH] & DH_CARRY) days += MBC3_DAYS;
  return ((days * 24 + counters[RTC_H]) * 60 + counters[RTC_M]) * 60 + counters[RTC_S];
}

void clock_write_file(const Cart *cart, int64_t now, unsigned options, uint8_t *out) {
  size_t size = clock_file_size(cart, options);
  if (size == RTC_FILE_LIBRETRO_SIZE)
    put_le(out, (uint64_t)(now - seconds_counted(cart->mbc3.counters)), size);
  if (size != RTC_FILE_MBC3_SIZE) return;
  memset(out, 0, size);
  for (size_t i = 0; i < 8; i++) out[7 - i] = (uint8_t)(now >> 8 * i);
  for (size_t i = 0; i < RTC_REGISTERS; i++) {
    out[FILE_COUNTERS_AT + RTC_DH - i] = cart->mbc3.counters[i];
    out[FILE_LATCHES_AT + RTC_DH - i] = cart->mbc3.latched[i];
  }
}
