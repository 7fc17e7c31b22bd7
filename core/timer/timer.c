#include "machine.h"

#include "bus/registers.h"

enum { TAC_ENABLE = 1 << 2, TAC_CLOCK = 3 };

// TIMA counts the falling edges of this bit of the counter (Pan Docs).
static const uint8_t CLOCK_BIT[4] = {9, 3, 5, 7};

void timer_power_on(Dotclock *gb) {
  gb->timer = (Timer){.counter_origin = gb->now, .updated_at = gb->now, .reload_at = -NEVER};
}

void timer_restore_counter(Dotclock *gb, unsigned clocks) {
  gb->timer.counter_origin = gb->now - ((Ticks)clocks << !gb->double_speed);
  gb->timer.updated_at = gb->now;
}

void timer_restore_registers(Dotclock *gb, uint8_t tima, uint8_t tma, uint8_t tac) {
  gb->timer.tima = tima;
  gb->timer.tma = tma;
  gb->timer.tac = tac & (TAC_ENABLE | TAC_CLOCK);
}

uint16_t timer_counter_at(const Dotclock *gb, Ticks when) {
  if (gb->timer.stopped || when < gb->timer.counter_origin) return 0;
  return (uint16_t)((when - gb->timer.counter_origin) >> !gb->double_speed);
}

static bool clock_is_high(uint8_t tac, uint16_t counter) {
  return (tac & TAC_ENABLE) && (counter >> CLOCK_BIT[tac & TAC_CLOCK] & 1);
}

// An overflow leaves TIMA at zero for an M-cycle; the reload and the interrupt come after
// (documented: Pan Docs; measured: mooneye's tima_reload).
static void count(Dotclock *gb, unsigned edges, Ticks last_edge) {
  gb->timer.tima += edges;
  if (gb->timer.tima == 0) gb->timer.reload_at = last_edge + cycle_ticks(gb);
}

void timer_catch_up(Dotclock *gb) {
  Timer *timer = &gb->timer;
  assert(timer->updated_at <= gb->now);
  int period_bits = CLOCK_BIT[timer->tac & TAC_CLOCK] + 1 + !gb->double_speed;
  bool counting = (timer->tac & TAC_ENABLE) && !timer->stopped;
  Ticks origin = timer->counter_origin;
  Ticks next_reload = NEVER;
  for (;;) {
    if (timer->reload_at > timer->updated_at) {
      if (timer->reload_at > gb->now) {
        next_reload = timer->reload_at;
        break;
      }
      timer->tima = timer->tma;
      timer->updated_at = timer->reload_at;
      interrupt_request_at(gb, INTERRUPT_TIMER, timer->reload_at);
    }
    if (!counting) break;
    Ticks counted = later(timer->updated_at - origin, 0) >> period_bits;
    unsigned to_overflow = 256 - timer->tima;
    Ticks overflow_at = origin + (counted + to_overflow) * (1 << period_bits);
    if (overflow_at > gb->now) {
      timer->tima += (later(gb->now - origin, 0) >> period_bits) - counted;
      next_reload = overflow_at + cycle_ticks(gb);
      break;
    }
    count(gb, to_overflow, overflow_at);
    timer->updated_at = overflow_at;
  }
  timer->updated_at = gb->now;
  schedule(gb, EVENT_TIMER, next_reload);
}

// Zeroes the counter. Each bit that falls clocks its unit: TIMA, the APU or the serial port
// (documented: Pan Docs; measured: mooneye's tim*_div_trigger).
static void restart_counter(Dotclock *gb, Ticks when, bool stopped) {
  timer_catch_up(gb);
  apu_catch_up(gb);
  serial_catch_up(gb);
  uint16_t counter = timer_counter_at(gb, gb->now);
  if (clock_is_high(gb->timer.tac, counter)) count(gb, 1, when);
  gb->timer.counter_origin = when;
  gb->timer.stopped = stopped;
  timer_catch_up(gb);
  apu_counter_changed(gb);
  serial_counter_changed(gb, counter);
}

// Fitted: if TIMA's bit of the counter would rise in the M-cycle after STOP, TIMA counts once more.
// That holds for the low four bits, or the low eight up to CPU CGB C (docboy's
// speed_switch_to_double_timers_tima). A race between the count and the reset is a guess at why.
void timer_stop_counter(Dotclock *gb) {
  enum { CLOCKS_PER_CYCLE = 4 };
  timer_catch_up(gb);
  uint16_t counter = timer_counter_at(gb, gb->now);
  Ticks next_count = gb->now + cycle_ticks(gb);
  uint16_t counted_bits = gb->quirks->early_color ? 0xFF : 0x0F;
  if (clock_is_high(gb->timer.tac, (counter + CLOCKS_PER_CYCLE) & ~counter & counted_bits)) {
    count(gb, 1, next_count);
  }
  restart_counter(gb, next_count, true);
}

void timer_start_counter(Dotclock *gb, Ticks when) { restart_counter(gb, when, false); }

uint8_t timer_read(Dotclock *gb, uint16_t address) {
  switch (address) {
  case REG_DIV: return timer_counter_at(gb, gb->now) >> 8;
  case REG_TIMA: timer_catch_up(gb); return gb->timer.tima;
  case REG_TMA: return gb->timer.tma;
  default: return gb->timer.tac | ~(TAC_ENABLE | TAC_CLOCK);
  }
}

// The enable bit and the multiplexer sit before the edge detector, so either can make an edge
// (documented: Pan Docs; measured: mooneye's rapid_toggle).
static void write_tac(Dotclock *gb, uint8_t value) {
  assert(gb->timer.updated_at == gb->now);
  uint16_t counter = timer_counter_at(gb, gb->now);
  if (clock_is_high(gb->timer.tac, counter) && !clock_is_high(value, counter)) {
    count(gb, 1, gb->now);
  }
  gb->timer.tac = value & (TAC_ENABLE | TAC_CLOCK);
}

// A write to TIMA cancels a reload that is to come, and is lost in the M-cycle of the reload, when
// one to TMA goes through to TIMA (measured: mooneye's tima_write_reloading, tma_write_reloading).
void timer_write(Dotclock *gb, uint16_t address, uint8_t value) {
  Timer *timer = &gb->timer;
  timer_catch_up(gb);
  bool reloading = timer->reload_at == gb->now;
  switch (address) {
  case REG_DIV: restart_counter(gb, gb->now, false); break;
  case REG_TIMA:
    if (reloading) break;
    timer->tima = value;
    timer->reload_at = -NEVER;
    break;
  case REG_TMA:
    timer->tma = value;
    if (reloading) timer->tima = value;
    break;
  default: write_tac(gb, value); break;
  }
  timer_catch_up(gb);
}

void timer_serialize(Dotclock *gb, StateStream *stream) {
  Timer *timer = &gb->timer;
  if (!stream_is_loading(stream)) timer_catch_up(gb);
  serialize_i64(stream, &timer->counter_origin, -LATEST_TIME, gb->now + 4 * TICKS_PER_CYCLE);
  int32_t to_reload = (int32_t)later(timer->reload_at - gb->now, -1);
  serialize_i32(stream, &to_reload, -1, 2 * TICKS_PER_CYCLE);
  timer->reload_at = gb->now + to_reload;
  timer->updated_at = gb->now;
  serialize_bool(stream, &timer->stopped);
  serialize_u8(stream, &timer->tima, 0xFF);
  serialize_u8(stream, &timer->tma, 0xFF);
  serialize_u8(stream, &timer->tac, TAC_ENABLE | TAC_CLOCK);
}
