// Channel 4. A 3-bit divider on the 512 KiHz clock feeds a 14-bit counter, and one bit of that
// clocks the LFSR. A trigger reloads the divider and clears the LFSR, but not the counter
// (measured by docboy's ch4_retrigger).
// The LFSR and its rates are documented. The divider and the counter are inferred from the times
// that SameSuite's channel_4_delay and channel_4_freq_change and docboy's ch4 tests measure; that
// there is such a counter is LIJI32's finding, in SameBoy.
#include "apu/units.h"

enum { DIVIDER = 0x07, SHORT = 0x08, COUNTER_BITS = 14, COUNTER_MASK = (1 << COUNTER_BITS) - 1 };
enum { LFSR_BITS = 15, SHORT_BITS = 7, LONG_LFSR_PERIOD = (1 << LFSR_BITS) - 1 };
enum {
  GROUP_CLOCKS = 32, // steps closer than this (65,536 a second) are heard in groups, as their mean
  WHITE_CLOCKS = 64, // steps no further apart than this make white noise across all that is heard
};

static unsigned divider(const Apu *apu) { return apu->registers[NR43] & DIVIDER; }
static unsigned shift(const Apu *apu) { return apu->registers[NR43] >> 4; }
static bool is_short(const Apu *apu) { return apu->registers[NR43] & SHORT; }

// With a divider of 0 the carry never falls, and passes every pulse of the 1 MiHz clock.
static unsigned clocks_per_count(const Apu *apu) { return divider(apu) ? 4 * divider(apu) : 2; }
static unsigned clocks_per_step(const Apu *apu) {
  return clocks_per_count(apu) << (shift(apu) + 1);
}

// The feedback of up to 14 steps depends only on bits that are already there.
static inline unsigned step_long(unsigned lfsr, unsigned steps) {
  unsigned feedback = ~(lfsr ^ lfsr >> 1) & ((1U << steps) - 1);
  return lfsr >> steps | feedback << (LFSR_BITS - steps);
}

// Likewise for up to 6 in short mode, where the feedback also enters at bit 6.
static inline unsigned step_short(unsigned lfsr, unsigned steps) {
  enum { LOW = (1 << SHORT_BITS) - 1 };
  unsigned feedback = ~(lfsr ^ lfsr >> 1) & ((1U << steps) - 1);
  unsigned low = (lfsr & LOW) >> steps | feedback << (SHORT_BITS - steps);
  return (step_long(lfsr, steps) & ~(unsigned)LOW) | low;
}

static unsigned step_lfsr(unsigned lfsr, unsigned steps, bool short_mode) {
  unsigned most = short_mode ? SHORT_BITS - 1 : LFSR_BITS - 1;
  while (steps) {
    unsigned now = steps < most ? steps : most;
    lfsr = short_mode ? step_short(lfsr, now) : step_long(lfsr, now);
    steps -= now;
  }
  return lfsr;
}

void noise_init(Apu *apu) {
  unsigned lfsr = 0;
  for (unsigned place = 0; place < SHORT_LFSR_PERIOD; place++, lfsr = step_short(lfsr, 1))
    apu->short_lfsr_places[lfsr & SHORT_LFSR_PERIOD] = (uint8_t)place;
}

// Steps that are not heard are applied only when the LFSR is read, as the next trigger mostly
// clears it first. Whole cycles are dropped, but enough steps are kept to refill the bits above a
// short LFSR.
static void defer_steps(Apu *apu, unsigned steps) {
  unsigned cycle = is_short(apu) ? SHORT_LFSR_PERIOD : LONG_LFSR_PERIOD;
  unsigned deferred = apu->noise.deferred + steps;
  apu->noise.deferred =
      deferred < cycle + LFSR_BITS ? deferred : (deferred - LFSR_BITS) % cycle + LFSR_BITS;
}

unsigned noise_lfsr(Apu *apu) {
  Noise *noise = &apu->noise;
  noise->lfsr = (uint16_t)step_lfsr(noise->lfsr, noise->deferred, is_short(apu));
  noise->deferred = 0;
  return noise->lfsr;
}

// How often the LFSR's clock rises while the counter goes from 0 to `counter`.
static unsigned steps_by(const Apu *apu, unsigned counter) {
  return shift(apu) < COUNTER_BITS ? (counter + (1U << shift(apu))) >> (shift(apu) + 1) : 0;
}

