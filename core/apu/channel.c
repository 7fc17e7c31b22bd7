// What the four channels share: their registers' layout, the length timer and the trigger.
#include "apu/units.h"

void channel_run(Dotclock *gb, int channel, ApuClock until) {
  Apu *apu = &gb->apu;
  assert(until <= apu->now); // or it would pass an event of DIV-APU
  if (apu->channels[channel].at >= until) return;
  if (apu->frozen)
    apu->channels[channel].at = until;
  else if (channel == APU_WAVE)
    wave_run(gb, until);
  else if (channel == APU_NOISE)
    noise_run(gb, until);
  else
    pulse_run(gb, channel, until);
}

void channels_run(Dotclock *gb, ApuClock until) {
  for (int channel = 0; channel < APU_CHANNELS; channel++) channel_run(gb, channel, until);
}

unsigned channel_output(Apu *apu, int channel) {
  assert(channel_is_caught_up(apu, channel));
  if (!apu->channels[channel].on) return 0;
  if (channel == APU_WAVE) return wave_output(apu);
  bool high = channel == APU_NOISE ? noise_lfsr(apu) & 1 : apu->pulses[channel].high;
  return high ? apu->channels[channel].envelope.volume : 0;
}

int channel_level(Apu *apu, int channel) {
  if (!apu->channels[channel].on) return 0;
  if (channel == APU_WAVE) return wave_level(apu);
  return channel == APU_NOISE ? noise_level(apu) : pulse_level(apu, channel);
}

void channel_stop(Apu *apu, int channel) {
  apu->channels[channel].on = false;
  if (channel == APU_NOISE)
    apu->noise.counting = apu->noise.carry = false;
  else if (channel == APU_WAVE)
    apu->wave.fetching = false;
  else
    apu->pulses[channel].counting = apu->pulses[channel].high = false;
}

static uint16_t full_length(int channel) { return channel == APU_WAVE ? 256 : 64; }

void channel_load_length(Apu *apu, int channel, uint8_t nrx1) {
  apu->channels[channel].length = full_length(channel) - nrx1 % full_length(channel);
}

void channel_clock_length(Dotclock *gb, int channel) {
  Apu *apu = &gb->apu;
  uint16_t *length = &apu->channels[channel].length;
  if (!(channel_registers(apu, channel)[NRX4] & NRX4_LENGTH_ENABLE) || !*length || --*length)
    return;
  channel_run(gb, channel, apu->now);
  channel_stop(apu, channel);
  mixer_update(apu, channel);
}

static void trigger(Dotclock *gb, int index) {
  Apu *apu = &gb->apu;
  Channel *channel = &apu->channels[index];
  assert(channel_is_caught_up(apu, index));
  if (index == APU_WAVE) {
    wave_trigger(gb);
  } else {
    channel->trigger.requested = true;
    envelope_trigger(&channel->envelope, channel_registers(apu, index)[NRX2]);
  }
  channel->on = channel_dac_is_on(apu, index);
}

// The length timer's clock is the 256 Hz signal gated by the enable bit and by the timer not having
// run out, so opening either gate while the signal is high clocks it once more. Documented, and
// measured by blargg's 03-trigger.
static void write_control(Dotclock *gb, int index, uint8_t old, uint8_t value) {
  Apu *apu = &gb->apu;
  Channel *channel = &apu->channels[index];
  bool clocks = value & NRX4_LENGTH_ENABLE && div_apu_just_clocked_length(apu);
  if (clocks && !(old & NRX4_LENGTH_ENABLE) && channel->length && !--channel->length &&
      !(value & NRX4_TRIGGER))
    channel_stop(apu, index);
  if (!(value & NRX4_TRIGGER)) return;
  if (!channel->length) channel->length = full_length(index) - clocks;
  trigger(gb, index);
}

static void switch_dac(Dotclock *gb, int channel, bool on) {
  Apu *apu = &gb->apu;
  if (!on && channel == APU_WAVE) wave_switch_dac_off(gb);
  if (!on) channel_stop(apu, channel);
  mixer_reroute(gb);
}

void channel_write(Dotclock *gb, int channel, int index, uint8_t value) {
  Apu *apu = &gb->apu;
  uint8_t *registers = channel_registers(apu, channel);
  uint8_t old = registers[index];
  bool dac_was_on = channel_dac_is_on(apu, channel);
  assert(apu_is_caught_up(gb));
  channel_run(gb, channel, apu->now);

  if (channel == APU_PULSE_1 && index == NRX0)
    sweep_write(gb, value);
  else if (registers + index == apu->registers + NR43)
    noise_write(apu, value);
  else
    registers[index] = value;

  if (index == NRX1) channel_load_length(apu, channel, value);
  if (index == NRX2 && channel != APU_WAVE)
    envelope_write(&apu->channels[channel].envelope, old, value, apu_quirks(gb));
  if (index >= NRX3 && channel <= APU_PULSE_2) pulse_period_changed(apu, channel);
  if (index == NRX4) write_control(gb, channel, old, value);
  if (channel_dac_is_on(apu, channel) != dac_was_on) switch_dac(gb, channel, !dac_was_on);
  mixer_update(apu, channel);
}
