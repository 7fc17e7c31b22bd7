// HuC3: RAM, infrared, and a mailbox to a microcontroller that keeps the time in its 256 nibbles.
// As Pan Docs describes it, except that the microcontroller answers at once.
#include <string.h>

#include "cart/rare.h"
#include "cart/rare/speaker.h"

enum {
  MODE_RAM_READ_ONLY = 0x0,
  MODE_RAM = 0xA,
  MODE_COMMAND = 0xB,
  MODE_RESPONSE = 0xC,
  MODE_SEMAPHORE = 0xD,
  MODE_INFRARED = 0xE,
};

enum {
  COMMAND_READ = 1,
  COMMAND_WRITE_IN_PLACE = 2,
  COMMAND_WRITE = 3,
  COMMAND_ADDRESS_LOW = 4,
  COMMAND_ADDRESS_HIGH = 5,
  COMMAND_EXTENDED = 6,
};
enum { EXTENDED_GET_TIME, EXTENDED_SET_TIME, EXTENDED_STATUS, EXTENDED_TONE = 0xE };
enum { TONE_AT = 0x26, TONE_ENABLED_AT = 0x27 };

// A time is three nibbles of minutes and four of days, the least significant first.
enum { SCRATCH_AT = 0x00, TIME_AT = 0x10, ALARM_AT = 0x58, ALARM_ON_AT = 0x5F };
enum { MINUTE_NIBBLES = 3, DAY_NIBBLES = 4, TIME_NIBBLES = 7, MINUTES_A_DAY = 1440 };
enum { UNDRIVEN_D7 = 0x80, INFRARED_DARK = 0xC0 };

// Fitted: Pan Docs gives only bit 0, and games read no more. The other bits are 0 because docboy's
// huc3 tests wait for exactly this value.
enum { SEMAPHORE_READY = 0x01 };

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
  if (cart->mode == MODE_RAM_READ_ONLY)
    cart_map_ram_read_only(cart, cart->ram_bank);
  else
    cart_map_ram(cart, cart->mode == MODE_RAM, cart->ram_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->mode = value & 0x0F; break;
  case 0x2000: cart->rom_bank = value & 0x7F; break;
  case 0x4000: cart->ram_bank = value & 0x0F; break;
  default: break;
  }
  map(cart);
}

static unsigned get_number(const uint8_t *nibbles, size_t count) {
  unsigned number = 0;
  while (count--) number = number << 4 | nibbles[count];
  return number;
}

static void put_number(uint8_t *nibbles, size_t count, uint64_t number) {
  for (size_t i = 0; i < count; i++) nibbles[i] = number >> (4 * i) & 0x0F;
}

static int64_t get_minutes(const uint8_t *time) {
  int64_t days = get_number(time + MINUTE_NIBBLES, DAY_NIBBLES);
  return days * MINUTES_A_DAY + get_number(time, MINUTE_NIBBLES);
}

static void put_minutes(uint8_t *time, uint64_t minutes) {
  put_number(time, MINUTE_NIBBLES, minutes % MINUTES_A_DAY);
  put_number(time + MINUTE_NIBBLES, DAY_NIBBLES, minutes / MINUTES_A_DAY);
}

// The alarm moves with the time, and so stays as far ahead as it was (Pan Docs).
static void set_time(Cart *cart) {
  uint8_t *memory = cart->huc3.memory;
  if (memcmp(memory + TIME_AT, memory + SCRATCH_AT, TIME_NIBBLES) == 0) return;
  int64_t ahead = get_minutes(memory + ALARM_AT) - get_minutes(memory + TIME_AT);
  int64_t alarm = get_minutes(memory + SCRATCH_AT) + ahead;
  put_minutes(memory + ALARM_AT, alarm > 0 ? (uint64_t)alarm : 0);
  memcpy(memory + TIME_AT, memory + SCRATCH_AT, TIME_NIBBLES);
  cart->huc3.seconds = 0;
  cart->clock_phase = 0;
  cart->save_revision++;
}

