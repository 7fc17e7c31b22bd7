// How the models' APUs differ. Each rule's evidence is given where it is used. Those of wave RAM,
// the length timers and the Advance's mixer are documented.
#include "apu/units.h"

#define MONOCHROME                                                                                 \
  .wave_ram_access = WAVE_RAM_WHILE_FETCHING, .trigger_corrupts_wave_ram = true,                   \
  .length_survives_power_off = true, .early_zombie_mode = true, .nr10_passes_through_ff = true,    \
  .slow_sweep_adder = true, .pulse_reload_clocks = 1, .boot_div_apu_offset = 4,                    \
  .boot_duty_step = 2, .boot_pulse_timer = 6
#define COLOR_BOOT .boot_duty_step = 6, .boot_pulse_timer = 37
#define LATE_COLOR                                                                                 \
  COLOR_BOOT, .wave_ram_access = WAVE_RAM_FOLLOWS, .pulse_reload_clocks = 2,                       \
              .restart_can_step = true

static const ApuQuirks QUIRKS[DOTCLOCK_MODEL_COUNT] = {
    [DOTCLOCK_MODEL_DMG] = {MONOCHROME},
    [DOTCLOCK_MODEL_MGB] = {MONOCHROME},
    [DOTCLOCK_MODEL_SGB] = {MONOCHROME},
    [DOTCLOCK_MODEL_SGB2] = {MONOCHROME},
    [DOTCLOCK_MODEL_CGB_C] = {COLOR_BOOT, .wave_ram_access = WAVE_RAM_FOLLOWS,
                              .early_zombie_mode = true, .pcm_reads_race = true,
                              .pulse_reload_clocks = 1},
    [DOTCLOCK_MODEL_CGB_D] = {LATE_COLOR},
    [DOTCLOCK_MODEL_CGB_E] = {LATE_COLOR, .restart_blocks_step_0 = true},
    [DOTCLOCK_MODEL_AGB] = {COLOR_BOOT, .wave_ram_access = WAVE_RAM_HIDDEN, .digital_mixer = true,
                            .pulse_reload_clocks = 1},
};

const ApuQuirks *apu_quirks(const Dotclock *gb) { return &QUIRKS[gb->model]; }
