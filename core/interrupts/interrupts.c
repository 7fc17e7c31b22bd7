#include "machine.h"

void interrupts_restore(Dotclock *gb, uint8_t enabled, uint8_t requested) {
  gb->interrupts = (Interrupts){.enabled = enabled, .requested = requested & INTERRUPT_MASK};
}

void interrupt_request_at(Dotclock *gb, Interrupt interrupt, Ticks when) {
  Interrupts *interrupts = &gb->interrupts;
  uint8_t bit = 1 << interrupt;
  if (interrupts->requested & bit) return;
  interrupts->requested |= bit;
  interrupts->requested_at[interrupt] = when;
  if (gb->trace.kinds) trace_report(gb, DOTCLOCK_TRACE_REQUEST, when, 0, interrupt);
  if (interrupts->enabled & bit) wake_run_loop(gb);
}

void interrupt_request(Dotclock *gb, Interrupt interrupt) {
  interrupt_request_at(gb, interrupt, gb->now);
}

static uint8_t requested_by(const Dotclock *gb, uint8_t among, Ticks when) {
  uint8_t seen = gb->interrupts.requested & among;
  for (unsigned rest = seen; rest; rest &= rest - 1) {
    int interrupt = __builtin_ctz(rest);
    if (gb->interrupts.requested_at[interrupt] > when) seen &= ~(1 << interrupt);
  }
  return seen;
}

uint8_t interrupts_pending(const Dotclock *gb) {
  return requested_by(gb, gb->interrupts.enabled, gb->now);
}

uint8_t interrupts_waking(const Dotclock *gb) {
  return requested_by(gb, gb->interrupts.enabled, gb->now + gb->timing->interrupt.wake);
}

// Clearing a flag holds it down for a while, which swallows a request that arrives meanwhile
// (measured: gbmicrotest's *_if_* tests; the times are in model/timing.c).
static void clear_requests(Dotclock *gb, uint8_t bits, Ticks held_until) {
  ppu_advance(gb, held_until);
  gb->interrupts.requested &= ~requested_by(gb, bits, held_until);
}

// The vector is chosen after the first push, which may have changed IE (measured: mooneye's
// ie_push).
uint16_t interrupts_acknowledge(Dotclock *gb) {
  machine_raise_requests(gb);
  assert(gb->timer.reload_at <= gb->timer.updated_at || gb->timer.reload_at > gb->now);
  assert(gb->serial.plug || gb->schedule.at[EVENT_SERIAL] > gb->now);
  uint8_t pending = interrupts_pending(gb);
  if (!pending) return 0;
  int interrupt = __builtin_ctz(pending);
  clear_requests(gb, 1 << interrupt, gb->now + gb->timing->interrupt.acknowledge);
  return 0x40 + 8 * interrupt;
}

// On a Color the pulse also swallows a request that the timer or the serial port makes in the next
// M-cycle (measured: Gambatte's tc00_irq_late_retrigger and start_wait_trigger_int8_read_if).
void interrupts_end_acknowledge(Dotclock *gb, uint16_t vector) {
  int interrupt = (vector - 0x40) / 8;
  if (!gb->quirks->color || (interrupt != INTERRUPT_TIMER && interrupt != INTERRUPT_SERIAL)) return;
  machine_raise_requests(gb);
  if (gb->interrupts.requested_at[interrupt] == gb->now)
    gb->interrupts.requested &= ~(1 << interrupt);
}

uint8_t interrupts_read_if(Dotclock *gb) {
  machine_raise_requests(gb);
  uint8_t seen = requested_by(gb, INTERRUPT_MASK, gb->now);
  // A request that is on its way has no deadline of its own.
  if (seen != gb->interrupts.requested) gb->bus.steady_until = 0;
  return ~INTERRUPT_MASK | seen;
}

void interrupts_write_if(Dotclock *gb, uint8_t value) {
  machine_raise_requests(gb);
  clear_requests(gb, ~value, gb->now + gb->timing->interrupt.write);
  for (int interrupt = 0; interrupt < INTERRUPT_COUNT; interrupt++) {
    if (value >> interrupt & 1) interrupt_request(gb, (Interrupt)interrupt);
  }
}

void interrupts_write_ie(Dotclock *gb, uint8_t value) {
  gb->interrupts.enabled = value;
  wake_run_loop(gb);
}

void interrupts_serialize(Dotclock *gb, StateStream *stream) {
  Interrupts *interrupts = &gb->interrupts;
  serialize_u8(stream, &interrupts->requested, INTERRUPT_MASK);
  serialize_u8(stream, &interrupts->enabled, 0xFF);
  for (int interrupt = 0; interrupt < INTERRUPT_COUNT; interrupt++) {
    // Only the age of a request in flight matters.
    Ticks at =
        interrupts->requested >> interrupt & 1 ? interrupts->requested_at[interrupt] : -NEVER;
    int32_t age = (int32_t)earlier(gb->now - at, 2 * TICKS_PER_CYCLE);
    serialize_i32(stream, &age, -4 * TICKS_PER_CYCLE, 2 * TICKS_PER_CYCLE);
    interrupts->requested_at[interrupt] = gb->now - age;
  }
}
