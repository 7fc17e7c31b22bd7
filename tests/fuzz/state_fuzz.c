// Our state format. A whole state is too large to mutate well, so an input is a machine's number
// and a list of edits to its state, whose checksum is then made right again.
#include <string.h>

#include "bytes.h"
#include "fuzz.h"
#include "machines.h"

enum { EDIT_SIZE = 4, MAX_EDITS = 24, MAX_PARTS = 32 };

// An edit's first byte: the part of the file, and how to find the place in it.
enum { PART_BITS = 0x1F, FROM_END = 0x20, FAR = 0x40, ADD = 0x80 };

// The starts of the header and of each section, and the end.
static size_t find_parts(StateFile state, size_t starts[MAX_PARTS]) {
  size_t count = 1;
  starts[0] = 0;
  for (size_t at = STATE_HEADER_SIZE; at < state.size; count++) {
    starts[count] = at;
    at += STATE_SECTION_HEADER_SIZE + get_le32(state.bytes + at + 8);
  }
  starts[count] = state.size;
  return count;
}

static uint8_t *edited_byte(StateFile state, const uint8_t *edit, const size_t *starts,
                            size_t parts) {
  size_t part = (edit[0] & PART_BITS) % parts, length = starts[part + 1] - starts[part];
  size_t offset = (edit[0] & FAR ? get_le16(edit + 1) : edit[1]) % length;
  return state.bytes + starts[part] + (edit[0] & FROM_END ? length - 1 - offset : offset);
}

// One refused value hides all the others, so with FUZZ_OPTION only accepted edits are kept.
void fuzz_one(const uint8_t *data, size_t size) {
  uint8_t choice = fuzz_take_byte(&data, &size);
  const FuzzMachine *machine = fuzz_machine(choice & FUZZ_NUMBER);
  StateFile state = {fuzz_file(machine->state.size), machine->state.size};
  memcpy(state.bytes, machine->state.bytes, state.size);
  size_t starts[MAX_PARTS], parts = find_parts(state, starts);
  for (int edits = 0; size >= EDIT_SIZE && edits < MAX_EDITS; edits++) {
    uint8_t *byte = edited_byte(state, data, starts, parts), old = *byte;
    *byte = data[0] & ADD ? old + data[3] : data[3];
    data += EDIT_SIZE;
    size -= EDIT_SIZE;
    if (!(choice & FUZZ_OPTION)) continue;
    state_seal(state);
    if (state_load(machine->gb, state)) *byte = old;
  }
  if (choice & FUZZ_OPTION) {
    fuzz_machine(choice & FUZZ_NUMBER);
  } else if (size == EDIT_SIZE - 1) {
    size_t kept = STATE_HEADER_SIZE + get_le16(data) % (state.size - STATE_HEADER_SIZE);
    state = (StateFile){memmove(fuzz_file(kept), state.bytes, kept), kept};
  }
  state_seal(state);
  fuzz_try_state(machine, state, choice);
}

// Each changes the fields of one section, by small steps.
void fuzz_make_seeds(void) {
  uint32_t random = 1;
  for (unsigned number = 0; number < 2 * FUZZ_MACHINES; number++) {
    uint8_t seed[1 + MAX_EDITS * EDIT_SIZE] = {number % FUZZ_MACHINES};
    if (number % 4) seed[0] |= FUZZ_OPTION | FUZZ_WHOLE_FRAME;
    for (uint8_t *edit = seed + 1; edit < seed + sizeof seed; edit += EDIT_SIZE) {
      edit[0] = ADD | (1 + number % 13);
      edit[1] = STATE_SECTION_HEADER_SIZE + test_random(&random) % 128;
      edit[3] = test_random(&random) % 9 - 4;
    }
    fuzz_seed(seed, sizeof seed);
  }
}
