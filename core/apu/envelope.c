// The volume envelope of channels 1, 2 and 4. Its pace and its stop at either end are documented.
// A write to NRx2 while the channel plays can also move the volume: "zombie mode".
#include "apu/units.h"

enum { PACE = 0x07, INCREASE = 0x08, MAX_VOLUME = 15 };

void envelope_trigger(Envelope *envelope, uint8_t nrx2) {
  *envelope = (Envelope){.volume = nrx2 >> 4, .timer = nrx2 & PACE};
}

void envelope_count(Envelope *envelope) { envelope->timer = (envelope->timer - 1) & PACE; }

void envelope_latch(Envelope *envelope, uint8_t nrx2) {
  if (!(nrx2 & PACE)) return;
  envelope->timer = nrx2 & PACE;
  if (envelope->volume == (nrx2 & INCREASE ? MAX_VOLUME : 0)) envelope->stopped = true;
  envelope->due = true;
}

void envelope_step(Envelope *envelope, uint8_t nrx2) {
  envelope->stepping = false;
  if (envelope->stopped) return;
  envelope->volume = (envelope->volume + (nrx2 & INCREASE ? 1 : -1)) & MAX_VOLUME;
}

// Zombie mode up to revision C, as blargg measured it on the CGB-02 and CGB-04. Documented (Pan
// Docs, "Obscure Behavior"). Monochrome units vary, and are given the same rule.
static unsigned early_zombie_volume(const Envelope *envelope, uint8_t old, uint8_t value) {
  unsigned volume = envelope->volume;
  if (!(old & PACE) && !envelope->stopped)
    volume += 1;
  else if (!(old & INCREASE))
    volume += 2;
  return (old ^ value) & INCREASE ? 16 - volume : volume;
}

// Zombie mode from revision D on. Measured by docboy's ch1_write_nr12 and SameSuite's
// channel_1_nrx2_glitch. The cause is inferred: the volume is a ripple counter. Changing its
// direction inverts it and makes it count once, and a pace of 0 holds its clock high, so that the
// write can make an edge.
static unsigned late_zombie_volume(const Envelope *envelope, uint8_t old, uint8_t value) {
  unsigned volume = envelope->volume;
  int direction = value & INCREASE ? 1 : -1;
  if ((old ^ value) & INCREASE) volume = ~volume - direction;
  if (!(old & PACE) && (value & (PACE | INCREASE)) && !envelope->stopped) volume += direction;
  return volume;
}

void envelope_write(Envelope *envelope, uint8_t old, uint8_t value, const ApuQuirks *quirks) {
  unsigned volume = quirks->early_zombie_mode ? early_zombie_volume(envelope, old, value)
                                              : late_zombie_volume(envelope, old, value);
  envelope->volume = volume & MAX_VOLUME;
  // Inferred: a timer that is being reloaded takes the new pace.
  if (envelope->due) envelope->timer = value & PACE;
  // A pace of 0 calls off a step that is due. Measured by Gambatte's ch2_init_env_counter_timing.
  if (!(value & PACE)) envelope->due = false;
}
