// How the models' APUs differ. The pulse channels' entries rest on SameSuite's
// channel_1_freq_change_timing and channel_1_sweep_restart_2, and the sweep's on docboy's
// ch1_period_sweep tests.
#include "apu/units.h"

#define MONOCHROME                                                                                 \
  .wave_ram_access = WAVE_RAM_WHILE_FETCHING, .trigger_corrupts_wave_ram = true,                   \
  .length_survives_power_off = true, .nrx2_passes_through_ff = true,                               \
  .nr10_passes_through_ff = true, .slow_sweep_adder = true, .pulse_reload_clocks = 1,              \
  .boot_div_apu_offset = 4, .boot_duty_step = 2, .boot_pulse_timer = 6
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
                              .nrx2_passes_through_ff = true, .pcm_reads_race = true,
                              .pulse_reload_clocks = 1},
    [DOTCLOCK_MODEL_CGB_D] = {LATE_COLOR},
    [DOTCLOCK_MODEL_CGB_E] = {LATE_COLOR, .restart_blocks_step_0 = true},
    [DOTCLOCK_MODEL_AGB] = {COLOR_BOOT, .wave_ram_access = WAVE_RAM_HIDDEN, .digital_mixer = true,
                            .pulse_reload_clocks = 1},
};

const ApuQuirks *apu_quirks(const Dotclock *gb) { return &QUIRKS[gb->model]; }
