// BESS. An input is a machine's number, then the blocks and footer of a file whose memories come
// from that machine's state.
#include <string.h>

#include "bytes.h"
#include "fuzz.h"
#include "machines.h"

static size_t first_block(StateFile state) { return get_le32(state.bytes + state.size - 8); }

void fuzz_one(const uint8_t *data, size_t size) {
  uint8_t choice = fuzz_take_byte(&data, &size);
  const FuzzMachine *machine = fuzz_machine(choice & FUZZ_NUMBER);
  size_t start = first_block(machine->state);
  StateFile file = {fuzz_file(start + size), start + size};
  memcpy(file.bytes, machine->state.bytes, start);
  memset(file.bytes, 0, STATE_HEADER_SIZE);
  memcpy(file.bytes + start, data, size);
  // Mostly the footer is made right, so that blocks can change their length.
  if (size >= 8 && !(choice & FUZZ_OPTION)) put_le32(file.bytes + file.size - 8, (uint32_t)start);
  fuzz_try_state(machine, file, choice);
}

void fuzz_make_seeds(void) {
  for (unsigned number = 0; number < FUZZ_MACHINES; number++) {
    StateFile state = fuzz_machine(number)->state;
    uint8_t seed[1024] = {number | FUZZ_WHOLE_FRAME};
    size_t size = state.size - first_block(state);
    CHECK(size < sizeof seed);
    memcpy(seed + 1, state.bytes + first_block(state), size);
    fuzz_seed(seed, 1 + size);
  }
}
