// BESS 1.1, the "best effort save state" that emulators share (BESS.md in LIJI32/SameBoy): a chain
// of blocks at the end of a file, which point at memories stored anywhere before. It holds what a
// program could see, and no timing finer than a mode of the PPU.
#pragma once

#include "state/stream.h"

enum { BESS_ID_SIZE = 4, BESS_BLOCK_HEADER_SIZE = 8, BESS_FOOTER_SIZE = 8, BESS_BUFFER_SIZE = 8 };

// The layouts of the INFO, CORE and SGB blocks.
enum { BESS_TITLE_SIZE = 16, BESS_INFO_SIZE = BESS_TITLE_SIZE + 2 };
enum {
  BESS_MAJOR_AT = 0x00,
  BESS_MINOR_AT = 0x02,
  BESS_MODEL_AT = 0x04,
  BESS_PC_AT = 0x08,
  BESS_AF_AT = 0x0A,
  BESS_BC_AT = 0x0C,
  BESS_DE_AT = 0x0E,
  BESS_HL_AT = 0x10,
  BESS_SP_AT = 0x12,
  BESS_IME_AT = 0x14,
  BESS_IE_AT = 0x15,
  BESS_EXECUTION_AT = 0x16,
  BESS_IO_AT = 0x18,
  BESS_BUFFERS_AT = 0x98,
  BESS_CORE_SIZE = 0xD0,
};
enum { BESS_SGB_PLAYERS_AT = 0x38, BESS_SGB_SIZE = 0x39 };

enum { BESS_RUNNING, BESS_HALTED, BESS_STOPPED };
enum { BESS_KEY0_COMPATIBILITY = 0x04, BESS_KEY0_COLOR = 0x80 };

// The CORE and SGB blocks each name seven memories.
enum { BESS_MEMORIES = 7, BESS_CARTRIDGE_RAM = 2 };
enum { BESS_SGB_TILES, BESS_SGB_MAP, BESS_SGB_BORDER_PALETTES, BESS_SGB_PALETTES };

typedef struct {
  uint8_t *bytes;
  size_t size;
} BessMemory;

void bess_core_memories(Dotclock *gb, BessMemory memories[BESS_MEMORIES]);
void bess_sgb_memories(Dotclock *gb, BessMemory memories[BESS_MEMORIES]);
void bess_info(const Dotclock *gb, uint8_t info[BESS_INFO_SIZE]);

// Four characters: family, model, revision and a space.
const char *bess_model_name(DotclockModel model);

// Appends the blocks and the footer to a stream that began at the start of the file.
void bess_save(Dotclock *gb, StateStream *stream, int64_t now);

bool bess_has_footer(const uint8_t *bytes, size_t size);

// Both need a footer. A refusal changes nothing.
const DotclockError *bess_model(const uint8_t *bytes, size_t size, DotclockModel *model);
const DotclockError *bess_load(Dotclock *gb, const uint8_t *bytes, size_t size, unsigned flags);

// Sets a machine that was just reset to the registers of a CORE block.
void bess_load_registers(Dotclock *gb, const uint8_t *core);
void bess_save_registers(Dotclock *gb, uint8_t *core);
