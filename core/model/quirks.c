#include "model/quirks.h"

#include "clock/clock.h"

// The first Super Game Boy divides the SNES's 21.477 MHz by five.
enum { SGB_TICKS_PER_SECOND = 8590909 };

// Measured: Gambatte's dump fexx_read_reset_set_dumper_cgb.bin shows each row four times over.
static const uint8_t UNUSABLE_ROWS_CGB_C[12] = {0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8};
// Measured: docboy's not_usable_area_write reads back four rows, and then the last pair four times.
static const uint8_t UNUSABLE_ROWS_CGB_D[12] = {0, 1, 2, 3, 10, 11, 10, 11, 10, 11, 10, 11};

#define MONOCHROME .oam_bug = true, .stat_write_glitch = true
#define COLOR .color = true, .ticks_per_second = TICKS_PER_SECOND

static const Quirks QUIRKS[DOTCLOCK_MODEL_COUNT] = {
    [DOTCLOCK_MODEL_DMG] = {MONOCHROME, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_MGB] = {MONOCHROME, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_SGB] = {MONOCHROME, .super = true, .ticks_per_second = SGB_TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_SGB2] = {MONOCHROME, .super = true, .ticks_per_second = TICKS_PER_SECOND},
    [DOTCLOCK_MODEL_CGB_C] = {COLOR, .early_color = true, .unusable_rows = UNUSABLE_ROWS_CGB_C,
                              .glitch_gives_tile_number = true},
    [DOTCLOCK_MODEL_CGB_D] = {COLOR, .tile_row_latched = true,
                              .unusable_rows = UNUSABLE_ROWS_CGB_D},
    [DOTCLOCK_MODEL_CGB_E] = {COLOR, .tile_row_latched = true, .glitch_gives_tile_number = true},
    [DOTCLOCK_MODEL_AGB] = {COLOR, .tile_row_latched = true, .glitch_gives_tile_number = true},
};

const Quirks *quirks_of(DotclockModel model) { return &QUIRKS[model]; }
