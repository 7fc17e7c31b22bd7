// Channels 1 and 2: a timer on the 1 MiHz clock steps through an eight-step duty cycle.
// Documented, and measured by SameSuite's channel_1_duty.
#include "apu/units.h"

enum {
  DUTY_STEPS = 8,
  // With this many microseconds a step or fewer, even the fundamental is above 21 kHz.
  ULTRASONIC_TIMER = 6,
};

// Bit n is the output in step n.
static unsigned duty_cycle(Apu *apu, int channel) {
  static const uint8_t CYCLES[] = {0x80, 0x81, 0xE1, 0x7E};
  return CYCLES[channel_registers(apu, channel)[NRX1] >> 6];
}

static uint16_t full_timer(Apu *apu, int channel) {
  return (uint16_t)(PERIOD_LIMIT - channel_period(apu, channel));
}

static bool is_ultrasonic(Apu *apu, int channel) {
  return full_timer(apu, channel) <= ULTRASONIC_TIMER;
}

int pulse_level(Apu *apu, int channel) {
  int volume = apu->channels[channel].envelope.volume;
  if (is_ultrasonic(apu, channel)) return volume * __builtin_popcount(duty_cycle(apu, channel));
  return apu->pulses[channel].high ? volume * LEVEL_UNIT : 0;
}

// A period written just after a step still counts for the next one. Measured by SameSuite's
// channel_1_freq_change_timing, and docboy's ch1_change_period_nr13_no_retrigger.
void pulse_period_changed(Apu *apu, int channel) {
  if (apu->pulses[channel].reloading) apu->pulses[channel].timer = full_timer(apu, channel);
}

void pulse_latch_output(Apu *apu, int channel) {
  Pulse *pulse = &apu->pulses[channel];
  pulse->high = duty_cycle(apu, channel) >> pulse->step & 1;
}

static void take_steps(Apu *apu, int channel, unsigned steps) {
  apu->pulses[channel].step = (apu->pulses[channel].step + steps) % DUTY_STEPS;
  pulse_latch_output(apu, channel);
}

// The timer is a counter that runs up from the period, and a step is the fall of its top bit. Where
// a restart fails to mask that, loading a low period over a high count makes a step. That revisions
// D and E do this is LIJI32's finding, in SameBoy. Measured by docboy's
// ch1_period_sweep_change_period_nr14_during_recalc, in double speed.
static void restart(Dotclock *gb, int index) {
  enum { TOP_BIT = PERIOD_LIMIT / 2 };
  Apu *apu = &gb->apu;
  Pulse *pulse = &apu->pulses[index];
  bool top_bit_falls = (PERIOD_LIMIT - pulse->timer) & ~channel_period(apu, index) & TOP_BIT;
  if (top_bit_falls && pulse->counting && apu_quirks(gb)->restart_can_step)
    take_steps(apu, index, 1);
  apu->channels[index].on = channel_dac_is_on(apu, index);
  pulse->timer = full_timer(apu, index);
  pulse->reloading = RESTART_ENDS - RESTART_BEGINS;
}

// The timer's clock is let through only as a restart settles, so a channel that was off takes its
// first step a microsecond later than one that was playing. Measured by SameSuite's channel_1_delay
// and channel_1_restart.
static void tick(Dotclock *gb, int index) {
  Apu *apu = &gb->apu;
  Channel *channel = &apu->channels[index];
  Pulse *pulse = &apu->pulses[index];
  bool odd = clock_phase(apu, ++channel->at) & 1;
  trigger_tick(&channel->trigger, odd);
  if (pulse->reloading) pulse->reloading--;
  if (channel->envelope.stepping)
    envelope_step(&channel->envelope, channel_registers(apu, index)[NRX2]);

  if (channel->trigger.age == RESTART_BEGINS) {
    restart(gb, index);
  } else if (channel->trigger.age == RESTART_SETTLES) {
    pulse->counting = channel->on;
  } else if (!odd && pulse->counting && !pulse->reloading && !--pulse->timer) {
    take_steps(apu, index, 1);
    pulse->timer = full_timer(apu, index);
    pulse->reloading = apu_quirks(gb)->pulse_reload_clocks;
  }
  if (index == APU_PULSE_1) sweep_tick(gb, odd);
  mixer_update(apu, index);
}

// Emits the edges among the next `steps` steps, of which the first is at `first`.
static void emit_steps(Apu *apu, int channel, ApuClock first, unsigned steps) {
  Voice *voice = &apu->channels[channel].voice;
  const Pulse *pulse = &apu->pulses[channel];
  int loud = apu->channels[channel].envelope.volume * LEVEL_UNIT;
  if (!voice->connected || !loud || is_ultrasonic(apu, channel)) return;

  SynthPosition start = synth_position(&apu->synth, first);
  SynthPosition stride = apu->synth.stride * 2 * full_timer(apu, channel);
  unsigned ahead = duty_cycle(apu, channel) * 0x01010101U >> (pulse->step + 1);
  bool high = pulse->high;
  for (unsigned step = 0;; high = !high) {
    unsigned coming = ahead >> step % DUTY_STEPS;
    step += (unsigned)__builtin_ctz(high ? ~coming : coming);
    if (step >= steps) break;
    mixer_add_step(&apu->synth, voice->gains, start + step * stride, high ? -loud : loud);
  }
  voice->level = high ? loud : 0;
}

static void run_steadily(Dotclock *gb, int index, ApuClock until) {
  Apu *apu = &gb->apu;
  Pulse *pulse = &apu->pulses[index];
  ApuClock from = apu->channels[index].at;
  apu->channels[index].at = until;
  if (!pulse->counting) {
    pulse->reloading = pulse->reloading > until - from;
    return;
  }
  from -= clock_phase(apu, from) & 1;
  unsigned microseconds = (unsigned)(until - from) / 2;
  if (microseconds < pulse->timer) {
    pulse->timer -= microseconds;
    pulse->reloading = pulse->reloading > 1 && !microseconds;
    return;
  }
  unsigned full = full_timer(apu, index);
  unsigned steps = 1 + (microseconds - pulse->timer) / full;
  unsigned since_step = (microseconds - pulse->timer) % full;
  emit_steps(apu, index, from + 2 * (ApuClock)pulse->timer, steps);
  take_steps(apu, index, steps);
  pulse->timer = (uint16_t)(full - since_step);
  pulse->reloading =
      since_step ? 0 : apu_quirks(gb)->pulse_reload_clocks - (clock_phase(apu, until) & 1);
}

void pulse_run(Dotclock *gb, int index, ApuClock until) {
  Apu *apu = &gb->apu;
  const Channel *channel = &apu->channels[index];
  while (channel->at < until) {
    bool steady = channel_is_settled(channel) && (index != APU_PULSE_1 || sweep_is_idle(apu));
    if (steady && !gb->reference)
      run_steadily(gb, index, until);
    else
      tick(gb, index);
  }
}
