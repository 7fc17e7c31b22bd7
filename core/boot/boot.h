// Starting up: a boot ROM that the user supplies, or the state that the model's own leaves behind.
#pragma once

#include "dotclock.h"

enum { MONOCHROME_BOOT_ROM_BYTES = 0x100, COLOR_BOOT_ROM_BYTES = 0x900 };

typedef struct {
  uint16_t size; // 0 for none
  uint8_t bytes[COLOR_BOOT_ROM_BYTES];
  uint8_t palette; // a DotclockPalette: the host's choice, not part of a state
} BootRom;

const DotclockError *boot_rom_install(Dotclock *gb, const uint8_t *bytes, size_t size);
bool boot_rom_covers(const Dotclock *gb, uint16_t address);

bool boot_key0_selects_compatibility(uint8_t key0);

// Whether the cartridge's header asks for Color mode.
bool boot_is_color_game(const Dotclock *gb);

// Turns the power-on state of the CPU, timer, memory and PPU into that at the hand-over.
void boot_skip(Dotclock *gb);
