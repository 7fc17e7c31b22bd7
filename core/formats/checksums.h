#pragma once

#include <stddef.h>
#include <stdint.h>

// The CRC-32 of zip, BPS and UPS.
uint32_t crc32_of(const uint8_t *bytes, size_t size);