static void count(Apu *apu, unsigned counts) {
  Noise *noise = &apu->noise;
  defer_steps(apu, steps_by(apu, noise->counter + counts) - steps_by(apu, noise->counter));
  noise->counter = (noise->counter + counts) & COUNTER_MASK;
}

static unsigned group_size(const Apu *apu) {
  unsigned size = 1;
  while (size * clocks_per_step(apu) < GROUP_CLOCKS) size *= 2;
  return size;
}

// Steps from now to the first of the next group. A short LFSR is grouped by its place in its own
// cycle, so that its pitch stays pure.
static unsigned steps_to_group(const Apu *apu, unsigned lfsr, unsigned size) {
  if (!is_short(apu)) return size - (steps_by(apu, apu->noise.counter) & (size - 1));
  unsigned place = apu->short_lfsr_places[lfsr & SHORT_LFSR_PERIOD];
  unsigned steps = size - (place & (size - 1));
  return steps < SHORT_LFSR_PERIOD - place ? steps : SHORT_LFSR_PERIOD - place;
}

// The outputs from this step on, from bit 0: at least eight.
static inline unsigned coming_bits(unsigned lfsr, bool short_mode) {
  return short_mode ? (lfsr & 1) | step_short(lfsr, 1) << 1 : lfsr;
}

// A level must follow from the LFSR's present state, which no longer has the earlier outputs of its
// own group. So each group is heard as the mean of the next, whose outputs it does have.
int noise_level(Apu *apu) {
  int volume = apu->channels[APU_NOISE].envelope.volume;
  if (!volume) return 0;
  unsigned lfsr = noise_lfsr(apu);
  unsigned size = group_size(apu);
  lfsr = step_lfsr(lfsr, size > 1 ? steps_to_group(apu, lfsr, size) : 0, is_short(apu));
  unsigned bits = coming_bits(lfsr, is_short(apu)) & ((1U << size) - 1);
  return volume * (int)(LEVEL_UNIT / size) * __builtin_popcount(bits);
}

bool noise_is_white(const Apu *apu) {
  return !is_short(apu) && clocks_per_step(apu) <= WHITE_CLOCKS;
}

static void clock_divider(Noise *noise) {
  if (!noise->carry) noise->divider = (noise->divider - 1) & DIVIDER;
}

static void tick(Apu *apu) {
  Channel *channel = &apu->channels[APU_NOISE];
  Noise *noise = &apu->noise;
  unsigned phase = clock_phase(apu, ++channel->at);
  trigger_tick(&channel->trigger, phase & 1);
  uint8_t age = channel->trigger.age;
  bool changed =
      age == RESTART_BEGINS || (noise->carry && !(phase & 1)) || channel->envelope.stepping;
  if (channel->envelope.stepping)
    envelope_step(&channel->envelope, channel_registers(apu, APU_NOISE)[NRX2]);

  if (age == RESTART_BEGINS) channel->on = channel_dac_is_on(apu, APU_NOISE);
  if (age && age <= RESTART_ENDS) {
    noise->divider = (uint8_t)divider(apu);
    noise->carry = false;
    noise->lfsr = 0;
    noise->deferred = 0;
  } else if (phase & 1) {
    bool starts = age == RESTART_SETTLES && channel->on && !noise->counting;
    noise->counting |= starts;
    noise->carry = noise->counting && !noise->divider;
    if (noise->carry) noise->divider = (uint8_t)divider(apu);
    // The gate opens while the divider's clock is high, which makes an edge. Measured by docboy's
    // ch4_width1_shift0_divider*_nops*.
    if (starts && phase == 1) clock_divider(noise);
  } else if (noise->counting) {
    if (noise->carry) count(apu, 1);
    if (phase == 0) clock_divider(noise);
  }
  if (changed) mixer_update(apu, APU_NOISE);
}

