#include "model/quirks.h"

#include "clock/clock.h"

// The first Super Game Boy divides the SNES's 21.477 MHz by five.
enum { SGB_TICKS_PER_SECOND = 8590909 };

#define MONOCHROME .oam_bug = true, .stat_write_glitch = true
#define COLOR .color = true, .ticks_per_second = TICKS_PER_SECOND

static const Quirks QUIRKS[DOTCLOCK_MODEL_COUNT] = {
    [DOTCLOCK_MODEL_DMG] = {MONOCHROME, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_MGB] = {MONOCHROME, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_SGB] = {MONOCHROME, .super = true, .ticks_per_second = SGB_TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_SGB2] = {MONOCHROME, .super = true, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_CGB_C] = {COLOR, .early_color = true, .maps_share_tile_block = {true, true}},
    [DOTCLOCK_MODEL_CGB_D] = {COLOR, .tile_row_latched = true},
    [DOTCLOCK_MODEL_CGB_E] = {COLOR, .tile_row_latched = true,
                              .maps_share_tile_block = {false, true}},
    [DOTCLOCK_MODEL_AGB] = {COLOR, .tile_row_latched = true, .maps_share_tile_block = {true, true}},
};

const Quirks *quirks_of(DotclockModel model) { return &QUIRKS[model]; }
