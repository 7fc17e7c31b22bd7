// Checks for what works in many emulators, or by luck, and fails on a console. Problems are grouped
// by their kind and their instruction.
#pragma once

#include "debug/tracking.h"

typedef enum {
  CHECK_UNINITIALIZED_READ,
  CHECK_LOCKED_VRAM,
  CHECK_LOCKED_OAM,
  CHECK_LOCKED_PALETTE,
  CHECK_DISABLED_RAM,
  CHECK_LCD_OFF,
  CHECK_OAM_BUG,
  CHECK_DMA_CONFLICT,
  CHECK_ILLEGAL_OPCODE,
  CHECK_STACK_OVERFLOW,
  CHECK_BANK_SWITCH,
  CHECK_KINDS,
} CheckKind;

typedef struct {
  const char *name, *why;
} CheckText;
extern const CheckText CHECK_TEXTS[CHECK_KINDS];

typedef struct {
  uint8_t kind; // a CheckKind
  bool muted;
  Place by;
  uint32_t count;
  // Of the first time:
  Place place;
  Ticks at;
  uint32_t frame;
} Problem;

enum { MOST_PROBLEMS = 1000 };

typedef struct {
  unsigned enabled, stopping; // a bit for each CheckKind
  bool wrote_mapper;
  uint32_t count;
  uint32_t latest; // which is likely to come again
  Problem problems[MOST_PROBLEMS];
} Checks;

// Counts as written the bytes that the VBlank and timer handlers begin by incrementing.
void checks_excuse_counters(Debugger *d);
// Before the CPU's access.
void checks_access(Debugger *d, Access access, Place place, uint8_t value);
void checks_after_instruction(Debugger *d);
void checks_report(Debugger *d, CheckKind kind, Place place);

static inline bool is_call(uint8_t opcode) {
  return opcode == 0xCD || (opcode & 0xE7) == 0xC4 || (opcode & 0xC7) == 0xC7;
}
static inline bool is_return(uint8_t opcode) {
  return (opcode & 0xEF) == 0xC9 || (opcode & 0xE7) == 0xC0;
}
