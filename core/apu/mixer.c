// The DACs, NR51's panning and NR50's volume: all linear, so each channel's steps go to the
// synthesiser on their own, scaled by a gain for each plane.
//
// What is heard of a channel is its level: its digital output, in eighths. A channel that steps
// faster than any ear can follow gives the mean of several steps instead. A level depends only on
// the channel's state, so it is the same however the channel got there. This bounds a
// channel's cost; PCM12 and PCM34 still show every step.
//
//   Channel       When                                 Heard as
//   pulse, wave   the fundamental is above 21 kHz      a constant
//   wave          over 131,072 samples a second        means of 2 or 4 samples
//   noise         over 65,536 steps a second           means of 2, 4 or 8 steps
//   long noise    32,768 steps a second or more        steps with a 2-tap kernel (step.h)
//
// The DACs, NR51 and NR50 are a gain and an offset, so writes to them make steps too: that is how
// games play recordings. They are documented, as is the Advance's lack of DACs.
#include "apu/units.h"

enum { DAC_ZERO = 15 * LEVEL_UNIT / 2 };

void mixer_update(Apu *apu, int channel) {
  Voice *voice = &apu->channels[channel].voice;
  if (!voice->connected) return;
  int rise = channel_level(apu, channel) - voice->level;
  if (!rise) return;
  voice->level += rise;
  SynthPosition position = synth_position(&apu->synth, apu->channels[channel].at);
  if (channel == APU_NOISE && noise_is_white(apu))
    mixer_add_linear_step(&apu->synth, voice->gains, position, rise);
  else
    mixer_add_step(&apu->synth, voice->gains, position, rise);
}

static void route(Dotclock *gb, int channel) {
  Apu *apu = &gb->apu;
  Voice *voice = &apu->channels[channel].voice;
  unsigned volumes = apu->registers[NR50];
  bool is_heard = apu->synth.rate && !(apu->synth.muted >> channel & 1);
  unsigned outputs = is_heard ? apu->registers[NR51] >> channel : 0;
  bool digital = apu_quirks(gb)->digital_mixer;
  int slope = digital && channel == APU_WAVE ? 1 : -1;
  int left = outputs & 0x10 ? slope * (int)((volumes >> 4 & 7) + 1) : 0;
  int right = outputs & 0x01 ? slope * (int)((volumes & 7) + 1) : 0;

  if (!voice->connected && (left || right)) voice->level = channel_level(apu, channel);
  voice->connected = left || right;
  voice->gains[SYNTH_LEFT] = left;
  voice->gains[SYNTH_RIGHT_MINUS_LEFT] = right - left;
  // A channel whose DAC is off is stopped, so its level is 0 and it gives nothing.
  voice->zero = digital || channel_dac_is_on(apu, channel) ? DAC_ZERO : 0;
}

static int analog(const Apu *apu, int plane) {
  int total = 0;
  for (int channel = 0; channel < APU_CHANNELS; channel++) {
    const Voice *voice = &apu->channels[channel].voice;
    total += voice->gains[plane] * (voice->level - voice->zero);
  }
  return total;
}

void mixer_reroute(Dotclock *gb) {
  Apu *apu = &gb->apu;
  if (!apu->synth.rate) return;
  int before[SYNTH_PLANES] = {analog(apu, SYNTH_LEFT), analog(apu, SYNTH_RIGHT_MINUS_LEFT)};
  for (int channel = 0; channel < APU_CHANNELS; channel++) route(gb, channel);
  SynthPosition position = synth_position(&apu->synth, apu->now);
  for (int plane = 0; plane < SYNTH_PLANES; plane++) {
    int rise = analog(apu, plane) - before[plane];
    int part = rise > SYNTH_MAX_STEP || rise < -SYNTH_MAX_STEP ? rise / 2 : 0;
    if (part) synth_add_step(&apu->synth, plane, position, part);
    if (rise) synth_add_step(&apu->synth, plane, position, rise - part);
  }
}

void mixer_reset(Dotclock *gb) {
  for (int channel = 0; channel < APU_CHANNELS; channel++) {
    gb->apu.channels[channel].voice = (Voice){0};
    route(gb, channel);
  }
}
