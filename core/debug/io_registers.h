// The I/O registers and their bits, under the names that Pan Docs gives them.
#pragma once

#include "debug/text.h"

typedef struct {
  uint16_t address;
  const char *name, *group;
  // Fields between semicolons. Each is its highest and lowest bit, a name, and perhaps what each
  // value means: "33 Background map=$9800/$9C00".
  const char *fields;
} IoRegister;

extern const IoRegister IO_REGISTERS[];
extern const size_t IO_REGISTER_COUNT;

const IoRegister *io_register_at(uint16_t address);
// Also finds rLCDC and LCDC_REG, as hardware.inc and GBDK spell it.
const IoRegister *io_register_named(Slice name);

typedef struct {
  Slice name, meaning; // the meaning is empty for a plain number
  unsigned value;
} IoField;

// Decodes the first of `fields` for the register's `value`, and passes over it.
bool take_io_field(Slice *fields, uint8_t value, IoField *field);
