#include "debug/views/sound.h"

#include "apu/units.h"

// The formulas are those of Pan Docs, "Audio Registers".
static uint32_t millihertz(Apu *apu, int channel) {
  if (channel != APU_NOISE) {
    uint32_t steps = channel == APU_WAVE ? 65536 : 131072;
    return steps * 1000 / (PERIOD_LIMIT - channel_period(apu, channel));
  }
  unsigned divider = apu->registers[NR43] & 7, shift = apu->registers[NR43] >> 4;
  return (divider ? 262144000 / divider : 524288000) >> shift;
}

ChannelView sound_channel(Dotclock *gb, int channel) {
  static const uint8_t WAVE_VOLUMES[] = {0, 15, 7, 3};
  Apu *apu = &gb->apu;
  apu_catch_up(gb);
  channels_run(gb, apu->now);
  const Channel *state = &apu->channels[channel];
  unsigned outputs = apu->registers[NR51] >> channel;
  uint8_t volume =
      channel == APU_WAVE ? WAVE_VOLUMES[apu->registers[NR32] >> 5 & 3] : state->envelope.volume;
  bool is_timed = channel_registers(apu, channel)[NRX4] & NRX4_LENGTH_ENABLE;
  return (ChannelView){state->on,
                       outputs & 0x10,
                       outputs & 0x01,
                       state->on ? volume : 0,
                       millihertz(apu, channel),
                       is_timed ? state->length : -1};
}

void sound_mute(Dotclock *gb, uint8_t channels) {
  apu_catch_up(gb);
  channels_run(gb, gb->apu.now);
  gb->apu.synth.muted = channels;
  mixer_reroute(gb);
}
