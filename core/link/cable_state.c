// The state of a linked pair: a header with the cable's own fields, then each machine's state.
// docs/formats.md specifies the bytes.
#include <string.h>

#include "bytes.h"
#include "link/cable.h"
#include "machine.h"
#include "state/refusals.h"
#include "state/snapshot.h"

enum { MAGIC_SIZE = 8, VERSION_AT = 8, SIZES_AT = 12, FIELDS_AT = 20, HEADER_SIZE = 47 };
enum { FORMAT_VERSION = 1 };

static const char MAGIC[] = "DOTCABLE";

static void serialize_cable(DotclockCable *cable, StateStream *stream) {
  const CableTime limit = cable->ends[0].tick * 8 * DOTCLOCK_TICKS_PER_FRAME;
  CableTime *times[] = {&cable->ends[1].elapsed, &cable->infrared_until, &cable->high_speed_until};
  for (int i = 0; i < 3; i++) serialize_i64(stream, times[i], -limit, limit);
  serialize_u8(stream, &cable->leader, 1);
  for (int i = 0; i < 2; i++) serialize_bool(stream, &cable->ends[i].plug.restarted);
}

size_t dotclock_cable_save_state(DotclockCable *cable, DotclockSaveOptions options, uint8_t *out,
                                 size_t capacity) {
  if (!cable->ends[0].plug.facing) return 0;
  size_t size = HEADER_SIZE, sizes[2];
  for (int i = 0; i < 2; i++) {
    bool fits = out && size < capacity;
    sizes[i] = dotclock_save_state(cable->ends[i].plug.gb, options, fits ? out + size : NULL,
                                   fits ? capacity - size : 0);
    size += sizes[i];
  }
  if (!out || size > capacity) return size;
  memcpy(out, MAGIC, MAGIC_SIZE);
  put_le32(out + VERSION_AT, FORMAT_VERSION);
  put_le32(out + SIZES_AT, (uint32_t)sizes[0]);
  put_le32(out + SIZES_AT + 4, (uint32_t)sizes[1]);
  StateStream stream = stream_to_save(out + FIELDS_AT, HEADER_SIZE - FIELDS_AT, FORMAT_VERSION);
  serialize_cable(cable, &stream);
  return size;
}

const DotclockError *dotclock_cable_state_span(const uint8_t *bytes, size_t size, unsigned machine,
                                               size_t *start, size_t *length) {
  static const DotclockError no_pair = {"state-not-a-pair",
                                        "This is not a state of two linked machines."};
  if (size < HEADER_SIZE || memcmp(bytes, MAGIC, MAGIC_SIZE) != 0) return &no_pair;
  if (get_le32(bytes + VERSION_AT) > FORMAT_VERSION) return &STATE_TOO_NEW;
  size_t first = get_le32(bytes + SIZES_AT), second = get_le32(bytes + SIZES_AT + 4);
  if (first > size - HEADER_SIZE || second != size - HEADER_SIZE - first) return &STATE_DAMAGED;
  *start = HEADER_SIZE + (machine ? first : 0);
  *length = machine ? second : first;
  return DOTCLOCK_OK;
}

static const DotclockError *load_machines(DotclockCable *cable, const uint8_t *states,
                                          size_t first_size, size_t second_size) {
  Dotclock *first = cable->ends[0].plug.gb, *second = cable->ends[1].plug.gb;
  const DotclockError *error = state_check_fits(second, states + first_size, second_size);
  if (!error) error = dotclock_load_state(first, states, first_size, 0);
  if (error) return error;
  error = dotclock_load_state(second, states + first_size, second_size, 0);
  if (error) snapshot_restore(first); // to the snapshot that its own load took
  return error;
}

const DotclockError *dotclock_cable_load_state(DotclockCable *cable, const uint8_t *bytes,
                                               size_t size) {
  if (!cable->ends[0].plug.facing) return &STATE_INVALID;
  size_t start = 0, length = 0;
  const DotclockError *error = dotclock_cable_state_span(bytes, size, 0, &start, &length);
  if (error) return error;
  const DotclockCable before = *cable;
  DotclockCable loaded = before;
  StateStream stream = stream_to_load(bytes + FIELDS_AT, HEADER_SIZE - FIELDS_AT, FORMAT_VERSION);
  serialize_cable(&loaded, &stream);
  if (stream.refused) return &STATE_INVALID;
  error = load_machines(cable, bytes + start, length, size - start - length);
  *cable = error ? before : loaded;
  return error;
}
