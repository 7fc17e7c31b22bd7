// Checks a BESS file to its end, and only then loads it into a machine that is reset for it.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "formats/bess/bess.h"
#include "formats/bess/cartridge.h"
#include "machine.h"
#include "state/refusals.h"
#include "state/snapshot.h"

static const DotclockError OTHER_VERSION = {
    "state-too-new", "This state is in a version of BESS that Dotclock cannot read."};
static const DotclockError UNKNOWN_MODEL = {"state-wrong-model",
                                            "This state is for a machine that is no Game Boy."};

// Real ones have a dozen writes. Each may rewrite the cartridge's flash, which takes a while.
enum { MAX_CARTRIDGE_BYTES = 4096 };

typedef struct {
  const char *id;
  const uint8_t *bytes;
  size_t size;
} Block;

typedef struct {
  const uint8_t *bytes;
  size_t size; // without the footer
  size_t first_block;
  const uint8_t *info, *core, *extra_oam, *sgb;
  size_t cartridge_bytes;
} File;

static bool is(Block block, const char *id) { return memcmp(block.id, id, BESS_ID_SIZE) == 0; }

static bool is_clock(Block block) { return is(block, "RTC ") || is(block, "HUC3"); }

static bool is_for_cartridge(Block block) {
  return is(block, "MBC ") || is(block, "MBC7") || is_clock(block);
}

// False if the block at `*at` does not fit the file.
static bool next_block(const File *file, size_t *at, Block *block) {
  if (*at > file->size || file->size - *at < BESS_BLOCK_HEADER_SIZE) return false;
  const uint8_t *header = file->bytes + *at;
  *block = (Block){(const char *)header, header + BESS_BLOCK_HEADER_SIZE,
                   get_le32(header + BESS_ID_SIZE)};
  *at += BESS_BLOCK_HEADER_SIZE;
  if (block->size > file->size - *at) return false;
  *at += block->size;
  return true;
}

static bool memories_fit(const File *file, const uint8_t *table) {
  for (size_t i = 0; i < BESS_MEMORIES; i++, table += BESS_BUFFER_SIZE) {
    uint64_t size = get_le32(table);
    if (size && size + get_le32(table + 4) > file->size) return false;
  }
  return true;
}

// Returns whether the block is well formed and in its place. Unknown ones are.
static bool note_block(File *file, Block block) {
  if (is(block, "INFO")) {
    file->info = block.bytes;
    return block.size == BESS_INFO_SIZE;
  }
  if (is(block, "CORE")) {
    bool first = !file->core;
    file->core = block.bytes;
    return first && block.size >= BESS_CORE_SIZE &&
           memories_fit(file, block.bytes + BESS_BUFFERS_AT);
  }
  if (is(block, "XOAM")) {
    file->extra_oam = block.bytes;
    return file->core && block.size == UNUSABLE_BYTES;
  }
  if (is(block, "SGB ")) {
    file->sgb = block.bytes;
    return file->core && file->core[BESS_MODEL_AT] == 'S' && block.size >= BESS_SGB_SIZE &&
           memories_fit(file, block.bytes);
  }
  if (is_for_cartridge(block)) {
    file->cartridge_bytes += block.size;
    return file->core && file->cartridge_bytes <= MAX_CARTRIDGE_BYTES;
  }
  return !is(block, "END ") || (file->core && block.size == 0);
}

bool bess_has_footer(const uint8_t *bytes, size_t size) {
  return size >= BESS_FOOTER_SIZE && memcmp(bytes + size - BESS_ID_SIZE, "BESS", BESS_ID_SIZE) == 0;
}

// The model whose name shares the longest start with the file's; among equals, the commonest.
static DotclockModel nearest_model(const uint8_t *name) {
  static const DotclockModel models[] = {
      DOTCLOCK_MODEL_DMG,   DOTCLOCK_MODEL_MGB,   DOTCLOCK_MODEL_SGB,   DOTCLOCK_MODEL_SGB2,
      DOTCLOCK_MODEL_CGB_E, DOTCLOCK_MODEL_CGB_C, DOTCLOCK_MODEL_CGB_D, DOTCLOCK_MODEL_AGB};
  DotclockModel nearest = DOTCLOCK_MODEL_AUTO;
  size_t longest = 0;
  for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
    size_t length = 0;
    while (length < BESS_ID_SIZE && name[length] == (uint8_t)bess_model_name(models[i])[length])
      length++;
    if (length <= longest) continue;
    longest = length;
    nearest = models[i];
  }
  return nearest;
}

static const DotclockError *parse(const uint8_t *bytes, size_t size, File *file,
                                  DotclockModel *model) {
  size -= BESS_FOOTER_SIZE;
  *file = (File){.bytes = bytes, .size = size, .first_block = get_le32(bytes + size)};
  size_t at = file->first_block;
  Block block;
  do {
    if (!next_block(file, &at, &block)) return &STATE_DAMAGED;
    if (is(block, "CORE") && block.size >= 2 && get_le16(block.bytes + BESS_MAJOR_AT) != 1)
      return &OTHER_VERSION;
    if (!note_block(file, block)) return &STATE_DAMAGED;
  } while (!is(block, "END "));
  *model = nearest_model(file->core + BESS_MODEL_AT);
  return *model == DOTCLOCK_MODEL_AUTO ? &UNKNOWN_MODEL : DOTCLOCK_OK;
}

