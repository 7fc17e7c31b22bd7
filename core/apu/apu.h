// The audio processing unit: FF10-FF3F, FF76 and FF77. It raises no interrupt, so it needs no
// event: it catches up when it is accessed and when sound is taken.
//
// All of it runs on a 2 MiHz clock, whose halving and quartering start when NR52 switches it on.
// An access sees every edge up to and including its own time. Each channel has a `tick`, which is
// one edge and defines it, and a way to cross many edges at once while nothing is in flight.
#pragma once

#include "apu/synth.h"
#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

enum { APU_PULSE_1, APU_PULSE_2, APU_WAVE, APU_NOISE, APU_CHANNELS };
enum { APU_REGISTERS = 0x17, WAVE_RAM_SIZE = 16, SHORT_LFSR_PERIOD = 127 };

typedef struct {
  uint8_t volume;
  uint8_t timer; // 3 bits, counting down at 64 Hz
  bool due;      // the volume's clock is high: it steps at the next DIV-APU event
  bool stepping; // and that event was on the last clock
  bool stopped;  // the volume reached its end
} Envelope;

// Carries a write of NRx4's trigger bit over to the 1 MiHz clock.
typedef struct {
  bool requested;
  uint8_t age; // of the restart under way, in clocks from 1; 0 without one
} Trigger;

// A channel as the mixer last heard it. Derived, and kept only while sound is made.
typedef struct {
  int level; // the DAC's input, in eighths
  int zero;  // the level at which the DAC gives nothing
  int gains[SYNTH_PLANES];
  bool connected; // to either output
} Voice;

typedef struct {
  ApuClock at; // how far this channel has run
  bool on;
  uint16_t length;
  Trigger trigger;   // not on the wave channel
  Envelope envelope; // nor this
  Voice voice;
} Channel;

typedef struct {
  uint16_t timer; // microseconds until the next step
  uint8_t step;   // in the duty cycle
  bool high;      // latched from the duty cycle at each step
  bool counting;
  uint8_t reloading; // clocks for which the timer still follows NRx3 and NRx4
} Pulse;

typedef struct {
  uint8_t timer;  // 3 bits, counting down at 128 Hz
  uint8_t firing; // clocks since the timer ran out, from 1; 0 when that is over
  uint8_t shifts; // microseconds until the adder's inputs are latched; 0 when idle
  bool starting;  // the shifter waits a microsecond for its clock
  uint16_t shifter;
  uint16_t period; // the adder's inputs
  uint16_t addend;
} Sweep;

typedef struct {
  uint16_t timer;   // clocks until the next fetch
  uint8_t starting; // clocks until the timer is loaded, after a trigger
  uint8_t index;    // of the sample
  uint8_t buffer;   // the byte last fetched
  bool fetching;    // on this very clock
} Wave;

typedef struct {
  uint8_t divider; // 3 bits, counting down at 512 KiHz
  bool carry;      // the divider ran out: it is reloading, and the counter is clocked
  bool counting;
  uint16_t counter; // 14 bits, of which NR43's shift picks the LFSR's clock
  uint16_t lfsr;
  uint32_t owed; // steps of the LFSR that nobody has looked at yet
} Noise;

// The counter that DIV clocks at 512 Hz.
typedef struct {
  uint8_t count;      // 3 bits
  bool input;         // DIV's bit, as last seen
  bool lagging;       // it sees DIV's edges one clock late: see apu_speed_switched()
  ApuClock next_edge; // derived: when that bit next changes by itself
} DivApu;

typedef struct {
  ApuClock now;                     // how far DIV-APU has run; channels may be behind
  uint8_t phase;                    // added to a time, gives the state of the clock's two halvings
  bool frozen;                      // by STOP
  uint8_t registers[APU_REGISTERS]; // NR10 to NR52, as written
  uint8_t wave_ram[WAVE_RAM_SIZE];
  DivApu div;
  Channel channels[APU_CHANNELS];
  Pulse pulses[2];
  Sweep sweep;
  Wave wave;
  Noise noise;
  uint8_t short_lfsr_places[SHORT_LFSR_PERIOD + 1]; // constant: each state's place in the cycle
  Synth synth;
} Apu;

// Once, at creation.
void apu_configure(Dotclock *gb, uint32_t sample_rate);
void apu_power_on(Dotclock *gb);

uint8_t apu_read(Dotclock *gb, uint16_t address);
// A write to NR30 uses gb->cpu.pc, the next address on the bus.
void apu_write(Dotclock *gb, uint16_t address, uint8_t value);

// Before the system counter is reset, stopped, restarted or changes speed, and after.
void apu_catch_up(Dotclock *gb);
void apu_counter_changed(Dotclock *gb);

// After gb->double_speed changes, and before the system counter starts again.
void apu_speed_switched(Dotclock *gb);

// STOP takes the clock away.
void apu_freeze(Dotclock *gb, bool frozen);

void apu_end_run(Dotclock *gb);

// The machine's state, which is the same at any sample rate.
void apu_serialize(Dotclock *gb, StateStream *stream);
// After apu_serialize, and optional: the output filter, so that a loaded state goes on with the
// very same samples. Without it the sound goes on without a click.
void apu_serialize_output(Dotclock *gb, StateStream *stream);
