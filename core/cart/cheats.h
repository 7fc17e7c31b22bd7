// Cheats at work. A Game Genie code takes its ROM page off the fast path; a GameShark code is a
// write at the end of each frame. With no code on, neither costs anything.
#pragma once

#include "cart/cart.h"

uint8_t cheats_filter_read(const Cart *cart, uint16_t address, uint8_t value);
void cheats_write_memory(Dotclock *gb);
