#include "cpu/stretch.h"

#include "machine.h"

// A device may have brought the deadline forward, and skipped laps bring it nearer.
static int heed_deadline(const Dotclock *gb, Stretch *stretch, Ticks start, int left) {
  if (gb->schedule.deadline >= stretch->end) return left;
  left = stretch_cycles(stretch, start, later(gb->schedule.deadline, start + 1));
  stretch->end = start + stretch_ticks(stretch, left);
  return left;
}

// Neither is inlined, so that the switch which calls them keeps its registers.
__attribute__((noinline)) int stretch_read(Dotclock *gb, Stretch *stretch, int left,
                                           uint16_t address, int length) {
  gb->now = stretch->end - stretch_ticks(stretch, left);
  cpu_skip_polling(gb, &stretch->lap);
  Ticks start = gb->now;
  stretch->end = start + stretch_ticks(stretch, left);
  gb->now += stretch_ticks(stretch, length);
  stretch->byte = bus_read(gb, address);
  stretch->has_byte = true;
  return heed_deadline(gb, stretch, start, left);
}

__attribute__((noinline)) int stretch_write(Dotclock *gb, Stretch *stretch, int left,
                                            uint16_t address, int length, uint8_t value) {
  Ticks start = stretch->end - stretch_ticks(stretch, left);
  gb->now = start + stretch_ticks(stretch, length);
  bus_write(gb, address, value);
  stretch->lap.at = 0;
  return heed_deadline(gb, stretch, start, left);
}
