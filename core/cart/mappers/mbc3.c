// MBC3 and MBC30, which has one more line for ROM and one for RAM, with their clock. As in Pan
// Docs, except where a test is named.
#include <string.h>

#include "cart/mapper.h"

enum { FIRST_RTC_BANK = 8, DH_DAY = 0x01, DH_HALT = 0x40, DH_CARRY = 0x80, DAYS = 512 };

static const uint8_t rtc_bits[RTC_REGISTERS] = {0x3F, 0x3F, 0x1F, 0xFF, 0xC1};

static void map_upper_rom(Cart *cart) {
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank ? cart->rom_bank : 1);
}

// Banks that are neither RAM nor the clock select nothing (rtc-invalid-banks-test).
static void map(Cart *cart) {
  bool is_ram = cart->ram_bank < cart->mapper->ram_banks;
  cart_map_rom(cart, ROM_AT_0000, 0);
  map_upper_rom(cart);
  cart_map_ram(cart, cart->ram_enabled && is_ram, cart->ram_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->ram_enabled = enables_ram(value); break;
  case 0x2000:
    cart->rom_bank = value & ((1U << cart->mapper->rom_bank_bits) - 1);
    map_upper_rom(cart);
    return;
  case 0x4000: cart->ram_bank = value & 0x0F; break;
  default:
    // Any write latches (latch-rtc-test). Flash carts want bit 0 to rise, as games make it do.
    cart_catch_up(gb);
    memcpy(cart->mbc3.latched, cart->mbc3.counters, RTC_REGISTERS);
    return;
  }
  map(cart);
}

static bool shows_clock(const Cart *cart) {
  return cart->info.clock && cart->ram_enabled && cart->ram_bank >= FIRST_RTC_BANK &&
         cart->ram_bank < FIRST_RTC_BANK + RTC_REGISTERS;
}

static uint8_t read_clock(Dotclock *gb, uint16_t address) {
  (void)address;
  const Cart *cart = &gb->cart;
  return shows_clock(cart) ? cart->mbc3.latched[cart->ram_bank - FIRST_RTC_BANK] : CART_UNDRIVEN;
}

static void write_clock(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)address;
  Cart *cart = &gb->cart;
  if (!shows_clock(cart)) return;
  cart_catch_up(gb);
  unsigned index = cart->ram_bank - FIRST_RTC_BANK;
  cart_store(cart, &cart->mbc3.counters[index], value & rtc_bits[index]);
  if (index == RTC_S) cart->clock_phase = 0;
}

static bool is_running(const Cart *cart) { return !(cart->mbc3.counters[RTC_DH] & DH_HALT); }

// Returns the carries. A counter set beyond its limit runs to the end of its bits, and wraps
// without one (rtc3test).
static uint64_t count(Mbc3 *rtc, unsigned index, unsigned limit, uint64_t steps) {
  uint64_t total = rtc->counters[index] + steps;
  if (rtc->counters[index] >= limit) {
    if (total <= rtc_bits[index]) {
      rtc->counters[index] = (uint8_t)total;
      return 0;
    }
    total -= rtc_bits[index] + 1U;
  }
  rtc->counters[index] = (uint8_t)(total % limit);
  return total / limit;
}

static void advance(Cart *cart, uint64_t seconds) {
  Mbc3 *rtc = &cart->mbc3;
  uint64_t days = count(rtc, RTC_H, 24, count(rtc, RTC_M, 60, count(rtc, RTC_S, 60, seconds)));
  uint8_t high = rtc->counters[RTC_DH];
  days += rtc->counters[RTC_DL] | (high & DH_DAY) << 8;
  if (days >= DAYS) high |= DH_CARRY;
  rtc->counters[RTC_DL] = (uint8_t)days;
  rtc->counters[RTC_DH] = (high & ~DH_DAY) | (days >> 8 & DH_DAY);
}

static void serialize_clock(Cart *cart, StateStream *stream) {
  cart_serialize_stored(cart, stream, cart->mbc3.counters, RTC_REGISTERS);
  serialize_bytes(stream, cart->mbc3.latched, RTC_REGISTERS);
  for (size_t i = 0; i < RTC_REGISTERS; i++) {
    stream_require(stream, !((cart->mbc3.counters[i] | cart->mbc3.latched[i]) & ~rtc_bits[i]));
  }
}

// The record is the five counters and the five latches as 32-bit words, then the time.
enum { LATCHES_AT = 20, TIME_AT = 40, RECORD_SIZE = 48, OLD_RECORD_SIZE = 44 };
static const uint64_t UNKNOWN_TIME = 0x7FFFFFFF7FFFFFFF;

static void put_registers(uint8_t *out, const uint8_t *registers) {
  for (size_t i = 0; i < RTC_REGISTERS; i++) put_le(out + i * 4, registers[i], 4);
}

static void write_block(const Cart *cart, int64_t now, uint8_t *out) {
  put_registers(out, cart->mbc3.counters);
  put_registers(out + LATCHES_AT, cart->mbc3.latched);
  put_le(out + TIME_AT, now > 0 ? (uint64_t)now : UNKNOWN_TIME, 8);
}

// mGBA takes the time from the latches, so a save is written as if just latched.
static void write_record(const Cart *cart, int64_t now, uint8_t *out) {
  write_block(cart, now, out);
  put_registers(out + LATCHES_AT, cart->mbc3.counters);
}

static void read_block(Cart *cart, const uint8_t *block) {
  for (size_t i = 0; i < RTC_REGISTERS; i++) {
    cart->mbc3.counters[i] = block[i * 4] & rtc_bits[i];
    cart->mbc3.latched[i] = block[LATCHES_AT + i * 4] & rtc_bits[i];
  }
}

static bool read_record(Cart *cart, const uint8_t *record, size_t size, int64_t *written_at) {
  for (size_t at = 0; at < LATCHES_AT; at += 4) {
    if (get_le(record + at, 4) > 0xFFFF) return false;
  }
  read_block(cart, record);
  uint64_t time = get_le(record + TIME_AT, size - TIME_AT);
  bool unknown = time == UNKNOWN_TIME || time == (uint32_t)UNKNOWN_TIME;
  *written_at = unknown ? 0 : (int64_t)time;
  return true;
}

static const CartClock rtc_clock = {
    .is_running = is_running,
    .advance = advance,
    .serialize = serialize_clock,
    .record_size = RECORD_SIZE,
    .other_record_size = OLD_RECORD_SIZE,
    .write_record = write_record,
    .read_record = read_record,
};

static const BessBlock rtc_block = {"RTC ", RECORD_SIZE, write_block, read_block};

#define MBC3                                                                                       \
  .write = write_mapper, .map = map, .read_io = read_clock, .write_io = write_clock,               \
  .list_writes = list_common_writes, .clock = &rtc_clock, .bess = &rtc_block,                      \
  .may_have_flash = true

const Mapper mbc3_mapper = {.name = "MBC3",
                            MBC3,
                            .rom_bank_bits = 7,
                            .ram_banks = 4,
                            .most_rom = 2 << 20,
                            .larger = &mbc30_mapper};
const Mapper mbc30_mapper = {
    .name = "MBC30", MBC3, .rom_bank_bits = 8, .ram_banks = 8, .most_rom = 4 << 20};
