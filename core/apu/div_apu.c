// DIV-APU: a 3-bit counter of the falling edges of DIV's 512 Hz bit, which clocks the length
// timers, the sweep and the envelopes. Documented, and measured by SameSuite's div_write_trigger.
#include "apu/units.h"

enum { COUNT_MASK = 7, SWEEP_MASK = 3, ENVELOPE_COUNT = 7 };

static unsigned input_bit(const Dotclock *gb) { return gb->double_speed ? 0x2000 : 0x1000; }

// After the first, third, fifth... switch to double speed since the APU was switched on, lengths
// are clocked an M-cycle later while in double speed. Measured by AGE's spsw-ch2-lc-delay and
// Gambatte's speedchange*_ch2_nr52. The cause is inferred: like the PPU, the APU loses a dot in
// that switch, which is half of its clock.
void apu_speed_switched(Dotclock *gb) { gb->apu.div.lagging ^= gb->double_speed; }

static bool is_lagging(const Dotclock *gb) { return gb->double_speed && gb->apu.div.lagging; }

// An envelope steps half a clock after the event, which shows on the next clock. A lagging event is
// itself half a clock late and shows on that same clock. Measured by docboy's
// speed_switch_to_double_apu_ch2_volume_sweep.
static void step_envelope(Dotclock *gb, int channel) {
  Apu *apu = &gb->apu;
  Envelope *envelope = &apu->channels[channel].envelope;
  channel_run(gb, channel, apu->now);
  envelope->due = false;
  envelope->stepping = true;
  if (!is_lagging(gb)) return;
  envelope_step(envelope, channel_registers(apu, channel)[NRX2]);
  mixer_update(apu, channel);
}

// An envelope's timer that has run out is reloaded on DIV's next rising edge, and its volume steps
// on the falling edge after that. Measured by docboy's ch2_volume_sweep_divbit.
static void latch_envelope(Dotclock *gb, int channel) {
  Apu *apu = &gb->apu;
  Envelope *envelope = &apu->channels[channel].envelope;
  if (envelope->timer) return;
  if (envelope->stepping) channel_run(gb, channel, apu->now);
  envelope_latch(envelope, channel_registers(apu, channel)[NRX2]);
}

// A timer that is being reloaded misses its count, whether it ran out or its channel is restarting.
// Measured by Gambatte's ch2_init_reset_env_counter_timing_11 and _15.
static void clock_envelopes(Dotclock *gb) {
  Apu *apu = &gb->apu;
  for (int channel = 0; channel < APU_CHANNELS; channel++) {
    Envelope *envelope = &apu->channels[channel].envelope;
    if (channel == APU_WAVE) continue;
    if (envelope->due) {
      step_envelope(gb, channel);
    } else if (apu->div.count == ENVELOPE_COUNT) {
      const Trigger *trigger = &apu->channels[channel].trigger;
      if (!trigger_is_idle(trigger)) channel_run(gb, channel, apu->now);
      if (!trigger_is_restarting(trigger)) envelope_count(envelope);
    }
  }
}

static void clock_on_edge(Dotclock *gb) {
  Apu *apu = &gb->apu;
  apu->div.input = !apu->div.input;
  if (!(apu->registers[NR52] & NR52_POWER)) return;
  if (apu->div.input) {
    for (int channel = 0; channel < APU_CHANNELS; channel++)
      if (channel != APU_WAVE) latch_envelope(gb, channel);
    return;
  }
  apu->div.count = (apu->div.count + 1) & COUNT_MASK;
  if (div_apu_just_clocked_length(apu))
    for (int channel = 0; channel < APU_CHANNELS; channel++) channel_clock_length(gb, channel);
  if ((apu->div.count & SWEEP_MASK) == SWEEP_MASK) sweep_count(gb);
  clock_envelopes(gb);
}

void div_apu_run(Dotclock *gb, ApuClock until) {
  enum { HALF_PERIOD = 2048 };
  Apu *apu = &gb->apu;
  for (; apu->div.next_edge <= until; apu->div.next_edge += HALF_PERIOD) {
    apu->now = apu->div.next_edge;
    clock_on_edge(gb);
  }
  apu->now = until;
}

// The counter moves at the start of an M-cycle and an access comes at its end, so in single speed
// the APU has seen an edge one clock before the CPU can. Inferred from the timing of docboy's and
// Gambatte's length tests in the two speeds.
static ApuClock edge_lead(const Dotclock *gb) { return gb->double_speed ? -is_lagging(gb) : 1; }

static bool input_now(Dotclock *gb) { return timer_counter_at(gb, gb->now) & input_bit(gb); }

void div_apu_predict(Dotclock *gb) {
  unsigned bit = input_bit(gb);
  Ticks left = bit - (timer_counter_at(gb, gb->now) & (bit - 1));
  // If DIV and the APU disagree, the APU has seen the next edge already, or has yet to see the
  // last.
  if (input_now(gb) != gb->apu.div.input) left = is_lagging(gb) ? 0 : left + bit;
  Ticks edge = later(gb->now, gb->timer.counter_origin) + (gb->double_speed ? left : 2 * left);
  gb->apu.div.next_edge =
      gb->timer.stopped ? INT64_MAX : edge / TICKS_PER_APU_CLOCK - edge_lead(gb);
}

// The counter starts one short if the bit is high as the reset ends, an M-cycle after the APU is
// switched on. Measured by SameSuite's div_write_trigger_10.
void div_apu_power_on(Dotclock *gb) {
  DivApu *div = &gb->apu.div;
  div->input = input_now(gb);
  div->lagging = false;
  div->count = timer_counter_at(gb, gb->now + cycle_ticks(gb)) & input_bit(gb) ? COUNT_MASK : 0;
  div_apu_predict(gb);
}

void apu_counter_changed(Dotclock *gb) {
  Apu *apu = &gb->apu;
  apu_catch_up(gb);
  // An edge that DIV has made is not lost to a reset (Gambatte's speedchange2_ch2_nr52_2b).
  if (is_lagging(gb) && apu->div.next_edge == apu->now + 1) clock_on_edge(gb);
  if (input_now(gb) != apu->div.input) clock_on_edge(gb);
  div_apu_predict(gb);
}
