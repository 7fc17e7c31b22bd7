#include "state_file.h"

#include <string.h>

#include "bytes.h"
#include "state/checksum.h"

enum { CHECKSUM_AT = 8, SIZE_AT = 16, SECTION_SIZE_AT = 8 };

StateFile state_save(Dotclock *gb, unsigned parts) {
  DotclockSaveOptions options = {.parts = parts};
  StateFile state = {.size = dotclock_save_state(gb, options, NULL, 0)};
  state.bytes = malloc(state.size);
  CHECK_EQ(dotclock_save_state(gb, options, state.bytes, state.size), state.size);
  return state;
}

static size_t section_size(StateFile state, size_t at) {
  return STATE_SECTION_HEADER_SIZE + get_le32(state.bytes + at + SECTION_SIZE_AT);
}

size_t state_find(StateFile state, const char *tag) {
  for (size_t at = STATE_HEADER_SIZE; at < state.size; at += section_size(state, at))
    if (memcmp(state.bytes + at, tag, 4) == 0) return at;
  FAIL("the state has no section %s", tag);
}

void state_splice(StateFile *state, size_t at, size_t removed, const void *bytes, size_t added) {
  StateFile old = *state;
  state->size = old.size - removed + added;
  state->bytes = malloc(state->size);
  memcpy(state->bytes, old.bytes, at);
  if (added) memcpy(state->bytes + at, bytes, added);
  memcpy(state->bytes + at + added, old.bytes + at + removed, old.size - at - removed);
  free(old.bytes);
}

void state_seal(StateFile state) {
  put_le32(state.bytes + SIZE_AT, (uint32_t)state.size);
  put_le64(state.bytes + CHECKSUM_AT, state_checksum(state.bytes + SIZE_AT, state.size - SIZE_AT));
}

void check_same_state(StateFile got, StateFile want) {
  if (got.size == want.size && memcmp(got.bytes, want.bytes, got.size) == 0) return;
  for (size_t at = STATE_HEADER_SIZE; at < want.size && at < got.size; at += section_size(want, at))
    for (size_t i = 0; i < section_size(want, at); i++)
      if (got.bytes[at + i] != want.bytes[at + i])
        FAIL("byte %d of section %.4s is %02X, not %02X", (int)i - STATE_SECTION_HEADER_SIZE,
             (const char *)want.bytes + at, got.bytes[at + i], want.bytes[at + i]);
  FAIL("the states differ in their headers or sizes: %zu and %zu bytes", got.size, want.size);
}

void check_same_machine(Dotclock *got, Dotclock *want, unsigned parts) {
  StateFile a = state_save(got, parts), b = state_save(want, parts);
  check_same_state(a, b);
  free(a.bytes);
  free(b.bytes);
}