const DotclockError *bess_model(const uint8_t *bytes, size_t size, DotclockModel *model) {
  File file;
  return parse(bytes, size, &file, model);
}

// Cuts off what is too long, and fills what is too short with zeros.
static void load_memory(const File *file, const uint8_t *buffer, BessMemory memory) {
  size_t size = get_le32(buffer) < memory.size ? get_le32(buffer) : memory.size;
  memset(memory.bytes, 0, memory.size);
  if (size) memcpy(memory.bytes, file->bytes + get_le32(buffer + 4), size);
}

static void load_core_memories(Dotclock *gb, const File *file, bool keep_battery) {
  BessMemory memories[BESS_MEMORIES];
  bess_core_memories(gb, memories);
  for (size_t i = 0; i < BESS_MEMORIES; i++) {
    const uint8_t *buffer = file->core + BESS_BUFFERS_AT + i * BESS_BUFFER_SIZE;
    if (get_le32(buffer) == 0) continue;
    if (i != BESS_CARTRIDGE_RAM)
      load_memory(file, buffer, memories[i]);
    else if (!keep_battery)
      cart_bess_load_ram(gb, file->bytes + get_le32(buffer + 4), get_le32(buffer));
  }
  if (file->extra_oam) memcpy(gb->ppu.unusable, file->extra_oam, UNUSABLE_BYTES);
}

static bool load_cartridge(Dotclock *gb, const File *file, bool keep_battery) {
  Block block;
  for (size_t at = file->first_block; next_block(file, &at, &block) && !is(block, "END ");) {
    if (!is_for_cartridge(block) || (keep_battery && is_clock(block))) continue;
    if (!cart_bess_load_block(gb, block.id, block.bytes, block.size)) return false;
  }
  // The mapper's writes may reach its RAM.
  if (keep_battery) snapshot_restore_cartridge_ram(gb);
  return true;
}

static void load_sgb(Dotclock *gb, const File *file) {
  if (!file->sgb) {
    sgb_restore(gb, false, false, 0, 0);
    return;
  }
  BessMemory memories[BESS_MEMORIES];
  bess_sgb_memories(gb, memories);
  uint8_t greys[sizeof gb->sgb.palettes];
  memcpy(greys, gb->sgb.palettes, sizeof greys);
  bool present[BESS_MEMORIES];
  for (size_t i = 0; i < BESS_MEMORIES; i++) {
    present[i] = get_le32(file->sgb + i * BESS_BUFFER_SIZE) != 0;
    if (present[i]) load_memory(file, file->sgb + i * BESS_BUFFER_SIZE, memories[i]);
  }
  bool has_border =
      present[BESS_SGB_TILES] && present[BESS_SGB_MAP] && present[BESS_SGB_BORDER_PALETTES];
  bool colored = memcmp(gb->sgb.palettes, greys, sizeof greys) != 0;
  unsigned pads = file->sgb[BESS_SGB_PLAYERS_AT];
  sgb_restore(gb, has_border, colored, pads >> 4 ? pads >> 4 : 1, pads & 0x0F);
}

static bool is_in_boot_rom(const File *file) { return !file->core[BESS_IO_AT + REG_BANK - MAP_IO]; }

const DotclockError *bess_load(Dotclock *gb, const uint8_t *bytes, size_t size, unsigned flags) {
  File file;
  DotclockModel model;
  const DotclockError *error = parse(bytes, size, &file, &model);
  if (error) return error;
  uint8_t info[BESS_INFO_SIZE];
  bess_info(gb, info);
  if (file.info && memcmp(file.info, info, sizeof info) != 0) return &STATE_OTHER_GAME;
  if (bess_model_name(model)[0] != bess_model_name(gb->model)[0]) return state_other_model(model);
  if (is_in_boot_rom(&file) && !gb->boot_rom.size) return &STATE_NEEDS_BOOT_ROM;

  // Only the cartridge can judge its blocks, and it does so by loading them.
  bool keep_battery = flags & DOTCLOCK_LOAD_KEEP_BATTERY && gb->cart.info.battery;
  snapshot_take(gb);
  bool valid = load_cartridge(gb, &file, keep_battery);
  snapshot_restore(gb);
  if (!valid) return &STATE_DAMAGED;

  machine_reset(gb, is_in_boot_rom(&file));
  load_core_memories(gb, &file, keep_battery);
  load_cartridge(gb, &file, keep_battery);
  if (gb->quirks->super) load_sgb(gb, &file);
  bess_load_registers(gb, file.core);
  ppu_loaded(gb);
  machine_loaded(gb);
  return DOTCLOCK_OK;
}
