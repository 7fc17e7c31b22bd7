#include "state/stream.h"

#include <string.h>

#include "bytes.h"

bool stream_is_loading(const StateStream *stream) { return stream->in != NULL; }

bool stream_has_loaded(const StateStream *stream) { return stream->in && !stream->refused; }

unsigned stream_version(const StateStream *stream) { return stream->version; }

void stream_require(StateStream *stream, bool valid) {
  if (stream->in && !valid) stream->refused = true;
}

uint8_t *stream_reserve(StateStream *stream, size_t size) {
  stream->position += size;
  return stream->out && stream->position <= stream->size ? stream->out + stream->position - size
                                                         : NULL;
}

static void write_bytes(StateStream *stream, const uint8_t *bytes, size_t size) {
  uint8_t *room = stream_reserve(stream, size);
  if (room) memcpy(room, bytes, size);
}

static void note_block(StateStream *stream, const uint8_t *bytes, size_t size) {
  StreamBlocks *blocks = stream->blocks;
  if (!blocks || size < STREAM_BLOCK_MIN_SIZE || blocks->count == STREAM_BLOCKS_MAX) return;
  blocks->list[blocks->count].address = (uintptr_t)bytes;
  blocks->list[blocks->count].size = size;
  blocks->list[blocks->count++].position = stream->position;
}

// Null for a field that the section lacks. A section may end between fields, but not inside one.
static const uint8_t *read_bytes(StateStream *stream, size_t size) {
  size_t left = stream->size - stream->position;
  if (size > left) {
    stream_require(stream, left == 0);
    return NULL;
  }
  stream->position += size;
  return stream->in + stream->position - size;
}

void serialize_bytes(StateStream *stream, uint8_t *bytes, size_t size) {
  if (size == 0) return;
  if (!stream->in) {
    note_block(stream, bytes, size);
    write_bytes(stream, bytes, size);
    return;
  }
  const uint8_t *stored = read_bytes(stream, size);
  if (stored)
    memcpy(bytes, stored, size);
  else
    memset(bytes, 0, size);
}

// Emscripten's memcmp takes a byte at a time.
static bool differ(const uint8_t *a, const uint8_t *b, size_t size) {
  uint8_t difference = 0;
  for (size_t i = 0; i < size; i++) difference |= a[i] ^ b[i];
  return difference != 0;
}

bool serialize_changed_bytes(StateStream *stream, uint8_t *bytes, size_t size) {
  bool changed = stream->in && (size > stream->size - stream->position ||
                                differ(bytes, stream->in + stream->position, size));
  serialize_bytes(stream, bytes, size);
  return changed;
}

typedef enum { U8 = 1, U16 = 2, U32 = 4, I32 = -4, I64 = -8 } Type; // bytes, negated if signed

static int64_t decode(const uint8_t *bytes, Type type) {
  switch (type) {
  case U8: return bytes[0];
  case U16: return get_le16(bytes);
  case U32: return get_le32(bytes);
  case I32: return (int32_t)get_le32(bytes);
  default: return (int64_t)get_le64(bytes);
  }
}

static size_t width(Type type) { return (size_t)(type < 0 ? -type : type); }

static int64_t read_integer(StateStream *stream, Type type, int64_t min, int64_t max) {
  const uint8_t *bytes = read_bytes(stream, width(type));
  if (bytes) {
    int64_t value = decode(bytes, type);
    if (value >= min && value <= max) return value;
    stream->refused = true;
  }
  return min > 0 ? min : max < 0 ? max : 0;
}

static inline void write_integer(StateStream *stream, Type type, int64_t value) {
  uint8_t bytes[8];
  put_le64(bytes, (uint64_t)value);
  write_bytes(stream, bytes, width(type));
}

void serialize_bool(StateStream *stream, bool *field) {
  if (stream->in)
    *field = read_integer(stream, U8, 0, 1);
  else
    write_integer(stream, U8, *field);
}

void serialize_u8(StateStream *stream, uint8_t *field, uint8_t max) {
  if (stream->in)
    *field = (uint8_t)read_integer(stream, U8, 0, max);
  else
    write_integer(stream, U8, *field);
}

void serialize_u16(StateStream *stream, uint16_t *field, uint16_t max) {
  if (stream->in)
    *field = (uint16_t)read_integer(stream, U16, 0, max);
  else
    write_integer(stream, U16, *field);
}

void serialize_u32(StateStream *stream, uint32_t *field, uint32_t max) {
  if (stream->in)
    *field = (uint32_t)read_integer(stream, U32, 0, max);
  else
    write_integer(stream, U32, *field);
}

void serialize_i32(StateStream *stream, int32_t *field, int32_t min, int32_t max) {
  if (stream->in)
    *field = (int32_t)read_integer(stream, I32, min, max);
  else
    write_integer(stream, I32, *field);
}

void serialize_i64(StateStream *stream, int64_t *field, int64_t min, int64_t max) {
  if (stream->in)
    *field = read_integer(stream, I64, min, max);
  else
    write_integer(stream, I64, *field);
}
