// What marks a file as something other than an ordinary cartridge, whatever its header's type says.
#pragma once

#include "cart/mapper.h"

bool is_gbs(const uint8_t *file, size_t size);

// Reads SMALLEST_ROM bytes.
bool has_pocket_logo(const uint8_t *rom);

// Which of Sachen's mappers would show Nintendo's logo to a boot ROM, or null.
const Mapper *find_sachen_mapper(const uint8_t *rom, size_t size);

// The mapper of a ROM that has no type code of its own, or null.
const Mapper *find_unlisted_mapper(const uint8_t *rom, size_t size);
