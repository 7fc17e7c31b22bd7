// Writes BESS blocks, and says where the memories that they name lie in the machine.
#include <string.h>

#include "bytes.h"
#include "formats/bess/bess.h"
#include "formats/bess/cartridge.h"
#include "machine.h"

enum { HEADER_TITLE = 0x134, HEADER_GLOBAL_CHECKSUM = 0x14E };

// What the blocks hold in place of a time that is not known.
#define UNKNOWN_TIME INT64_C(0x7FFFFFFF7FFFFFFF)

void bess_core_memories(Dotclock *gb, BessMemory memories[BESS_MEMORIES]) {
  bool color = gb->quirks->color;
  size_t palettes = color ? sizeof gb->ppu.palette_ram / 2 : 0;
  const BessMemory list[BESS_MEMORIES] = {
      {(uint8_t *)gb->memory.wram, (size_t)(color ? WRAM_BANKS : 2) * PAGE_BYTES},
      {gb->ppu.vram, (size_t)(color ? 2 : 1) * VRAM_BANK_BYTES},
      {gb->cart.ram, gb->cart.ram_size},
      {gb->ppu.oam, OAM_BYTES},
      {gb->memory.hram, HRAM_BYTES},
      {gb->ppu.palette_ram, palettes},
      {gb->ppu.palette_ram + palettes, palettes},
  };
  memcpy(memories, list, sizeof list);
}

void bess_sgb_memories(Dotclock *gb, BessMemory memories[BESS_MEMORIES]) {
  Sgb *sgb = &gb->sgb;
  const BessMemory list[BESS_MEMORIES] = {
      {sgb->tiles, sizeof sgb->tiles},
      {sgb->border_map, sizeof sgb->border_map},
      {(uint8_t *)sgb->border_palettes, sizeof sgb->border_palettes},
      {(uint8_t *)sgb->palettes, sizeof sgb->palettes},
      {sgb->system_palettes, sizeof sgb->system_palettes},
      {sgb->attributes, sizeof sgb->attributes},
      {sgb->attribute_files, sizeof sgb->attribute_files},
  };
  memcpy(memories, list, sizeof list);
}

void bess_info(const Dotclock *gb, uint8_t info[BESS_INFO_SIZE]) {
  memcpy(info, gb->cart.rom + HEADER_TITLE, BESS_TITLE_SIZE);
  memcpy(info + BESS_TITLE_SIZE, gb->cart.rom + HEADER_GLOBAL_CHECKSUM, 2);
}

const char *bess_model_name(DotclockModel model) {
  static const char names[DOTCLOCK_MODEL_COUNT][BESS_ID_SIZE + 1] = {
      [DOTCLOCK_MODEL_DMG] = "GDB ",   [DOTCLOCK_MODEL_MGB] = "GM  ",
      [DOTCLOCK_MODEL_SGB] = "SN  ",   [DOTCLOCK_MODEL_SGB2] = "S2  ",
      [DOTCLOCK_MODEL_CGB_C] = "CCC ", [DOTCLOCK_MODEL_CGB_D] = "CCD ",
      [DOTCLOCK_MODEL_CGB_E] = "CCE ", [DOTCLOCK_MODEL_AGB] = "CA  ",
  };
  return names[model];
}

static void append(StateStream *stream, const void *bytes, size_t size) {
  uint8_t *room = stream_reserve(stream, size);
  if (room && size) memcpy(room, bytes, size);
}

static void append_u32(StateStream *stream, size_t value) {
  uint8_t bytes[4];
  put_le32(bytes, (uint32_t)value);
  append(stream, bytes, sizeof bytes);
}

static void append_block(StateStream *stream, const char *id, const void *bytes, size_t size) {
  append(stream, id, BESS_ID_SIZE);
  append_u32(stream, size);
  append(stream, bytes, size);
}

// Where a memory is in the file: in our own sections if they hold it as it is, else in a new copy.
static size_t place(StateStream *stream, BessMemory memory) {
  const StreamBlocks *blocks = stream->blocks;
  for (size_t i = 0; i < blocks->count; i++) {
    uintptr_t offset = (uintptr_t)memory.bytes - blocks->list[i].address;
    if (offset < blocks->list[i].size && memory.size <= blocks->list[i].size - offset)
      return blocks->list[i].position + offset;
  }
  append(stream, memory.bytes, memory.size);
  return stream->position - memory.size;
}

static void list_memories(StateStream *stream, const BessMemory *memories, uint8_t *table) {
  for (size_t i = 0; i < BESS_MEMORIES; i++, table += BESS_BUFFER_SIZE) {
    put_le32(table, (uint32_t)memories[i].size);
    put_le32(table + 4, memories[i].size ? (uint32_t)place(stream, memories[i]) : 0);
  }
}

static void make_core(Dotclock *gb, StateStream *stream, uint8_t *core) {
  put_le16(core + BESS_MAJOR_AT, 1);
  put_le16(core + BESS_MINOR_AT, 1);
  memcpy(core + BESS_MODEL_AT, bess_model_name(gb->model), BESS_ID_SIZE);
  bess_save_registers(gb, core);
  BessMemory memories[BESS_MEMORIES];
  bess_core_memories(gb, memories);
  list_memories(stream, memories, core + BESS_BUFFERS_AT);
}

static void make_sgb(Dotclock *gb, StateStream *stream, uint8_t *block) {
  BessMemory memories[BESS_MEMORIES];
  bess_sgb_memories(gb, memories);
  // A border that the game has not sent is left to the reader's own. The palettes are always
  // written, even the first greys: SameBoy fills missing ones with black.
  if (!gb->sgb.has_border)
    for (size_t i = BESS_SGB_TILES; i <= BESS_SGB_BORDER_PALETTES; i++) memories[i].size = 0;
  list_memories(stream, memories, block);
  block[BESS_SGB_PLAYERS_AT] = (uint8_t)(dotclock_sgb_players(gb) << 4 | gb->sgb.player);
}

static void append_cartridge(Dotclock *gb, StateStream *stream, int64_t now) {
  uint8_t block[CART_BESS_BLOCK_MAX];
  size_t size = cart_bess_registers(gb, block);
  if (size) append_block(stream, "MBC ", block, size);
  const char *id = cart_bess_block(gb, now ? now : UNKNOWN_TIME, block, &size);
  if (id) append_block(stream, id, block, size);
}

void bess_save(Dotclock *gb, StateStream *stream, int64_t now) {
  static const char name[] = "Dotclock";
  uint8_t info[BESS_INFO_SIZE], core[BESS_CORE_SIZE] = {0}, sgb[BESS_SGB_SIZE];
  bool has_sgb = gb->quirks->super && gb->sgb.listening;
  bess_info(gb, info);
  make_core(gb, stream, core);
  if (has_sgb) make_sgb(gb, stream, sgb);

  size_t first_block = stream->position;
  append_block(stream, "NAME", name, sizeof name - 1);
  append_block(stream, "INFO", info, sizeof info);
  append_block(stream, "CORE", core, sizeof core);
  if (gb->quirks->color) append_block(stream, "XOAM", gb->ppu.unusable, UNUSABLE_BYTES);
  append_cartridge(gb, stream, now);
  if (has_sgb) append_block(stream, "SGB ", sgb, sizeof sgb);
  append_block(stream, "END ", NULL, 0);
  append_u32(stream, first_block);
  append(stream, "BESS", BESS_ID_SIZE);
}