// The inner loop of emit_steps, inlined once for each width and kind of step.
static inline __attribute__((always_inline)) void
emit_groups(Apu *apu, SynthPosition first, unsigned steps, bool short_mode, bool white) {
  Voice *voice = &apu->channels[APU_NOISE].voice;
  const int gains[SYNTH_PLANES] = {voice->gains[0], voice->gains[1]};
  unsigned size = group_size(apu);
  int weight = apu->channels[APU_NOISE].envelope.volume * (int)(LEVEL_UNIT / size);
  SynthPosition stride = apu->synth.stride * clocks_per_step(apu);
  SynthPosition position = first - stride;
  int level = voice->level;
  unsigned lfsr = noise_lfsr(apu);
  unsigned gap = steps_to_group(apu, lfsr, size);
  unsigned next = step_lfsr(lfsr, gap, short_mode);
  while (gap <= steps) {
    steps -= gap;
    position += stride * gap;
    lfsr = next;
    gap = short_mode ? steps_to_group(apu, lfsr, size) : size;
    next = short_mode ? step_lfsr(lfsr, gap, true) : step_long(lfsr, gap);
    unsigned bits = coming_bits(size > 1 ? next : lfsr, short_mode) & ((1U << size) - 1);
    int rise = weight * __builtin_popcount(bits) - level;
    if (white)
      mixer_add_linear_step(&apu->synth, gains, position, rise);
    else if (rise)
      mixer_add_step(&apu->synth, gains, position, rise);
    level += rise;
  }
  voice->level = level;
  apu->noise.lfsr = (uint16_t)lfsr;
  apu->noise.deferred = steps;
}

// Takes `steps` steps of the LFSR, of which the first is at `first`, and emits them.
static void emit_steps(Apu *apu, ApuClock first, unsigned steps) {
  SynthPosition position = synth_position(&apu->synth, first);
  if (noise_is_white(apu))
    emit_groups(apu, position, steps, false, true);
  else
    emit_groups(apu, position, steps, is_short(apu), false);
}

// Clocks the counter `counts` times at its regular pace, starting at `first`.
static void count_steadily(Apu *apu, ApuClock first, unsigned counts) {
  const Channel *channel = &apu->channels[APU_NOISE];
  Noise *noise = &apu->noise;
  unsigned steps = steps_by(apu, noise->counter + counts) - steps_by(apu, noise->counter);
  if (!steps || !channel->voice.connected || !channel->envelope.volume) {
    count(apu, counts);
    return;
  }
  unsigned half = 1U << shift(apu);
  unsigned counts_before_step = (half - 1 - noise->counter) & (2 * half - 1);
  emit_steps(apu, first + (ApuClock)counts_before_step * clocks_per_count(apu), steps);
  noise->counter = (noise->counter + counts) & COUNTER_MASK;
}

// Whole periods of the 512 KiHz clock, each from just before the divider's edge.
static void run_steadily(Apu *apu, unsigned periods) {
  Noise *noise = &apu->noise;
  ApuClock from = apu->channels[APU_NOISE].at;
  apu->channels[APU_NOISE].at += 4 * (ApuClock)periods;
  if (noise->carry) {
    count_steadily(apu, from + 1, 2 * periods);
  } else if (periods < noise->divider) {
    noise->divider -= periods;
  } else {
    unsigned rest = periods - noise->divider;
    count_steadily(apu, from + 4 * (ApuClock)noise->divider - 1, 1 + rest / divider(apu));
    noise->divider = (uint8_t)(divider(apu) - rest % divider(apu));
  }
}

// False for a few clocks after NR43 changes between a divider of 0 and any other.
static bool divider_is_steady(const Apu *apu) {
  const Noise *noise = &apu->noise;
  return divider(apu) ? !noise->carry && noise->divider : noise->carry && !noise->divider;
}

void noise_run(Dotclock *gb, ApuClock until) {
  Apu *apu = &gb->apu;
  Channel *channel = &apu->channels[APU_NOISE];
  while (channel->at < until) {
    bool steady = !gb->reference && channel_is_settled(channel);
    unsigned periods = (unsigned)(until - channel->at) / 4;
    if (steady && !apu->noise.counting)
      channel->at = until;
    else if (steady && periods && clock_phase(apu, channel->at) == 3 && divider_is_steady(apu))
      run_steadily(apu, periods);
    else
      tick(apu);
  }
}

// A divider that is being reloaded takes the new value, and choosing a bit of the counter that is
// high clocks the LFSR. Measured by docboy's ch4_change_divider and ch4_change_shift.
void noise_write(Apu *apu, uint8_t value) {
  Noise *noise = &apu->noise;
  assert(channel_is_caught_up(apu, APU_NOISE));
  if ((apu->registers[NR43] ^ value) & SHORT) noise_lfsr(apu);
  bool was_high = noise->counter >> shift(apu) & 1;
  apu->registers[NR43] = value;
  if (noise->carry) noise->divider = (uint8_t)divider(apu);
  if (!was_high && noise->counter >> shift(apu) & 1) defer_steps(apu, 1);
}
