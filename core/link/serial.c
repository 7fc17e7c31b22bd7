#include "link/serial.h"

#include "machine.h"

enum {
  SB = 0xFF01,
  // CPU clocks from one edge of the internal clock to the next: 8,192 and 262,144 bits a second
  // (Pan Docs).
  NORMAL_EDGE_CLOCKS = 256,
  HIGH_SPEED_EDGE_CLOCKS = 8,
};

static bool drives_clock(const Serial *serial) {
  return (serial->sc & SC_TRANSFER) && (serial->sc & SC_INTERNAL_CLOCK);
}

// The clock reaches the shift register only during a transfer. Otherwise it rests high (inferred).
static bool shift_clock_low(const Serial *serial) {
  if (!(serial->sc & SC_TRANSFER)) return false;
  return serial->sc & SC_INTERNAL_CLOCK ? serial->internal_low : serial->external_low;
}

static unsigned edge_clocks(const Serial *serial) {
  return serial->sc & SC_HIGH_SPEED ? HIGH_SPEED_EDGE_CLOCKS : NORMAL_EDGE_CLOCKS;
}

static Ticks clocks_to_ticks(const Dotclock *gb, unsigned clocks) {
  return (Ticks)clocks * (gb->double_speed ? 1 : 2);
}

static void log_byte(Serial *serial) {
  if (serial->log_size < sizeof serial->log) serial->log[serial->log_size++] = serial->sb;
}

static void put_bit(Serial *serial) { serial->output = serial->sb >> 7; }

static void shift_in(Serial *serial, bool bit) { serial->sb = (uint8_t)(serial->sb << 1 | bit); }

static void count_bit(Dotclock *gb, Ticks when) {
  Serial *serial = &gb->serial;
  if (++serial->bits_shifted < 8) return;
  serial->bits_shifted = 0;
  serial->sc &= (uint8_t)~SC_TRANSFER;
  serial->next_edge = NEVER;
  interrupt_request_at(gb, INTERRUPT_SERIAL, when);
}

// Returns the input line, which is pulled high when nothing is plugged in.
static bool drive_clock(Serial *serial, bool high, Ticks when) {
  serial->internal_low = !high;
  return !serial->plug || serial->plug->clock(serial->plug, high, serial->output, when);
}

static void toggle_internal_clock(Dotclock *gb, Ticks when) {
  Serial *serial = &gb->serial;
  if (serial->internal_low) {
    shift_in(serial, drive_clock(serial, true, when));
    count_bit(gb, when);
  } else {
    put_bit(serial);
    drive_clock(serial, false, when);
  }
}

bool serial_drives_high_speed(const Dotclock *gb) {
  return gb->serial.next_edge != NEVER && (gb->serial.sc & SC_HIGH_SPEED);
}

bool serial_is_listening(const Dotclock *gb) {
  return (gb->serial.sc & (SC_TRANSFER | SC_INTERNAL_CLOCK)) == SC_TRANSFER;
}

Ticks serial_last_edge(const Dotclock *gb) {
  const Serial *serial = &gb->serial;
  unsigned later_edges = 15U - 2U * serial->bits_shifted - serial->internal_low;
  return serial->next_edge + clocks_to_ticks(gb, later_edges * edge_clocks(serial));
}

// Something plugged in must see each edge on time. Otherwise only the last one has an effect that
// cannot wait: the interrupt.
static void schedule_wake_up(Dotclock *gb) {
  const Serial *serial = &gb->serial;
  Ticks when = serial->next_edge;
  if (when != NEVER && !serial->plug && !gb->reference) when = serial_last_edge(gb);
  schedule(gb, EVENT_SERIAL, when);
}

static void find_next_edge(Dotclock *gb) {
  Serial *serial = &gb->serial;
  serial->next_edge = NEVER;
  if (drives_clock(serial) && !gb->timer.stopped) {
    unsigned period = edge_clocks(serial);
    Ticks from = later(gb->now, gb->timer.counter_origin); // a speed switch restarts it late
    unsigned clocks = period - timer_counter_at(gb, from) % period;
    serial->next_edge = from + clocks_to_ticks(gb, clocks);
  }
  schedule_wake_up(gb);
}

void serial_catch_up(Dotclock *gb) {
  Serial *serial = &gb->serial;
  while (serial->next_edge <= gb->now) {
    Ticks when = serial->next_edge;
    serial->next_edge += clocks_to_ticks(gb, edge_clocks(serial));
    toggle_internal_clock(gb, when);
  }
  schedule_wake_up(gb);
}

// Resetting DIV while the watched bit is high is a falling edge like any other (measured: docboy's
// serial_timing_reset_div_during_transfer).
void serial_counter_changed(Dotclock *gb, uint16_t old_counter) {
  Serial *serial = &gb->serial;
  assert(serial->next_edge > gb->now);
  unsigned fallen = old_counter & ~(unsigned)timer_counter_at(gb, gb->now);
  if (drives_clock(serial) && (fallen & edge_clocks(serial) / 2)) {
    toggle_internal_clock(gb, gb->now);
  }
  find_next_edge(gb);
}

