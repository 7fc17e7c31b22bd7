// One row for each figure of timing.h. In normal speed the CPU's accesses fall on the multiples of
// 8 within a line, until a speed switch shifts them; in double speed, on the even ticks.
//
// Test ROMs pin these to the M-cycle on every model, and to the dot where a fine scroll or a speed
// switch moves the phase. CPU CGB C follows the monochrome models at the edges of a line.
#include "machine.h"

// clang-format off
#define TIMINGS(ROW)                                                                               \
  /*                             mono  CGB C  Color  double                                     */ \
  /* docboy's *_interrupt_halted; gbmicrotest's *_if_*                                          */ \
  ROW(interrupt.wake,              -4,    -8,    -8,    -4)                                        \
  ROW(interrupt.acknowledge,        4,     4,     4,     0)                                        \
  ROW(interrupt.write,              2,     2,     2,     2)                                        \
  /* The pulse that ends a line comes first; two dots later the blank and LYC are latched.      */ \
  ROW(source.oam_on,                6,     6,     6,     4)                                        \
  ROW(source.oam_off,              14,    14,    14,    12)                                        \
  ROW(source.hblank_on,             2,     2,     2,     0)                                        \
  ROW(source.hblank_off,            6,     6,     6,     4)                                        \
  ROW(source.vblank,               12,    12,    12,    10)                                        \
  ROW(source.compare.on,           12,    12,    12,    10)                                        \
  ROW(source.compare.off,          12,    12,    12,    10)                                        \
  ROW(source.compare.off_153,      20,    20,    20,    18)                                        \
  ROW(source.compare.on_0,         28,    28,    28,    26)                                        \
  /* mooneye's lcdon_timing; docboy's ly_bug and double_speed/ppu                               */ \
  ROW(status.ly,                    6,     6,     6,     6)                                        \
  ROW(status.ly_settled,            6,     8,     8,     6)                                        \
  ROW(status.ly_0,                 14,    14,    18,    18)                                        \
  ROW(status.mode_2,               10,    10,    10,     8)                                        \
  ROW(status.mode_3,              170,   170,   170,   168)                                        \
  ROW(status.mode_3_first,        170,   170,   170,   170)                                        \
  ROW(status.mode_1,               10,    12,    12,    10)                                        \
  ROW(status.mode_1_end,            6,     6,    10,     8)                                        \
  ROW(status.compare.on,           10,    10,    10,    10)                                        \
  ROW(status.compare.off,           6,     6,    10,    10)                                        \
  ROW(status.compare.off_153,      18,    18,    18,    18)                                        \
  ROW(status.compare.on_0,         26,    26,    26,    26)                                        \
  /* mooneye's lcdon_write_timing; docboy's *_write_block_timing                                */ \
  ROW(lock.oam_read.from,           6,     6,     6,     6)                                        \
  ROW(lock.oam_read.from_first,   170,   170,   170,   170)                                        \
  ROW(lock.oam_read.until,          0,     0,     2,     0)                                        \
  ROW(lock.oam_write.from,         10,     6,     6,     6)                                        \
  ROW(lock.oam_write.from_first,  170,   170,   170,   170)                                        \
  ROW(lock.oam_gap,               166,     0,     0,     0)                                        \
  ROW(lock.oam_gap_end,           170,     0,     0,     0)                                        \
  ROW(lock.vram_read.from,        166,   174,   174,   170)                                        \
  ROW(lock.vram_read.from_first,  170,   178,   178,   172)                                        \
  ROW(lock.vram_write.from,       170,   174,   174,   170)                                        \
  ROW(lock.vram_write.from_first, 170,   178,   178,   172)                                        \
  ROW(lock.palettes.from,         176,   176,   176,   176)                                        \
  ROW(lock.palettes.from_first,   180,   180,   180,   180)                                        \
  ROW(lock.palettes.until,          8,     8,     8,     4)                                        \
  /* mealybug. A Color latches what is written; a monochrome PPU sees it as the bus settles.    */ \
  ROW(write.lcdc,                  -2,     2,     2,     0)                                        \
  ROW(write.lcdc_object_size,      -2,     4,     4,     2)                                        \
  ROW(write.lcdc_mixer,             0,     2,     2,     0)                                        \
  ROW(write.scroll,                -2,     2,     2,     0)                                        \
  ROW(write.wx,                     0,     2,     2,     0)                                        \
  ROW(write.wy,                     0,     6,     6,     4)                                        \
  ROW(write.palette,               -2,     0,    -2,    -2)                                        \
  ROW(write.palette_settled,        0,     0,    -2,    -2)                                        \
  /* gbmicrotest's stat_write_glitch and lyc1_write_timing. LYC counts from the next latch.     */ \
  ROW(write.stat_early,            -2,     0,     0,     0)                                        \
  ROW(write.stat,                   2,     4,     4,     0)                                        \
  ROW(write.stat_compare,           2,     6,     6,     2)                                        \
  ROW(write.lyc,                    4,    12,    12,     8)                                        \
  ROW(write.lcd_on,               -16,   -16,   -16,   -14)                                        \
  ROW(line.scan,                   12,    12,    12,    10)                                        \
  ROW(line.first_line_delay,        4,     4,     4,     4)                                        \
  ROW(line.wy_compare,             12,    12,    12,    10)
// clang-format on

#define COLUMN_1(field, a, b, c, d) .field = (a),
#define COLUMN_2(field, a, b, c, d) .field = (b),
#define COLUMN_3(field, a, b, c, d) .field = (c),
#define COLUMN_4(field, a, b, c, d) .field = (d),

static const Timing MONOCHROME = {TIMINGS(COLUMN_1)};
static const Timing EARLY_COLOR = {TIMINGS(COLUMN_2)};
static const Timing COLOR = {TIMINGS(COLUMN_3)};
static const Timing DOUBLE_SPEED = {TIMINGS(COLUMN_4)};

const Timing *timing_of(const Dotclock *gb) {
  if (!gb->quirks->color) return &MONOCHROME;
  if (gb->double_speed) return &DOUBLE_SPEED;
  return gb->quirks->early_color ? &EARLY_COLOR : &COLOR;
}
