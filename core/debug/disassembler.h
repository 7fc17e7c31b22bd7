// The SM83's instructions as text, in the syntax of RGBDS.
#pragma once

#include "debug/text.h"

enum { LONGEST_INSTRUCTION = 3 };

typedef struct {
  uint8_t length;
  int32_t target; // the address that its operand is or may be, or -1
} Instruction;

// Writes a name for an address, or returns false to leave it a number.
typedef struct {
  bool (*write)(const void *context, uint16_t address, Text *text);
  const void *context;
} AddressNames;

// Reads LONGEST_INSTRUCTION bytes. I/O registers are named even if `names` is null.
Instruction disassemble(const uint8_t *bytes, uint16_t address, const AddressNames *names,
                        Text *text);
