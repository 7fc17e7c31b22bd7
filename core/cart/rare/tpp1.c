// TPP1, as version 1.0 of its specification has it: four registers, a clock that counts weeks, and
// a motor with three speeds. `mode` is what MR3 has mapped at A000.
#include <string.h>

#include "cart/rare.h"

enum { MR0, MR1, MR2, MR3 };

// Values of MR3. Others do nothing here.
enum {
  MAP_REGISTERS = 0x00,
  MAP_RAM_READ_ONLY = 0x02,
  MAP_RAM = 0x03,
  MAP_RTC = 0x05,
  LATCH_RTC = 0x10,
  SET_RTC = 0x11,
  CLEAR_OVERFLOW = 0x14,
  STOP_RTC = 0x18,
  START_RTC = 0x19,
  RUMBLE_OFF = 0x20, // plus the speed
};

enum { FASTEST = 3, MR4_RUNNING = 0x04, MR4_OVERFLOW = 0x08, MR4_UNUSED = 0xF0 };
enum { RTCW, RTCDH, RTCM, RTCS };

// The header's extension.
enum { RAM_SIZE_AT = 0x152, FEATURES_AT = 0x153 };
enum { HAS_RUMBLE = 0x01, HAS_SPEEDS = 0x02, HAS_RTC = 0x04, HAS_BATTERY = 0x08 };

static bool has_speeds(const Cart *cart) { return cart->rom[FEATURES_AT] & HAS_SPEEDS; }

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->tpp1.rom_bank);
  if (cart->mode == MAP_RAM_READ_ONLY)
    cart_map_ram_read_only(cart, cart->ram_bank);
  else
    cart_map_ram(cart, cart->mode == MAP_RAM, cart->ram_bank);
  cart->motor_slowdown = has_speeds(cart) ? (FASTEST - cart->tpp1.rumble_speed) % FASTEST : 0;
}

static void set_rumble(Dotclock *gb, unsigned speed) {
  unsigned fastest = !gb->cart.info.rumble ? 0 : has_speeds(&gb->cart) ? FASTEST : 1;
  gb->cart.tpp1.rumble_speed = (uint8_t)(speed < fastest ? speed : fastest);
  cart_set_motor(gb, gb->cart.tpp1.rumble_speed);
}

static void control_clock(Dotclock *gb, uint8_t command) {
  Cart *cart = &gb->cart;
  Tpp1 *tpp = &cart->tpp1;
  cart_catch_up(gb);
  uint8_t status = tpp->rtc_status;
  switch (command) {
  case LATCH_RTC: memcpy(tpp->latched, tpp->rtc, sizeof tpp->rtc); break;
  case SET_RTC:
    for (size_t i = 0; i < sizeof tpp->rtc; i++) cart_store(cart, &tpp->rtc[i], tpp->latched[i]);
    cart->clock_phase = 0;
    break;
  case CLEAR_OVERFLOW: status &= ~MR4_OVERFLOW; break;
  case STOP_RTC: status &= ~MR4_RUNNING; break;
  case START_RTC: status |= MR4_RUNNING; break;
  default: break;
  }
  cart_store(cart, &tpp->rtc_status, status);
}

static void write_control(Dotclock *gb, uint8_t value) {
  if (value == MAP_REGISTERS || value == MAP_RAM_READ_ONLY || value == MAP_RAM || value == MAP_RTC)
    gb->cart.mode = value;
  else if ((value & ~FASTEST) == RUMBLE_OFF)
    set_rumble(gb, value & FASTEST);
  else if (gb->cart.info.clock)
    control_clock(gb, value);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  if (address >= 0x4000) return;
  switch (address & 3) {
  case MR0: cart->tpp1.rom_bank = (cart->tpp1.rom_bank & 0xFF00) | value; break;
  case MR1: cart->tpp1.rom_bank = (uint16_t)(value << 8 | (cart->tpp1.rom_bank & 0xFF)); break;
  case MR2: cart->ram_bank = value; break;
  default: write_control(gb, value); break;
  }
  map(cart);
}

static uint8_t read_register(Dotclock *gb, uint16_t address) {
  const Cart *cart = &gb->cart;
  const Tpp1 *tpp = &cart->tpp1;
  if (cart->mode == MAP_RTC && cart->info.clock) return tpp->latched[address & 3];
  if (cart->mode != MAP_REGISTERS) return CART_UNDRIVEN;
  switch (address & 3) {
  case MR0: return tpp->rom_bank & 0xFF;
  case MR1: return tpp->rom_bank >> 8;
  case MR2: return cart->ram_bank;
  default: cart_catch_up(gb); return MR4_UNUSED | tpp->rtc_status | tpp->rumble_speed;
  }
}

static void write_register(Dotclock *gb, uint16_t address, uint8_t value) {
  if (gb->cart.mode == MAP_RTC) gb->cart.tpp1.latched[address & 3] = value;
}

