// One list of fields both saves and loads a unit: its `serialize` function names each field once,
// and the stream copies it out or in, little-endian. A loaded value out of its range refuses the
// state.
//
// A list may grow at its end: fields that an older state lacks load as the value nearest to zero.
// Any other change takes a new section version (state/sections.c), and stream_version() then tells
// the unit which list to read.
#pragma once

#include "dotclock.h"

typedef struct StateStream StateStream;

bool stream_is_loading(const StateStream *stream);

// Loading, with nothing refused so far: the condition for rebuilding derived data.
bool stream_has_loaded(const StateStream *stream);

// The version of the section being read or written, from 1.
unsigned stream_version(const StateStream *stream);

// Refuses the state being loaded unless `valid`: for rules that span several fields.
void stream_require(StateStream *stream, bool valid);

// A refused value never reaches its field, which takes the value nearest to zero instead.
void serialize_bool(StateStream *stream, bool *field);
void serialize_u8(StateStream *stream, uint8_t *field, uint8_t max);
void serialize_u16(StateStream *stream, uint16_t *field, uint16_t max);
void serialize_u32(StateStream *stream, uint32_t *field, uint32_t max);
void serialize_i32(StateStream *stream, int32_t *field, int32_t min, int32_t max);
void serialize_i64(StateStream *stream, int64_t *field, int64_t min, int64_t max);
void serialize_bytes(StateStream *stream, uint8_t *bytes, size_t size);

// As serialize_bytes(), and tells whether loading changed any byte.
bool serialize_changed_bytes(StateStream *stream, uint8_t *bytes, size_t size);

// The rest is for core/state/ and BESS, not for hardware units.

enum { STREAM_BLOCKS_MAX = 25, STREAM_BLOCK_MIN_SIZE = 32 };

// Where the larger blocks of memory were written, so that BESS can point at them.
typedef struct {
  size_t count;
  struct {
    uintptr_t address;
    size_t size, position;
  } list[STREAM_BLOCKS_MAX];
} StreamBlocks;

struct StateStream {
  const uint8_t *in; // null unless loading
  uint8_t *out;      // null when loading, or only counting bytes
  size_t size;       // of `in` or `out`
  size_t position;   // passes `size` when the output does not fit
  unsigned version;
  bool refused;
  StreamBlocks *blocks; // optional
};

// Room for `size` more bytes of output, or null if they are only counted.
uint8_t *stream_reserve(StateStream *stream, size_t size);

static inline StateStream stream_to_save(uint8_t *out, size_t capacity, unsigned version) {
  return (StateStream){.out = out, .size = capacity, .version = version};
}

static inline StateStream stream_to_load(const uint8_t *in, size_t size, unsigned version) {
  return (StateStream){.in = in, .size = size, .version = version};
}
