// The cartridge's share of a BESS state. To import one, call cart_power_on(), then
// cart_bess_load_ram(), then cart_bess_load_block() for each block in the file's order, then
// bus_map(). To export one, the MBC RAM is `ram_size` bytes at `ram`.
#pragma once

#include "dotclock.h"

enum { CART_BESS_BLOCK_MAX = 64 };

// The content of the "MBC " block. Returns its size, 0 if there is no mapper.
size_t cart_bess_registers(Dotclock *gb, uint8_t out[CART_BESS_BLOCK_MAX]);

// The "RTC ", "HUC3" or "MBC7" block. Returns its identifier, or null if the cartridge has none.
const char *cart_bess_block(Dotclock *gb, int64_t now, uint8_t out[CART_BESS_BLOCK_MAX],
                            size_t *size);

// Takes any size.
void cart_bess_load_ram(Dotclock *gb, const uint8_t *bytes, size_t size);

// Takes any block, and ignores those that are not for this cartridge. False if it is malformed.
// The clock is left at the time of the state.
bool cart_bess_load_block(Dotclock *gb, const char id[4], const uint8_t *block, size_t size);
