// Channel 3: a timer on the 2 MiHz clock steps through 32 samples, fetching a byte for each.
// Documented. The delay after a trigger is measured by SameSuite's channel_3_delay.
#include "apu/units.h"

enum { SAMPLES = 2 * WAVE_RAM_SIZE, START_CLOCKS = 3, MUTED_SHIFT = 4 };

static uint16_t full_timer(Apu *apu) {
  return (uint16_t)(PERIOD_LIMIT - channel_period(apu, APU_WAVE));
}

static unsigned volume_shift(const Apu *apu) {
  unsigned code = apu->registers[NR32] >> 5 & 3;
  return code ? code - 1 : MUTED_SHIFT;
}

static unsigned nibble(uint8_t byte, unsigned index) { return index & 1 ? byte & 15U : byte >> 4; }

unsigned wave_output(const Apu *apu) {
  return nibble(apu->wave.buffer, apu->wave.index) >> volume_shift(apu);
}

// How many samples are heard as one: enough to keep below 131,072 steps a second, and all of them
// when even the fundamental is above 21 kHz.
static unsigned group_size(unsigned timer) {
  return timer >= 16 ? 1 : timer >= 8 ? 2 : timer >= 4 ? 4 : SAMPLES;
}

static int group_level(const Apu *apu, unsigned first, unsigned size) {
  unsigned shift = volume_shift(apu);
  unsigned total = 0;
  for (unsigned index = first; index < first + size; index++)
    total += nibble(apu->wave_ram[index / 2], index) >> shift;
  return (int)(total * LEVEL_UNIT >> __builtin_ctz(size));
}

int wave_level(Apu *apu) {
  unsigned size = group_size(full_timer(apu));
  if (size == 1) return (int)wave_output(apu) * LEVEL_UNIT;
  return group_level(apu, apu->wave.index & ~(size - 1), size);
}

static void take_steps(Apu *apu, unsigned steps) {
  Wave *wave = &apu->wave;
  wave->index = (wave->index + steps) % SAMPLES;
  wave->buffer = apu->wave_ram[wave->index / 2];
}

static void tick(Apu *apu) {
  Wave *wave = &apu->wave;
  apu->channels[APU_WAVE].at++;
  wave->fetching = false;
  if (wave->starting) {
    if (!--wave->starting) wave->timer = full_timer(apu);
  } else if (apu->channels[APU_WAVE].on && !--wave->timer) {
    take_steps(apu, 1);
    wave->timer = full_timer(apu);
    wave->fetching = true;
    mixer_update(apu, APU_WAVE);
  }
}

// Emits the next `steps` steps, of which the first is at `first`.
static void emit_steps(Apu *apu, ApuClock first, unsigned steps) {
  Voice *voice = &apu->channels[APU_WAVE].voice;
  unsigned size = group_size(full_timer(apu));
  if (!voice->connected || size == SAMPLES || volume_shift(apu) == MUTED_SHIFT) return;

  SynthPosition start = synth_position(&apu->synth, first);
  SynthPosition stride = apu->synth.stride * full_timer(apu);
  unsigned next = apu->wave.index + 1U;
  int level = voice->level;
  for (unsigned step = -next & (size - 1); step < steps; step += size) {
    int rise = group_level(apu, (next + step) % SAMPLES, size) - level;
    if (rise) mixer_add_step(&apu->synth, voice->gains, start + step * stride, rise);
    level += rise;
  }
  voice->level = level;
}

static void run_steadily(Apu *apu, ApuClock until) {
  Wave *wave = &apu->wave;
  Channel *channel = &apu->channels[APU_WAVE];
  ApuClock from = channel->at;
  unsigned clocks = (unsigned)(until - from);
  channel->at = until;
  wave->fetching = false;
  if (!channel->on) return;
  if (clocks < wave->timer) {
    wave->timer -= clocks;
    return;
  }
  unsigned full = full_timer(apu);
  unsigned steps = 1 + (clocks - wave->timer) / full;
  unsigned since_step = (clocks - wave->timer) % full;
  emit_steps(apu, from + wave->timer, steps);
  take_steps(apu, steps);
  wave->timer = (uint16_t)(full - since_step);
  wave->fetching = !since_step;
}

void wave_run(Dotclock *gb, ApuClock until) {
  Apu *apu = &gb->apu;
  while (apu->channels[APU_WAVE].at < until) {
    if (gb->reference || apu->wave.starting)
      tick(apu);
    else
      run_steadily(apu, until);
  }
}

// A fetch that is due on the next clock can no longer be called off.
static bool is_about_to_fetch(const Apu *apu) {
  return apu->channels[APU_WAVE].on && !apu->wave.starting && apu->wave.timer == 1;
}

// A trigger during a fetch damages the start of a monochrome wave RAM. A fetch from bytes 0-3
// copies that byte to byte 0; a later one copies its aligned group of four to bytes 0-3. Found by
// blargg, documented (Pan Docs, "Obscure Behavior"), and measured by his "10-wave trigger while
// on".
static void corrupt_ram(Apu *apu) {
  unsigned fetched = (apu->wave.index + 1U) % SAMPLES / 2;
  unsigned copied = fetched < 4 ? 1 : 4;
  const uint8_t *source = &apu->wave_ram[fetched / copied * copied];
  for (unsigned i = 0; i < copied; i++) apu->wave_ram[i] = source[i];
}

// A fetch that is due goes ahead, from the new position. Measured by docboy's ch3_retrigger_period,
// in double speed, and known from LIJI32's SameBoy.
void wave_trigger(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Wave *wave = &apu->wave;
  if (is_about_to_fetch(apu)) {
    if (apu_quirks(gb)->trigger_corrupts_wave_ram) corrupt_ram(apu);
    wave->buffer = apu->wave_ram[0];
  }
  wave->index = 0;
  wave->starting = START_CLOCKS;
}

// The RAM's address lines go back to the CPU, which by then is fetching its next opcode. That is
// LIJI32's finding, in SameBoy. Measured by docboy's ch3_disable_channel_while_sampling.
void wave_switch_dac_off(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Wave *wave = &apu->wave;
  if (is_about_to_fetch(apu)) wave->buffer = apu->wave_ram[gb->cpu.pc % WAVE_RAM_SIZE];
}

// Documented, and measured by blargg's "09-wave read while on" and "12-wave write while on".
uint8_t *wave_ram_byte(Dotclock *gb, unsigned offset) {
  Apu *apu = &gb->apu;
  Wave *wave = &apu->wave;
  assert(channel_is_caught_up(apu, APU_WAVE));
  if (!apu->channels[APU_WAVE].on) return &apu->wave_ram[offset];
  WaveRamAccess access = apu_quirks(gb)->wave_ram_access;
  bool reachable =
      access == WAVE_RAM_FOLLOWS || (access == WAVE_RAM_WHILE_FETCHING && wave->fetching);
  return reachable ? &apu->wave_ram[wave->index / 2] : NULL;
}