static void power_on(Cart *cart) {
  cart->tpp1.rom_bank = 1;
  cart->tpp1.rumble_speed = 0;
}

static void serialize_fields(Cart *cart, StateStream *stream) {
  serialize_u16(stream, &cart->tpp1.rom_bank, 0xFFFF);
  serialize_u8(stream, &cart->tpp1.rumble_speed, FASTEST);
  serialize_bytes(stream, cart->tpp1.latched, sizeof cart->tpp1.latched);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  add_write(writes, MR0, cart->tpp1.rom_bank);
  add_write(writes, MR1, cart->tpp1.rom_bank >> 8);
  add_write(writes, MR2, cart->ram_bank);
  add_write(writes, MR3, RUMBLE_OFF | cart->tpp1.rumble_speed);
  add_write(writes, MR3, cart->mode);
}

static bool is_running(const Cart *cart) { return cart->tpp1.rtc_status & MR4_RUNNING; }

// RTCDH has the day of the week in its top three bits, and the hour in the rest.
static void advance(Cart *cart, uint64_t seconds) {
  uint8_t *rtc = cart->tpp1.rtc;
  seconds += rtc[RTCS];
  uint64_t minutes = seconds / 60 + rtc[RTCM];
  uint64_t hours = minutes / 60 + (rtc[RTCDH] & 0x1F);
  uint64_t days = hours / 24 + (rtc[RTCDH] >> 5);
  uint64_t weeks = days / 7 + rtc[RTCW];
  rtc[RTCS] = seconds % 60;
  rtc[RTCM] = minutes % 60;
  rtc[RTCDH] = (uint8_t)(days % 7 << 5 | hours % 24);
  rtc[RTCW] = (uint8_t)weeks;
  if (weeks > 0xFF) cart->tpp1.rtc_status |= MR4_OVERFLOW;
}

static void serialize_clock(Cart *cart, StateStream *stream) {
  Tpp1 *tpp = &cart->tpp1;
  cart_serialize_stored(cart, stream, tpp->rtc, sizeof tpp->rtc);
  serialize_u8(stream, &tpp->rtc_status, MR4_RUNNING | MR4_OVERFLOW);
  stream_require(stream, !(tpp->rtc_status & FASTEST));
}

// BESS's TPP1 block, which also ends a save: the time, the clock, its latch, and MR4.
enum { RTC_AT = 8, LATCHED_AT = 12, MR4_AT = 16, BLOCK_SIZE = 17 };

static void write_block(const Cart *cart, int64_t now, uint8_t *out) {
  put_le(out, (uint64_t)now, 8);
  memcpy(out + RTC_AT, cart->tpp1.rtc, TPP1_RTC_REGISTERS);
  memcpy(out + LATCHED_AT, cart->tpp1.latched, TPP1_RTC_REGISTERS);
  out[MR4_AT] = cart->tpp1.rtc_status;
}

static void read_block(Cart *cart, const uint8_t *block) {
  memcpy(cart->tpp1.rtc, block + RTC_AT, TPP1_RTC_REGISTERS);
  memcpy(cart->tpp1.latched, block + LATCHED_AT, TPP1_RTC_REGISTERS);
  cart->tpp1.rtc_status = block[MR4_AT] & (MR4_RUNNING | MR4_OVERFLOW);
}

static bool read_record(Cart *cart, const uint8_t *record, size_t size, int64_t *written_at) {
  (void)size;
  read_block(cart, record);
  *written_at = (int64_t)get_le(record, 8);
  return true;
}

static const DotclockError *read_header(const uint8_t *file, CartBoard *board) {
  DotclockCartridgeInfo *info = &board->info;
  bool is_whole = info->rom_size > FEATURES_AT;
  unsigned ram_code = is_whole ? file[RAM_SIZE_AT] : 0;
  unsigned features = is_whole ? file[FEATURES_AT] : 0;
  info->ram_size = ram_code ? CART_RAM_BANK_SIZE : 0;
  for (; ram_code > 1 && info->ram_size < CART_RAM_MAX; ram_code--) info->ram_size *= 2;
  info->rumble = features & HAS_RUMBLE;
  info->clock = features & HAS_RTC;
  info->battery = features & HAS_BATTERY;
  return DOTCLOCK_OK;
}

static const CartClock week_clock = {
    .is_running = is_running,
    .advance = advance,
    .serialize = serialize_clock,
    .record_size = BLOCK_SIZE,
    .other_record_size = BLOCK_SIZE,
    .write_record = write_block,
    .read_record = read_record,
};

static const BessBlock clock_block = {"TPP1", BLOCK_SIZE, write_block, read_block};

Mapper tpp1_mapper = {
    .name = "TPP1",
    .write = write_mapper,
    .map = map,
    .read_io = read_register,
    .write_io = write_register,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .read_header = read_header,
    .clock = &week_clock,
    .bess = &clock_block,
};
