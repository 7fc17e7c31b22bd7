// A state file: the header that ties it to a game and a model, and the choice between our own
// loader and BESS's.
#include "state/state.h"

#include <stdlib.h>
#include <string.h>

#include "bytes.h"
#include "formats/bess/bess.h"
#include "machine.h"
#include "state/checksum.h"
#include "state/refusals.h"
#include "state/sections.h"
#include "state/snapshot.h"

// The fields before FORMAT_AT mean the same in every version.
enum {
  MAGIC_SIZE = 8,
  CHECKSUM_AT = 8, // of all that follows it
  SIZE_AT = 16,
  FORMAT_AT = 20,
  MODEL_AT = 22,
  ROM_CHECKSUM_AT = 24,
  TITLE_AT = 32,
  HEADER_SIZE = 48,
};

enum { FORMAT_VERSION = 1, ROM_TITLE_AT = 0x134, TITLE_SIZE = 16 };

static const char MAGIC[] = "DOTCLOCK";

static const DotclockError UNKNOWN = {
    "state-unknown", "This file is not a save state, or is one from an emulator without BESS."};
static const DotclockError TOO_LARGE = {"state-too-large",
                                        "This file is too large to be a save state."};
static const DotclockError COMPRESSED = {"state-compressed",
                                         "RetroArch compressed this state. Open it in the page or "
                                         "with the command line, which unpack it."};
static const DotclockError CUT_OFF = {"state-truncated", "This state was cut off before its end."};
static const DotclockError OTHER_BUILD = {
    "state-wrong-rom",
    "This state was saved with a different version of this game, or another mapper."};

bool states_create(Dotclock *gb, const DotclockConfig *config, bool mapper_replaced) {
  gb->states.rom_checksum = state_checksum(config->rom, config->rom_size);
  // One mapper's registers mean nothing to another.
  if (mapper_replaced)
    gb->states.rom_checksum ^=
        state_checksum((const uint8_t *)config->mapper, strlen(config->mapper));
  gb->states.snapshot = malloc(snapshot_size(gb));
  return gb->states.snapshot != NULL;
}

void states_destroy(Dotclock *gb) { free(gb->states.snapshot); }

static void write_header(const Dotclock *gb, uint8_t *state, size_t size) {
  memcpy(state, MAGIC, MAGIC_SIZE);
  put_le32(state + SIZE_AT, (uint32_t)size);
  put_le16(state + FORMAT_AT, FORMAT_VERSION);
  put_le16(state + MODEL_AT, (uint16_t)gb->model);
  put_le64(state + ROM_CHECKSUM_AT, gb->states.rom_checksum);
  memcpy(state + TITLE_AT, gb->cart.rom + ROM_TITLE_AT, TITLE_SIZE);
  put_le64(state + CHECKSUM_AT, state_checksum(state + SIZE_AT, size - SIZE_AT));
}

size_t dotclock_save_state(Dotclock *gb, DotclockSaveOptions options, uint8_t *out,
                           size_t capacity) {
  StreamBlocks blocks = {0};
  StateStream stream = stream_to_save(out, capacity, 0);
  stream.blocks = &blocks;
  stream_reserve(&stream, HEADER_SIZE);
  sections_save(gb, &stream, options.parts);
  if (options.parts & DOTCLOCK_STATE_BESS) {
    size_t start = section_begin(&stream, "bess", 1);
    bess_save(gb, &stream, options.now);
    section_end(&stream, start);
  }
  if (out && stream.position <= capacity) write_header(gb, out, stream.position);
  return stream.position;
}

// Half of the magic is enough, so that a damaged state is refused rather than loaded as BESS.
static bool is_ours(const uint8_t *bytes, size_t size) {
  size_t matches = 0;
  for (size_t i = 0; i < MAGIC_SIZE && i < size; i++) matches += bytes[i] == (uint8_t)MAGIC[i];
  return matches >= MAGIC_SIZE / 2;
}

