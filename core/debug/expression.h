// Expressions, for conditions, log points, messages and the variables of C. They are as in C, on
// 32-bit integers, with these operands:
//
//   12  $C000  0xC000  %1010     numbers
//   a  hl  sp  zf  cy  ime       registers and flags, in either case
//   LY  rLCDC                    the byte in an I/O register
//   wLives  Main.loop            a label's address
//   status.hearts  cells[2]  *p  a variable of C, with its type
//   [wLives]  [hl+1]             the byte at an address
//   value  address               what a watch saw
//   frame  rombank  srambank  wrambank  vrambank  totalclks  lastclks  zeroclks  clks2vblank
//
// The text is read anew each time, so names follow a rebuild.
#pragma once

#include "debug/memory.h"
#include "debug/symbols/symbols.h"

typedef struct {
  Dotclock *gb; // may be null, which leaves numbers and labels
  const Symbols *symbols;
  Place pc;          // decides which locals there are
  uint16_t entry_sp; // as the function at `pc` was entered
  bool is_caller;    // of the running function, so the registers are no longer its own
  uint32_t frame;
  uint16_t address; // of the access that a watch saw
  uint8_t value;
  Ticks clocks_zeroed_at;
  bool zeroes_clocks; // set by ZEROCLKS and LASTCLKS
  bool bgb;           // the dialect of `ld d,d`: numbers are hex, and parentheses read memory
} Scope;

typedef struct {
  int32_t number;
  TypeId type;
  Place place;           // where it is stored, or NO_PLACE
  const char *registers; // that hold it, least significant first, or null
  uint8_t size;          // in bytes, or 0 for a plain number
  uint16_t bank;         // of the address that it is
  bool is_lost;          // a local that has no place any more
} Value;

// Returns false with a sentence in `error`.
bool evaluate(Scope *scope, Slice expression, Value *value, Text *error);

// Where "Main", "status.score", "hero.c:12", "02:4000", "C000" or any expression points, and how
// many bytes are there.
bool locate(Scope *scope, Slice location, Place *place, uint32_t *length, Text *error);

// values.c
Value plain_value(int32_t number);
Value value_at(const Scope *scope, Place place, TypeId id);
Value variable_value(const Scope *scope, const Variable *variable);
// The variable that a name means in this scope, or null.
const Variable *variable_named(const Scope *scope, Slice name);
bool is_local_in_scope(const Scope *scope, const Variable *variable);
Place variable_place(const Symbols *symbols, const Variable *variable);
const Type *type_of(const Scope *scope, Value value); // null if it has none
uint32_t type_size(const Symbols *symbols, TypeId id);
// A struct's members in turn, from a null `previous` to a null result.
const Member *next_member(const Symbols *symbols, const Type *type, const Member *previous);
// Of an array or through a pointer.
Value element_of(const Scope *scope, Value value, int32_t index);
void describe_value(const Scope *scope, Value value, Text *text);
void describe_type(const Symbols *symbols, TypeId id, Text *text);
// One of the CPU's 8-bit registers by its letter; S, P and Q, R are the halves of SP and PC.
uint8_t register_read(const Dotclock *gb, char letter);
// Returns false if the value is not stored anywhere that can be written.
bool value_assign(const Scope *scope, Value target, int32_t number);
