// TAMA5: sixteen registers of four bits, chosen at A001 and reached at A000. Behind them are a
// microcontroller with 32 bytes of RAM, and a TC8521 calendar whose alarm sounds a speaker.
// The registers and commands are endrift's findings, made for mGBA. No test ROM checks them.
#include "cart/rare.h"
#include "cart/rare/speaker.h"
#include "cart/rare/tc8521.h"

enum {
  BANK_LOW = 0x0,
  BANK_HIGH = 0x1,
  DATA_LOW = 0x4,
  DATA_HIGH = 0x5,
  COMMAND_HIGH = 0x6,
  COMMAND_LOW = 0x7, // writing it runs the command
  READY = 0xA,
  RESULT_LOW = 0xC,
  RESULT_HIGH = 0xD,
};

// The top three bits of a command; the other five are its argument.
enum { WRITE_RAM = 0, READ_RAM = 1, CALL_MCU = 2, ACCESS_RTC = 4 };

enum {
  MCU_STOP_CLOCK = 0x00,
  MCU_START_CLOCK = 0x01,
  MCU_SET_MINUTES = 0x04,
  MCU_SET_HOURS = 0x05,
  MCU_GET_MINUTES = 0x06,
  MCU_GET_HOURS = 0x07,
  MCU_ALARM_OFF = 0x10,
  MCU_ALARM_ON = 0x11,
};

enum { UNDRIVEN_BITS = 0xF0 };

static uint8_t register_pair(const Tama5 *tama, size_t low, size_t high) {
  return (uint8_t)(tama->registers[high] << 4 | tama->registers[low]);
}

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, register_pair(&cart->tama5, BANK_LOW, BANK_HIGH) & 0x1F);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  (void)gb, (void)address, (void)value;
}

static void switch_mode(Cart *cart, uint8_t flag, bool on) {
  uint8_t mode = tc8521_read(cart, 0, TC8521_MODE);
  tc8521_write(cart, 0, TC8521_MODE, on ? mode | flag : mode & ~flag);
}

static void call_mcu(Cart *cart, unsigned function, uint8_t data) {
  unsigned field = function & 1 ? TC8521_HOURS : TC8521_MINUTES;
  switch (function) {
  case MCU_STOP_CLOCK:
  case MCU_START_CLOCK: switch_mode(cart, TC8521_MODE_RUNNING, function & 1); break;
  case MCU_ALARM_OFF:
  case MCU_ALARM_ON: switch_mode(cart, TC8521_MODE_ALARM, function & 1); break;
  case MCU_SET_MINUTES:
  case MCU_SET_HOURS:
    tc8521_write(cart, 0, field, data & 0x0F);
    tc8521_write(cart, 0, field + 1, data >> 4);
    break;
  case MCU_GET_MINUTES:
  case MCU_GET_HOURS:
    cart->tama5.result = tc8521_read(cart, 0, field + 1) << 4 | tc8521_read(cart, 0, field);
    break;
  default: break;
  }
}

// Bit 0 of the argument asks for a read, and the next two are the page.
static void access_rtc(Cart *cart, unsigned argument) {
  Tama5 *tama = &cart->tama5;
  unsigned page = argument >> 1 & 3;
  if (argument & 1)
    tama->result = tc8521_read(cart, page, tama->registers[DATA_LOW]);
  else
    tc8521_write(cart, page, tama->registers[DATA_LOW], tama->registers[DATA_HIGH]);
}

static void run_command(Dotclock *gb) {
  assert(cart_is_caught_up(gb));
  Cart *cart = &gb->cart;
  Tama5 *tama = &cart->tama5;
  uint8_t command = register_pair(tama, COMMAND_LOW, COMMAND_HIGH);
  uint8_t data = register_pair(tama, DATA_LOW, DATA_HIGH);
  unsigned argument = command & 0x1F;
  switch (command >> 5) {
  case WRITE_RAM: cart_store(cart, &cart->ram[argument], data); break;
  case READ_RAM: tama->result = cart->ram[argument]; break;
  case CALL_MCU: call_mcu(cart, argument, data); break;
  case ACCESS_RTC: access_rtc(cart, argument); break;
  default: break;
  }
}

static uint8_t read_port(Dotclock *gb, uint16_t address) {
  const Tama5 *tama = &gb->cart.tama5;
  if (address & 1) return CART_UNDRIVEN;
  switch (tama->selected) {
  case READY: return UNDRIVEN_BITS | 1;
  case RESULT_LOW: return UNDRIVEN_BITS | tama->result;
  case RESULT_HIGH: return UNDRIVEN_BITS | tama->result >> 4;
  default: return UNDRIVEN_BITS;
  }
}

static void write_port(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  Tama5 *tama = &cart->tama5;
  if (address & 1) {
    tama->selected = value & 0x0F;
    return;
  }
  if (tama->selected >= sizeof tama->registers) return;
  tama->registers[tama->selected] = value & 0x0F;
  if (tama->selected == COMMAND_LOW) {
    cart_catch_up(gb);
    run_command(gb);
  }
  map(cart);
}

// Inferred: the speaker beeps at the start of the alarm's minute.
static void ring_alarm(Dotclock *gb) {
  enum { TWO_BEEPS = 1 };
  cart_catch_up(gb);
  if (tc8521_alarm_is_ringing(&gb->cart, SPEAKER_ALARM_SECONDS)) speaker_play(gb, TWO_BEEPS);
}

static void power_on(Cart *cart) {
  Tama5 *tama = &cart->tama5;
  tama->selected = tama->result = 0;
  for (size_t i = 0; i < sizeof tama->registers; i++) tama->registers[i] = i == BANK_LOW;
}

static void serialize_fields(Cart *cart, StateStream *stream) {
  Tama5 *tama = &cart->tama5;
  serialize_u8(stream, &tama->selected, 0x0F);
  serialize_u8(stream, &tama->result, 0xFF);
  for (size_t i = 0; i < sizeof tama->registers; i++)
    serialize_u8(stream, &tama->registers[i], 0x0F);
  speaker_serialize(cart, stream);
}

// Leaves out the register that would run the last command again.
static void list_writes(const Cart *cart, RegisterWrites *writes) {
  for (unsigned i = 0; i < COMMAND_LOW; i++) {
    add_write(writes, 0xA001, i);
    add_write(writes, 0xA000, cart->tama5.registers[i]);
  }
  add_write(writes, 0xA001, cart->tama5.selected);
}

Mapper tama5_mapper = {
    .name = "TAMA5",
    .write = write_mapper,
    .map = map,
    .read_io = read_port,
    .write_io = write_port,
    .power_on = power_on,
    .serialize = serialize_fields,
    .list_writes = list_writes,
    .end_frame = ring_alarm,
    .add_sound = speaker_add_sound,
    .clock = &tc8521_clock,
    .built_in_ram = 32,
};