static void write_nibble(Cart *cart, uint8_t address, uint8_t value) {
  // The scratch area changes whenever the game reads the time, and is not worth a save.
  if (address < SCRATCH_AT + TIME_NIBBLES)
    cart->huc3.memory[address] = value;
  else
    cart_store(cart, &cart->huc3.memory[address], value);
}

static void play_tone(Dotclock *gb) {
  const uint8_t *memory = gb->cart.huc3.memory;
  if (memory[TONE_ENABLED_AT] == 1) speaker_play(gb, memory[TONE_AT] % SPEAKER_TONES);
}

// Inferred: the chosen tone also repeats at the start of the alarm's minute.
static void ring_alarm(Dotclock *gb) {
  const Huc3 *huc = &gb->cart.huc3;
  if (!(huc->memory[ALARM_ON_AT] & 1)) return;
  cart_catch_up(gb);
  bool is_due = memcmp(huc->memory + TIME_AT, huc->memory + ALARM_AT, TIME_NIBBLES) == 0;
  if (is_due && huc->seconds < SPEAKER_ALARM_SECONDS) play_tone(gb);
}

static void run_command(Dotclock *gb) {
  assert(cart_is_caught_up(gb));
  Cart *cart = &gb->cart;
  Huc3 *huc = &cart->huc3;
  uint8_t argument = huc->command & 0x0F;
  // Inferred: the two commands that start a tone must come in a row.
  bool asks_for_tone = huc->command == (COMMAND_EXTENDED << 4 | EXTENDED_TONE);
  if (asks_for_tone && huc->tone_armed) play_tone(gb);
  huc->tone_armed = asks_for_tone && !huc->tone_armed;
  switch (huc->command >> 4) {
  case COMMAND_READ: huc->response = huc->memory[huc->address++]; break;
  case COMMAND_WRITE_IN_PLACE: write_nibble(cart, huc->address, argument); break;
  case COMMAND_WRITE: write_nibble(cart, huc->address++, argument); break;
  case COMMAND_ADDRESS_LOW: huc->address = (huc->address & 0xF0) | argument; break;
  case COMMAND_ADDRESS_HIGH: huc->address = (uint8_t)(argument << 4 | (huc->address & 0x0F)); break;
  case COMMAND_EXTENDED:
    if (argument == EXTENDED_GET_TIME) memcpy(huc->memory, huc->memory + TIME_AT, TIME_NIBBLES);
    if (argument == EXTENDED_SET_TIME) set_time(cart);
    if (argument == EXTENDED_STATUS) huc->response = 1;
    break;
  default: break;
  }
}

static uint8_t read_register(Dotclock *gb, uint16_t address) {
  (void)address;
  const Huc3 *huc = &gb->cart.huc3;
  switch (gb->cart.mode) {
  case MODE_RESPONSE: return UNDRIVEN_D7 | (huc->command & 0x70) | huc->response;
  case MODE_INFRARED: return INFRARED_DARK | infrared_sees_light(gb);
  case MODE_SEMAPHORE: return SEMAPHORE_READY;
  default: return CART_UNDRIVEN;
  }
}

static void write_register(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)address;
  Cart *cart = &gb->cart;
  if (cart->mode == MODE_COMMAND) cart->huc3.command = value & 0x7F;
  if (cart->mode == MODE_INFRARED) infrared_set_cartridge_led(gb, value & 1);
  if (cart->mode == MODE_SEMAPHORE && !(value & 1)) {
    cart_catch_up(gb);
    run_command(gb);
  }
}

static void power_on(Cart *cart) {
  cart->huc3.command = cart->huc3.response = cart->huc3.address = 0;
  cart->huc3.tone_armed = false;
}

static void serialize_fields(Cart *cart, StateStream *stream) {
  serialize_u8(stream, &cart->huc3.command, 0x7F);
  serialize_u8(stream, &cart->huc3.response, 0x0F);
  serialize_u8(stream, &cart->huc3.address, 0xFF);
  serialize_bool(stream, &cart->huc3.tone_armed);
  speaker_serialize(cart, stream);
}

