#include "cart/rare/tc8521.h"

enum { IS_24_HOUR = TAMA5_PAGE_SIZE + 0xA, YEARS_SINCE_LEAP = TAMA5_PAGE_SIZE + 0xB };
enum { PM_HOURS = 20 }; // on a 12-hour clock, bit 1 of the tens means the afternoon
enum { DAYS_IN_4_YEARS = 4 * 365 + 1, NIBBLES = TAMA5_PAGES * TAMA5_PAGE_SIZE };

static uint8_t wired_bits(size_t cell) {
  static const uint8_t bits[2][TC8521_MODE + 1] = {
      {0xF, 0x7, 0xF, 0x7, 0xF, 0x3, 0x7, 0xF, 0x3, 0xF, 0x1, 0xF, 0xF, 0xF},
      {0x0, 0x0, 0xF, 0x7, 0xF, 0x3, 0x7, 0xF, 0x3, 0x0, 0x1, 0x3, 0x0, 0x0},
  };
  size_t page = cell / TAMA5_PAGE_SIZE;
  size_t index = cell % TAMA5_PAGE_SIZE;
  if (index > TC8521_MODE) return 0;
  return page < 2 ? bits[page][index] : 0xF;
}

static size_t cell_at(unsigned page, unsigned index) {
  return index >= TC8521_MODE ? index : page * TAMA5_PAGE_SIZE + index;
}

uint8_t tc8521_read(const Cart *cart, unsigned page, unsigned index) {
  return cart->tama5.rtc[cell_at(page, index)];
}

void tc8521_write(Cart *cart, unsigned page, unsigned index, uint8_t value) {
  size_t cell = cell_at(page, index);
  cart_store(cart, &cart->tama5.rtc[cell], value & wired_bits(cell));
}

static unsigned get_field(const uint8_t *rtc, size_t at) { return rtc[at + 1] * 10U + rtc[at]; }

static void put_field(uint8_t *rtc, size_t at, uint64_t value) {
  rtc[at] = (uint8_t)(value % 10);
  rtc[at + 1] = (uint8_t)(value / 10) & wired_bits(at + 1);
}

// Inferred: the alarm's day and weekday are not compared, so that it rings daily.
bool tc8521_alarm_is_ringing(const Cart *cart, unsigned seconds) {
  enum { BOTH = TC8521_MODE_ALARM | TC8521_MODE_RUNNING };
  const uint8_t *rtc = cart->tama5.rtc;
  for (size_t digit = TC8521_MINUTES; digit < TC8521_WEEKDAY; digit++) {
    if (rtc[digit] != rtc[TAMA5_PAGE_SIZE + digit]) return false;
  }
  return (rtc[TC8521_MODE] & BOTH) == BOTH && get_field(rtc, TC8521_SECONDS) < seconds;
}

static unsigned month_length(const uint8_t *rtc) {
  unsigned month = get_field(rtc, TC8521_MONTH);
  if (month == 2) return rtc[YEARS_SINCE_LEAP] ? 28 : 29;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static void add_years(uint8_t *rtc, uint64_t years) {
  put_field(rtc, TC8521_YEAR, (get_field(rtc, TC8521_YEAR) + years) % 100);
  rtc[YEARS_SINCE_LEAP] = (rtc[YEARS_SINCE_LEAP] + years) % 4;
}

static void add_days(uint8_t *rtc, uint64_t days) {
  rtc[TC8521_WEEKDAY] = (rtc[TC8521_WEEKDAY] + days) % 7;
  add_years(rtc, days / DAYS_IN_4_YEARS * 4);
  uint64_t day = get_field(rtc, TC8521_DAY) + days % DAYS_IN_4_YEARS;
  while (day > month_length(rtc)) {
    day -= month_length(rtc);
    unsigned month = get_field(rtc, TC8521_MONTH);
    put_field(rtc, TC8521_MONTH, month >= 12 ? 1 : month + 1);
    if (month >= 12) add_years(rtc, 1);
  }
  put_field(rtc, TC8521_DAY, day);
}

// Returns the carries.
static uint64_t count_to_60(uint8_t *rtc, size_t at, uint64_t steps) {
  steps += get_field(rtc, at);
  put_field(rtc, at, steps % 60);
  return steps / 60;
}

static void advance(Cart *cart, uint64_t seconds) {
  uint8_t *rtc = cart->tama5.rtc;
  uint64_t hours = count_to_60(rtc, TC8521_MINUTES, count_to_60(rtc, TC8521_SECONDS, seconds));
  if (!hours) return;
  bool has_pm = !rtc[IS_24_HOUR];
  unsigned shown = get_field(rtc, TC8521_HOURS);
  hours += has_pm && shown >= PM_HOURS ? shown - PM_HOURS + 12 : shown;
  unsigned hour = hours % 24;
  put_field(rtc, TC8521_HOURS, has_pm && hour >= 12 ? hour - 12 + PM_HOURS : hour);
  if (hours >= 24) add_days(rtc, hours / 24);
}

static void start(Cart *cart) {
  uint8_t *rtc = cart->tama5.rtc;
  rtc[TC8521_DAY] = rtc[TC8521_MONTH] = rtc[IS_24_HOUR] = 1;
  rtc[TC8521_MODE] = TC8521_MODE_RUNNING;
}

static bool is_running(const Cart *cart) {
  return cart->tama5.rtc[TC8521_MODE] & TC8521_MODE_RUNNING;
}

static void serialize_fields(Cart *cart, StateStream *stream) {
  uint8_t *rtc = cart->tama5.rtc;
  cart_serialize_stored(cart, stream, rtc, NIBBLES);
  for (size_t i = 0; i < NIBBLES; i++) stream_require(stream, !(rtc[i] & ~wired_bits(i)));
}

// The record is the four pages, then the time.
enum { PACKED_SIZE = NIBBLES / 2, RECORD_SIZE = PACKED_SIZE + 8 };

static void write_record(const Cart *cart, int64_t now, uint8_t *out) {
  pack_nibbles(cart->tama5.rtc, NIBBLES, out);
  put_le(out + PACKED_SIZE, (uint64_t)now, 8);
}

static bool read_record(Cart *cart, const uint8_t *record, size_t size, int64_t *written_at) {
  (void)size;
  unpack_nibbles(record, NIBBLES, cart->tama5.rtc);
  for (size_t i = 0; i < NIBBLES; i++) cart->tama5.rtc[i] &= wired_bits(i);
  *written_at = (int64_t)get_le(record + PACKED_SIZE, 8);
  return true;
}

const CartClock tc8521_clock = {
    .start = start,
    .is_running = is_running,
    .advance = advance,
    .serialize = serialize_fields,
    .record_size = RECORD_SIZE,
    .other_record_size = RECORD_SIZE,
    .write_record = write_record,
    .read_record = read_record,
};
