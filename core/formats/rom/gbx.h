// The GBX footer, version 1 (hhug.me/gbx): the cartridge's hardware, stated after the ROM.
#pragma once

#include "cart/mapper.h"

typedef struct {
  const Mapper *mapper; // null if it names one that is not emulated
  bool battery, rumble, clock;
  uint32_t ram_size;
} GbxFooter;

// How many bytes at the end of a file are a footer: 0 if it has none.
size_t gbx_footer_size(const uint8_t *file, size_t size);

// For a file that has one. One of a later major version has no mapper.
GbxFooter gbx_read(const uint8_t *file, size_t size);
