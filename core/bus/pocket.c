#include "bus/pocket.h"

#include "bus/registers.h"
#include "machine.h"

enum { POCKET_LCDC = 0xFF4E };

// Nothing answers at FF4E on a Game Boy, so the two addresses change places.
static uint16_t usual_address(uint16_t address) {
  return address == POCKET_LCDC ? REG_LCDC : address == REG_LCDC ? POCKET_LCDC : address;
}

static uint8_t convert(uint16_t address, uint8_t value) {
  if (address != REG_LCDC && address != REG_STAT) return value;
  unsigned reversed = 0;
  for (int bit = 0; bit < 8; bit++) reversed = reversed << 1 | (value >> bit & 1);
  return (uint8_t)reversed;
}

__attribute__((noinline)) uint8_t pocket_read_io(Dotclock *gb, uint16_t address) {
  address = usual_address(address);
  if (!io_tells_next_change(gb, address)) gb->bus.steady_until = 0;
  return convert(address, io_read(gb, address));
}

__attribute__((noinline)) void pocket_write_io(Dotclock *gb, uint16_t address, uint8_t value) {
  address = usual_address(address);
  io_write(gb, address, convert(address, value));
}
