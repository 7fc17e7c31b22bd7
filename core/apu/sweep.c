// Channel 1's period sweep. A shift register takes the period and shifts it right once a
// microsecond; when it is done, it and the period are latched as the inputs of an adder. The next
// time the pace timer runs out, the sum becomes the period. The adder's carry is wired straight to
// the channel's off switch, so an overflow stops the channel a whole sweep early.
//
// The arithmetic and the early overflow are documented. The circuit is inferred from their timing,
// as docboy's ch1_period_sweep_* tests measure it; below, their names leave out that prefix.
#include "apu/units.h"

enum { STEP = 0x07, DECREASE = 0x08, PACE = 0x70, PERIOD_MASK = PERIOD_LIMIT - 1 };

// Values of Sweep.firing: what happens on each clock after the pace timer runs out.
enum { FIRED = 1, WRITE_BACK, LOAD, LATCH_UNSHIFTED };

static uint8_t pace(const Apu *apu) { return (apu->registers[NR10] & PACE) >> 4; }
static uint8_t step(const Apu *apu) { return apu->registers[NR10] & STEP; }
static bool decreases(const Apu *apu) { return apu->registers[NR10] & DECREASE; }

// To subtract, the addend is latched inverted and the adder is given a carry in.
static unsigned sum(const Apu *apu) {
  return apu->sweep.period + apu->sweep.addend + decreases(apu);
}

// When the adder's inputs change, a carry left from the old ones still ripples to the top if every
// bit passes it on, as in a sum of 7FF. Measured on `dmg` by step6_period93 and step7_period247.
static void check_overflow(Apu *apu, bool stale_carry) {
  if (!decreases(apu) && sum(apu) + stale_carry >= PERIOD_LIMIT) channel_stop(apu, APU_PULSE_1);
}

// A restart holds the adder's inputs at 0. Measured by disable_on_double_trigger.
static void latch(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  if (trigger_is_restarting(&apu->channels[APU_PULSE_1].trigger)) return;
  bool stale_carry = apu_quirks(gb)->slow_sweep_adder && sweep->period & sweep->addend;
  sweep->period = (uint16_t)channel_period(apu, APU_PULSE_1);
  sweep->addend = decreases(apu) ? sweep->shifter ^ PERIOD_MASK : sweep->shifter;
  check_overflow(apu, stale_carry);
}

static void load(Apu *apu) {
  apu->sweep.shifter = (uint16_t)channel_period(apu, APU_PULSE_1);
  apu->sweep.shifts = step(apu);
}

// A step of 0 gates the shifter's clock, but cannot hold back the last shift. The first is measured
// by change_step_7_to_0_during_recalc, and the second is inferred.
static bool is_shifting(const Apu *apu) {
  return apu->sweep.shifts == 1 || (apu->sweep.shifts && step(apu));
}

static void clock_shifter(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  if (!is_shifting(apu)) return;
  sweep->shifter >>= 1;
  if (!--sweep->shifts) latch(gb);
}

static void write_back(Apu *apu) {
  unsigned period = sum(apu);
  if (!step(apu) || (!decreases(apu) && period >= PERIOD_LIMIT)) return;
  uint8_t *registers = channel_registers(apu, APU_PULSE_1);
  registers[NRX3] = (uint8_t)period;
  registers[NRX4] = (uint8_t)((registers[NRX4] & ~7U) | (period & PERIOD_MASK) >> 8);
  pulse_period_changed(apu, APU_PULSE_1);
}

static void continue_firing(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  // Fitted: on revision E only (SameSuite's channel_1_sweep_restart_2).
  bool blocked = apu->channels[APU_PULSE_1].trigger.age && apu_quirks(gb)->restart_blocks_step_0;
  switch (++sweep->firing) {
  case WRITE_BACK:
    sweep->timer = pace(apu);
    write_back(apu);
    break;
  case LOAD: load(apu); break;
  default:
    sweep->firing = 0;
    if (!step(apu) && !blocked) latch(gb);
  }
}

void sweep_tick(Dotclock *gb, bool odd) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  uint8_t restart_age = apu->channels[APU_PULSE_1].trigger.age;
  if (restart_age == RESTART_BEGINS) {
    sweep->timer = pace(apu);
    sweep->period = sweep->addend = 0;
  }

  if (restart_age == RESTART_ENDS) {
    // A shifter that is running needs no time to start. Measured by disable_on_double_trigger.
    sweep->starting = !sweep->shifts;
    load(apu);
  } else if (odd && sweep->starting) {
    sweep->starting = false;
  } else if (odd) {
    clock_shifter(gb);
  }
  if (sweep->firing) continue_firing(gb);
}

bool sweep_is_idle(const Apu *apu) {
  const Sweep *sweep = &apu->sweep;
  return !(sweep->firing || sweep->starting || is_shifting(apu));
}

void sweep_count(Dotclock *gb) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  const Trigger *trigger = &apu->channels[APU_PULSE_1].trigger;
  if (pace(apu) || sweep->firing || !trigger_is_idle(trigger))
    channel_run(gb, APU_PULSE_1, apu->now);
  // A restart holds the pace timer. Measured by change_period_nr14_during_recalc.
  // Fitted: not in its first clock, if the shifter is still running from a trigger just before
  // (change_period_nr14_during_recalc_double_trigger_delay2_delay12240).
  bool holds_late = trigger->age == RESTART_BEGINS && is_shifting(apu);
  if (trigger_is_restarting(trigger) && !holds_late) return;
  sweep->timer = (sweep->timer - 1) & 7;
  if (!sweep->timer && pace(apu)) sweep->firing = FIRED;
}

// That leaving decrease mode can stop the channel is documented. That a monochrome NR10 is FF for a
// moment is inferred from change_step_6_to_5_period32 and change_pace_1_to_0_during_recalc.
void sweep_write(Dotclock *gb, uint8_t value) {
  Apu *apu = &gb->apu;
  Sweep *sweep = &apu->sweep;
  bool through_ff = apu_quirks(gb)->nr10_passes_through_ff;
  bool stale_carry = decreases(apu) || through_ff;
  bool was_gated = !step(apu);
  assert(channel_is_caught_up(apu, APU_PULSE_1));
  apu->registers[NR10] = value;
  // Opening the shifter's gate while its clock is high makes an edge; FF opens it a clock early.
  // Measured by change_step_7_to_0_during_recalc_then_7.
  if (was_gated && (through_ff || clock_phase(apu, apu->now) & 1)) clock_shifter(gb);
  // The write-back is still under way. Measured by change_step_during_recalc_0_to_6.
  if (sweep->firing == WRITE_BACK) {
    sweep->timer = pace(apu);
    if (was_gated) write_back(apu);
  }
  // A timer that ran out under a pace of 0 fires now. Measured by change_pace_0_to_2.
  if (!sweep->timer && pace(apu) && !sweep->firing) sweep->firing = FIRED;
  check_overflow(apu, stale_carry);
}
