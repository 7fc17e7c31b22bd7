// A cartridge's clock in files. Each mapper reads and writes its usual record; other programs'
// layouts are converted to and from that here. docs/formats.md has them all.
#pragma once

#include "cart/mapper.h"

enum {
  MBC3_RECORD_SIZE = 48,
  MISTER_RECORD_SIZE = 512,
  // Gambatte's .rtc files
  RTC_FILE_OLD_SIZE = 4,
  RTC_FILE_LIBRETRO_SIZE = 8,
  RTC_FILE_MBC3_SIZE = 22,
  RTC_FILE_HUC3_SIZE = 268,
};

extern const DotclockError SAVE_NO_CLOCK;

static inline bool is_clock_file_size(size_t size) {
  return size == RTC_FILE_OLD_SIZE || size == RTC_FILE_LIBRETRO_SIZE ||
         size == RTC_FILE_MBC3_SIZE || size == RTC_FILE_HUC3_SIZE;
}

// Loads the mapper's own record, or MiSTer's, and lets the time until `now` pass. Returns
// DotclockSaveNote flags.
unsigned clock_load_record(Dotclock *gb, const uint8_t *record, size_t size, int64_t now);

// The size of an MBC3 record at the start of what follows the RAM in a save, or 0 if there is none.
size_t clock_find_mbc3_record(const Cart *cart, const uint8_t *tail, size_t size);

const DotclockError *clock_load_file(Dotclock *gb, const uint8_t *bytes, size_t size, int64_t now,
                                     unsigned *notes);

// The .rtc file for the DotclockSaveOption flags. Its size is 0 if there is none.
size_t clock_file_size(const Cart *cart, unsigned options);
void clock_write_file(const Cart *cart, int64_t now, unsigned options, uint8_t *out);
