// The APU in a state. Every channel is run up to the present first, so no time is stored.
#include "apu/units.h"

static void serialize_channel(Channel *channel, int index, StateStream *stream) {
  serialize_bool(stream, &channel->on);
  serialize_u16(stream, &channel->length, index == APU_WAVE ? 256 : 64);
  if (index == APU_WAVE) return;
  serialize_bool(stream, &channel->trigger.requested);
  serialize_u8(stream, &channel->trigger.age, RESTART_AGES - 1);
  serialize_u8(stream, &channel->envelope.volume, 15);
  serialize_u8(stream, &channel->envelope.timer, 7);
  serialize_bool(stream, &channel->envelope.due);
  serialize_bool(stream, &channel->envelope.stepping);
  serialize_bool(stream, &channel->envelope.stopped);
}

static void serialize_pulse(Pulse *pulse, StateStream *stream) {
  serialize_u16(stream, &pulse->timer, PERIOD_LIMIT);
  serialize_u8(stream, &pulse->step, 7);
  serialize_bool(stream, &pulse->high);
  serialize_bool(stream, &pulse->counting);
  serialize_u8(stream, &pulse->reloading, 2);
}

static void serialize_sweep(Sweep *sweep, StateStream *stream) {
  serialize_u8(stream, &sweep->timer, 7);
  serialize_u8(stream, &sweep->firing, 3);
  serialize_u8(stream, &sweep->shifts, 7);
  serialize_bool(stream, &sweep->starting);
  serialize_u16(stream, &sweep->shifter, PERIOD_LIMIT - 1);
  serialize_u16(stream, &sweep->period, PERIOD_LIMIT - 1);
  serialize_u16(stream, &sweep->addend, PERIOD_LIMIT - 1);
}

static void serialize_wave(Wave *wave, StateStream *stream) {
  serialize_u16(stream, &wave->timer, PERIOD_LIMIT);
  serialize_u8(stream, &wave->starting, 3);
  serialize_u8(stream, &wave->index, 2 * WAVE_RAM_SIZE - 1);
  serialize_u8(stream, &wave->buffer, 0xFF);
  serialize_bool(stream, &wave->fetching);
}

static void serialize_noise(Noise *noise, StateStream *stream) {
  serialize_u8(stream, &noise->divider, 7);
  serialize_bool(stream, &noise->carry);
  serialize_bool(stream, &noise->counting);
  serialize_u16(stream, &noise->counter, 0x3FFF);
  serialize_u16(stream, &noise->lfsr, 0x7FFF);
}

// A timer that counts is never 0, and only a channel that is on counts.
static bool is_consistent(const Apu *apu) {
  for (int index = APU_PULSE_1; index <= APU_PULSE_2; index++) {
    const Pulse *pulse = &apu->pulses[index];
    const Channel *channel = &apu->channels[index];
    if ((pulse->counting || channel->trigger.age) && !pulse->timer) return false;
    if (pulse->counting && !channel->on) return false;
  }
  if (apu->channels[APU_WAVE].on && !apu->wave.starting && !apu->wave.timer) return false;
  return apu->channels[APU_NOISE].on || !apu->noise.counting;
}

void apu_serialize(Dotclock *gb, StateStream *stream) {
  Apu *apu = &gb->apu;
  // While loading, the machine's time is already the state's: only the APU's own is still ours.
  if (!stream_is_loading(stream)) apu_catch_up(gb);
  apu_flush(gb);
  noise_lfsr(apu);

  serialize_bytes(stream, apu->registers, APU_REGISTERS);
  serialize_bytes(stream, apu->wave_ram, WAVE_RAM_SIZE);
  serialize_u8(stream, &apu->phase, 3);
  serialize_u8(stream, &apu->div.count, 7);
  serialize_bool(stream, &apu->div.input);
  for (int index = 0; index < APU_CHANNELS; index++)
    serialize_channel(&apu->channels[index], index, stream);
  serialize_pulse(&apu->pulses[APU_PULSE_1], stream);
  serialize_pulse(&apu->pulses[APU_PULSE_2], stream);
  serialize_sweep(&apu->sweep, stream);
  serialize_wave(&apu->wave, stream);
  serialize_noise(&apu->noise, stream);
  serialize_bool(stream, &apu->div.lagging);
  stream_require(stream, is_consistent(apu) && !(apu->registers[NR52] & ~NR52_POWER));
  if (stream_has_loaded(stream)) apu_resume(gb);
}

void apu_serialize_output(Dotclock *gb, StateStream *stream) {
  synth_serialize(&gb->apu.synth, stream);
}
