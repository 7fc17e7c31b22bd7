// Narrows RAM down to the byte that holds something, by how it changes: for finding a cheat.
#pragma once

#include "debug/memory.h"

typedef enum {
  SEARCH_EQUAL,
  SEARCH_UNEQUAL,
  SEARCH_GREATER,
  SEARCH_LESS,
  SEARCH_CHANGED_BY,
} Comparison;

enum { WITH_PREVIOUS = -0x10000 }; // in place of a number to compare with

typedef struct {
  Place place;
  uint16_t previous; // as of the last narrowing
} Candidate;

typedef struct {
  unsigned size; // of a value: 1 or 2 bytes
  uint32_t count;
  Candidate candidates[];
} Search;

// Every byte of work RAM, high RAM and the cartridge's RAM. Null if memory ran out; free() it.
Search *search_create(Dotclock *gb, unsigned size);
uint16_t search_value(const Search *search, Dotclock *gb, Place place);
void search_narrow(Search *search, Dotclock *gb, Comparison comparison, int32_t number);

// The GameShark code that holds a byte at a value, as its eight digits.
uint32_t search_cheat(const Dotclock *gb, Place place, uint8_t value);