static void list_writes(const Cart *cart, RegisterWrites *writes) {
  list_common_writes(cart, writes);
  writes->values[0] = cart->mode;
}

static bool is_running(const Cart *cart) {
  (void)cart;
  return true;
}

static void advance(Cart *cart, uint64_t seconds) {
  Huc3 *huc = &cart->huc3;
  seconds += huc->seconds;
  huc->seconds = seconds % 60;
  if (seconds < 60) return;
  put_minutes(huc->memory + TIME_AT, (uint64_t)get_minutes(huc->memory + TIME_AT) + seconds / 60);
}

static void serialize_clock(Cart *cart, StateStream *stream) {
  Huc3 *huc = &cart->huc3;
  serialize_u8(stream, &huc->seconds, 59);
  cart_serialize_stored(cart, stream, huc->memory, sizeof huc->memory);
  for (size_t i = 0; i < sizeof huc->memory; i++) stream_require(stream, huc->memory[i] <= 0x0F);
}

// SameBoy's record, which is also the BESS block, has the time and the alarm. mGBA's has all of
// the memory, so that is the one written. Neither has seconds: each is dated at its last minute.
enum { BLOCK_SIZE = 17, PACKED_SIZE = 128, RECORD_SIZE = PACKED_SIZE + 8 };

static const struct {
  uint8_t at, nibbles;
} block_fields[] = {
    {TIME_AT, MINUTE_NIBBLES},
    {TIME_AT + MINUTE_NIBBLES, DAY_NIBBLES},
    {ALARM_AT, MINUTE_NIBBLES},
    {ALARM_AT + MINUTE_NIBBLES, DAY_NIBBLES},
};

static uint64_t last_minute(const Huc3 *huc, int64_t now) {
  return now > huc->seconds ? (uint64_t)now - huc->seconds : 0;
}

static void write_block(const Cart *cart, int64_t now, uint8_t *out) {
  const uint8_t *memory = cart->huc3.memory;
  put_le(out, last_minute(&cart->huc3, now), 8);
  for (size_t i = 0; i < 4; i++) {
    put_le(out + 8 + i * 2, get_number(memory + block_fields[i].at, block_fields[i].nibbles), 2);
  }
  out[16] = memory[ALARM_ON_AT] & 1;
}

static void read_block(Cart *cart, const uint8_t *block) {
  uint8_t *memory = cart->huc3.memory;
  for (size_t i = 0; i < 4; i++) {
    put_number(memory + block_fields[i].at, block_fields[i].nibbles, get_le(block + 8 + i * 2, 2));
  }
  memory[ALARM_ON_AT] = block[16] & 1;
  cart->huc3.seconds = 0;
}

static void write_record(const Cart *cart, int64_t now, uint8_t *out) {
  pack_nibbles(cart->huc3.memory, sizeof cart->huc3.memory, out);
  put_le(out + PACKED_SIZE, last_minute(&cart->huc3, now), 8);
}

static bool read_record(Cart *cart, const uint8_t *record, size_t size, int64_t *written_at) {
  if (size == BLOCK_SIZE)
    read_block(cart, record);
  else
    unpack_nibbles(record, sizeof cart->huc3.memory, cart->huc3.memory);
  cart->huc3.seconds = 0;
  *written_at = (int64_t)get_le(size == BLOCK_SIZE ? record : record + PACKED_SIZE, 8);
  return true;
}

static const CartClock mcu_clock = {
    .is_running = is_running,
    .advance = advance,
    .serialize = serialize_clock,
    .record_size = RECORD_SIZE,
    .other_record_size = BLOCK_SIZE,
    .write_record = write_record,
    .read_record = read_record,
};

static const BessBlock clock_block = {"HUC3", BLOCK_SIZE, write_block, read_block};

Mapper huc3_mapper = {
    .name = "HuC3",
    .write = write_mapper,
    .map = map,
    .read_io = read_register,
    .write_io = write_register,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .end_frame = ring_alarm,
    .add_sound = speaker_add_sound,
    .clock = &mcu_clock,
    .bess = &clock_block,
    .infrared = true,
};