// Any write clears the bit count and the flip-flop. If that takes the shift clock from low to high,
// SB shifts once more, uncounted (measured: docboy's serial_abort_last_bit_interrupt).
static void write_control(Dotclock *gb, uint8_t value) {
  Serial *serial = &gb->serial;
  assert(serial->next_edge > gb->now);
  bool was_low = shift_clock_low(serial);
  bool input = !serial->internal_low || drive_clock(serial, true, gb->now);
  serial->sc = value & (SC_TRANSFER | SC_INTERNAL_CLOCK | (gb->cgb_mode ? SC_HIGH_SPEED : 0));
  serial->bits_shifted = 0;
  if (shift_clock_low(serial)) {
    put_bit(serial);
  } else if (was_low) {
    shift_in(serial, input);
  }
  if (drives_clock(serial)) log_byte(serial);
  if ((serial->sc & SC_HIGH_SPEED) && (serial->sc & SC_TRANSFER)) {
    serial_announce(gb, drives_clock(serial) ? LINK_DRIVING_HIGH_SPEED : LINK_LISTENING_HIGH_SPEED);
  }
  find_next_edge(gb);
}

void serial_write(Dotclock *gb, uint16_t address, uint8_t value) {
  serial_catch_up(gb);
  if (address == SB) {
    gb->serial.sb = value;
  } else {
    write_control(gb, value);
  }
}

uint8_t serial_read(Dotclock *gb, uint16_t address) {
  serial_catch_up(gb);
  if (address == SB) return gb->serial.sb;
  return gb->serial.sc | (gb->cgb_mode ? 0x7C : 0x7E);
}

bool serial_external_clock(Dotclock *gb, bool high, bool received) {
  Serial *serial = &gb->serial;
  bool sent = serial->output;
  bool was_low = shift_clock_low(serial);
  serial->external_low = !high;
  if (shift_clock_low(serial) == was_low) return sent;
  if (high) {
    shift_in(serial, received);
    count_bit(gb, gb->now);
  } else {
    if (serial->bits_shifted == 0) log_byte(serial);
    put_bit(serial);
  }
  return sent;
}

void serial_announce(Dotclock *gb, LinkUse use) {
  LinkPlug *plug = gb->serial.plug;
  if (!plug || !plug->facing) return;
  plug->use = use;
  schedule(gb, EVENT_RUN_END, gb->now);
}

const DotclockError *serial_check_free(const Dotclock *gb) {
  static const DotclockError in_use = {"link-port-in-use",
                                       "A cable or printer is already in the link port."};
  return gb->serial.plug ? &in_use : DOTCLOCK_OK;
}

void serial_plug(Dotclock *gb, LinkPlug *plug) {
  serial_catch_up(gb);
  plug->gb = gb;
  plug->restarted = true;
  gb->serial.plug = plug;
  schedule_wake_up(gb);
}

// Open lines are pulled high, on both sides.
void serial_unplug(Dotclock *gb) {
  LinkPlug *plug = gb->serial.plug;
  if (!plug) return;
  if (plug->facing) {
    serial_external_clock(plug->facing->gb, true, true);
    plug->facing->facing = NULL;
  }
  plug->facing = NULL;
  plug->gb = NULL;
  gb->serial.plug = NULL;
  serial_external_clock(gb, true, true);
}

void serial_power_on(Dotclock *gb) {
  Serial *serial = &gb->serial;
  if (serial->internal_low) drive_clock(serial, true, gb->now);
  serial->sb = 0;
  serial->sc = 0;
  serial->bits_shifted = 0;
  serial->output = true;
  if (serial->plug) serial->plug->restarted = true;
  find_next_edge(gb);
}

void serial_serialize(Dotclock *gb, StateStream *stream) {
  Serial *serial = &gb->serial;
  if (!stream_is_loading(stream)) serial_catch_up(gb);
  serialize_u8(stream, &serial->sb, 0xFF);
  serialize_u8(stream, &serial->sc, 0xFF);
  serialize_u8(stream, &serial->bits_shifted, 7);
  serialize_bool(stream, &serial->internal_low);
  serialize_bool(stream, &serial->external_low);
  serialize_bool(stream, &serial->output);
  stream_require(stream, !(serial->sc & ~(SC_TRANSFER | SC_HIGH_SPEED | SC_INTERNAL_CLOCK)));
  if (!stream_has_loaded(stream)) return;
  // The state may come from a linked machine, whose partner is not here to end the pulse.
  if (serial->plug)
    serial->plug->restarted = true;
  else
    serial->external_low = false;
  find_next_edge(gb);
}

size_t dotclock_take_serial(Dotclock *gb, const uint8_t **bytes) {
  size_t size = gb->serial.log_size;
  gb->serial.log_size = 0;
  *bytes = gb->serial.log;
  return size;
}

bool dotclock_link_port_in_use(const Dotclock *gb) { return gb->serial.plug != NULL; }