static const DotclockError *check_header(const uint8_t *bytes, size_t size) {
  if (size < HEADER_SIZE || size < get_le32(bytes + SIZE_AT)) return &CUT_OFF;
  if (memcmp(bytes, MAGIC, MAGIC_SIZE) != 0 || size != get_le32(bytes + SIZE_AT) ||
      get_le64(bytes + CHECKSUM_AT) != state_checksum(bytes + SIZE_AT, size - SIZE_AT))
    return &STATE_DAMAGED;
  unsigned model = get_le16(bytes + MODEL_AT), format = get_le16(bytes + FORMAT_AT);
  if (format > FORMAT_VERSION || model >= DOTCLOCK_MODEL_COUNT) return &STATE_TOO_NEW;
  return format == 0 || model == DOTCLOCK_MODEL_AUTO ? &STATE_DAMAGED : DOTCLOCK_OK;
}

const DotclockError *state_check_fits(const Dotclock *gb, const uint8_t *bytes, size_t size) {
  const DotclockError *error = check_header(bytes, size);
  if (error) return error;
  if (get_le64(bytes + ROM_CHECKSUM_AT) != gb->states.rom_checksum) {
    bool same_title = memcmp(bytes + TITLE_AT, gb->cart.rom + ROM_TITLE_AT, TITLE_SIZE) == 0;
    return same_title && bytes[TITLE_AT] ? &OTHER_BUILD : &STATE_OTHER_GAME;
  }
  DotclockModel model = get_le16(bytes + MODEL_AT);
  return model == gb->model ? DOTCLOCK_OK : state_other_model(model);
}

static const DotclockError *load_ours(Dotclock *gb, const uint8_t *bytes, size_t size,
                                      unsigned flags) {
  const DotclockError *error = state_check_fits(gb, bytes, size);
  if (error) return error;
  snapshot_take(gb);
  error = sections_load(gb, bytes + HEADER_SIZE, size - HEADER_SIZE, flags);
  if (error) snapshot_restore(gb);
  return error;
}

// A RetroArch state is "RASTATE", a version byte, and blocks of an identifier, a 32-bit size and
// content padded to 8 bytes. The first block, "MEM ", is the emulator's own state.
static const DotclockError *unwrap(const uint8_t **bytes, size_t *size) {
  enum { BLOCK_SIZE_AT = 12, BLOCK_AT = 16 };
  if (*size > DOTCLOCK_STATE_MAX_SIZE) return &TOO_LARGE;
  if (*size < BLOCK_AT) return DOTCLOCK_OK;
  if (memcmp(*bytes, "#RZIPv", 6) == 0) return &COMPRESSED;
  if (memcmp(*bytes, "RASTATE\1MEM ", BLOCK_SIZE_AT) != 0) return DOTCLOCK_OK;
  size_t block_size = get_le32(*bytes + BLOCK_SIZE_AT);
  if (block_size > *size - BLOCK_AT) return &CUT_OFF;
  *bytes += BLOCK_AT;
  *size = block_size;
  return DOTCLOCK_OK;
}

const DotclockError *dotclock_load_state(Dotclock *gb, const uint8_t *bytes, size_t size,
                                         unsigned flags) {
  const DotclockError *error = unwrap(&bytes, &size);
  if (error) return error;
  error = is_ours(bytes, size) ? load_ours(gb, bytes, size, flags) : &UNKNOWN;
  // A state from a newer Dotclock can still be loaded from its BESS blocks.
  bool foreign = error == &UNKNOWN || error == &STATE_TOO_NEW;
  return foreign && bess_has_footer(bytes, size) ? bess_load(gb, bytes, size, flags) : error;
}

const DotclockError *dotclock_state_model(const uint8_t *bytes, size_t size, DotclockModel *model) {
  const DotclockError *error = unwrap(&bytes, &size);
  if (error) return error;
  error = is_ours(bytes, size) ? check_header(bytes, size) : &UNKNOWN;
  if (!error) *model = get_le16(bytes + MODEL_AT);
  bool foreign = error == &UNKNOWN || error == &STATE_TOO_NEW;
  return foreign && bess_has_footer(bytes, size) ? bess_model(bytes, size, model) : error;
}
