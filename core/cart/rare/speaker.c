#include "cart/rare/speaker.h"

#include "apu/step.h"

// Time is counted in slots of half a period at 4,096 Hz, from the tone's start.
enum { SLOT_CLOCKS = 256, BEEP_SLOTS = 1024, TONE_SLOTS = 8 * BEEP_SLOTS };
enum { TICKS_PER_CLOCK = 4, TONE_TICKS = TONE_SLOTS * SLOT_CLOCKS * TICKS_PER_CLOCK };
enum { LOUDNESS = 480 }; // half that of a channel at full volume

void speaker_play(Dotclock *gb, unsigned tone) {
  Speaker *speaker = &gb->cart.speaker;
  if (speaker->tone && gb->now < speaker->began_at + TONE_TICKS) return;
  *speaker = (Speaker){.tone = (uint8_t)(tone + 1), .began_at = gb->now};
}

// Each beep is followed by a rest as long, so a tone has fallen silent well before the next begins.
static int level_in(int64_t slot, unsigned beeps) {
  if (slot <= 0 || slot / BEEP_SLOTS % 2 || slot / BEEP_SLOTS / 2 >= beeps) return 0;
  return (int)(slot >> beeps % 2 & 1) * LOUDNESS;
}

// The level depends on the time alone, so it does not matter where the flushes fall.
void speaker_add_sound(Dotclock *gb) {
  Synth *synth = &gb->apu.synth;
  const Speaker *speaker = &gb->cart.speaker;
  if (!synth->rate) return;
  ApuClock began = speaker->began_at / TICKS_PER_CLOCK;
  int64_t slot = synth->flushed < began ? 0 : (synth->flushed - began) / SLOT_CLOCKS + 1;
  for (; slot < TONE_SLOTS && began + slot * SLOT_CLOCKS <= gb->apu.now; slot++) {
    int rise = level_in(slot, speaker->tone) - level_in(slot - 1, speaker->tone);
    SynthPosition position = synth_position(synth, began + slot * SLOT_CLOCKS);
    if (rise) synth_add_step(synth, SYNTH_LEFT, position, rise);
  }
}

void speaker_serialize(Cart *cart, StateStream *stream) {
  serialize_u8(stream, &cart->speaker.tone, SPEAKER_TONES);
  serialize_i64(stream, &cart->speaker.began_at, 0, LATEST_TIME);
}
