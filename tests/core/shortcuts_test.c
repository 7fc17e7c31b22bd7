// Programs aimed at single shortcuts, which must agree with the reference mode at every stop.
#include "bus/registers.h"
#include "state_file.h"

enum { LDH_TO_A = 0xF0, AND = 0xE6, CP = 0xFE, PREFIX = 0xCB, JR_NZ = 0x20, JR_Z = 0x28 };
enum { JR_NC = 0x30, JR_C = 0x38, INC_B = 0x04, INC_HL = 0x23, PUSH_AF = 0xF5, POP_AF = 0xF1 };

#define WAIT_FOR_MODE(mode) WAIT_UNTIL(REG_STAT, 3, mode)

// Frees the ROM.
static void check_agreement(TestRom *rom, DotclockModel model, int stops, uint32_t ticks) {
  Dotclock *fast = rom_boot(rom, (DotclockConfig){.model = model});
  Dotclock *reference = rom_boot(rom, (DotclockConfig){.model = model, .reference = true});
  for (int stop = 0; stop < stops; stop++) {
    dotclock_run(fast, ticks, 0);
    dotclock_run(reference, ticks, 0);
    check_same_machine(fast, reference, DOTCLOCK_STATE_PICTURE);
  }
  dotclock_destroy(fast);
  dotclock_destroy(reference);
  free(rom);
}

TEST(every_form_of_polling_loop_ends_and_is_interrupted_on_time) {
  static const struct {
    uint16_t address;
    uint8_t tests[4], jump;
  } loops[] = {
      {REG_STAT, {AND, 2}, JR_NZ},
      {REG_STAT, {AND, 3, CP, 3}, JR_NZ},
      {REG_STAT, {PREFIX, 0x4F}, JR_Z},
      {REG_LY, {CP, 0x13}, JR_C},
      {REG_LY, {CP, 0x0C}, JR_NC},
      {REG_LY, {CP, 0x29, PREFIX, 0x47}, JR_C},
      {REG_LY, {PREFIX, 0x57, AND, 0x0F}, JR_NZ},
      {REG_DIV, {AND, 8}, JR_Z},
      {REG_IF, {PREFIX, 0x47}, JR_Z},
      {REG_P1, {AND, 1}, JR_NZ},
      {REG_SC, {PREFIX, 0x7F}, JR_NZ},
      {REG_HDMA5, {CP, 0xFF}, JR_NZ},
      {REG_RP, {AND, 2}, JR_NZ},
      {REG_BCPD, {CP, 0xFF}, JR_NZ},
  };
  for (size_t run = 0; run < 2 * (sizeof loops / sizeof *loops); run++) {
    size_t i = run / 2;
    DotclockModel model = run % 2 ? DOTCLOCK_MODEL_CGB_E : DOTCLOCK_MODEL_DMG;
    test_context("loop %zu, model %d", i, model);
    TestRom *rom = rom_new((RomHeader){.color = true});
    size_t length = loops[i].tests[2] ? 4 : 2;
    EMIT(rom, WRITE(REG_BCPD, 0), WRITE(REG_SC, 0x81), WRITE(REG_HDMA5, 0x85));
    EMIT(rom, WRITE(REG_IF, 0), LDH_TO_A, (uint8_t)loops[i].address);
    rom_emit(rom, loops[i].tests, length);
    EMIT(rom, loops[i].jump, (uint8_t)(-4 - (int)length), INC_HL, JP(0x150));
    // An odd number of M-cycles, so that the stops fall on every instruction of a loop.
    check_agreement(rom, model, 60, 8 * 613);
  }
}

TEST(a_polling_loop_that_also_counts_or_writes_is_not_skipped) {
  enum { INC_AT_HL = 0x34, STORE_AT_DE = 0x12, LD_DE = 0x11, PUSH_BC = 0xC5, POP_BC = 0xC1 };
  enum { LD_A_AT_DE = 0x1A, INC_A = 0x3C, RLC_AT_HL = 0x06, LD_B = 0x06 };
  static const uint8_t bodies[][6] = {
      {INC_B},
      {INC_AT_HL},
      {PREFIX, RLC_AT_HL},
      {LD_A_AT_DE, INC_A, STORE_AT_DE},
      {POP_BC, INC_B, PUSH_BC, LD_B, 0},
      {LDH_TO_A, (uint8_t)REG_SCY, INC_A, 0xE0, (uint8_t)REG_SCY},
  };
  for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++) {
    test_context("body %zu", i);
    TestRom *rom = rom_new((RomHeader){0});
    EMIT(rom, WRITE(0xC000, 1), LD_HL(0xC000), LD_DE, WORD(0xC001), PUSH_BC);
    size_t loop = rom->at;
    rom_emit(rom, bodies[i], sizeof bodies[i]);
    EMIT(rom, LDH_TO_A, (uint8_t)REG_LYC, AND, 0, JP(loop));
    check_agreement(rom, DOTCLOCK_MODEL_DMG, 8, 8 * 6133);
  }
}

TEST(a_write_that_switches_the_bank_under_the_code_takes_effect_at_once) {
  TestRom *rom = rom_new((RomHeader){.type = 0x19, .rom_size = 1});
  EMIT(rom, JP(0x4000));
  rom->at = 0x4000;
  EMIT(rom, WRITE(0x2000, 2), LD_A(0x11), BREAKPOINT);
  rom->at = 0x8005;
  EMIT(rom, LD_A(0x22), BREAKPOINT);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  CHECK_EQ(run_to_breakpoint(gb).a, 0x22);
  dotclock_destroy(gb);
  free(rom);
}

TEST(daa_agrees_for_every_value_and_set_of_flags) {
  enum { PUSH_BC = 0xC5, POP_DE = 0xD1, DAA = 0x27, ADD_HL_HL = 0x29, ADD_HL_DE = 0x19 };
  enum { INC_L = 0x2C, LD_A_C = 0x79, ADD = 0xC6, LD_C_A = 0x4F };
  TestRom *rom = rom_new((RomHeader){0});
  // BC counts through A and the flags, and HL takes in every result.
  EMIT(rom, PUSH_BC, POP_AF, DAA, PUSH_AF, POP_DE, ADD_HL_HL, JR_NC, 1, INC_L, ADD_HL_DE);
  EMIT(rom, LD_A_C, ADD, 0x10, LD_C_A, JR_NC, 1, INC_B, JP(0x150));
  check_agreement(rom, DOTCLOCK_MODEL_DMG, 10, DOTCLOCK_TICKS_PER_FRAME);
}

TEST(every_prefixed_opcode_changes_only_its_operand) {
  enum { PUSH_BC = 0xC5, PUSH_DE = 0xD5, PUSH_HL = 0xE5 };
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, 0x31, WORD(0xDFFE));
  for (int opcode = 0; opcode < 256; opcode++) {
    uint8_t noise = (uint8_t)(opcode * 157 + 0x35);
    EMIT(rom, 0x01, noise, (uint8_t)~noise, 0x11, noise ^ 0x5A, noise ^ 0xC3, LD_A(noise + 0x47));
    EMIT(rom, LD_HL(0xC300 + noise), PREFIX, opcode, PUSH_AF, PUSH_BC, PUSH_DE, PUSH_HL);
  }
  EMIT(rom, LOOP_FOREVER);
  check_agreement(rom, DOTCLOCK_MODEL_DMG, 1, DOTCLOCK_TICKS_PER_FRAME);
}

// The whole background is tile 0, so a write to it shows from the next line on.
TEST(a_tile_that_changes_between_lines_is_painted_anew) {
  enum { BY_CPU, BY_HBLANK_DMA, BY_DMA_FROM_A_DEVICE, WAYS };
  for (int way = 0; way < WAYS; way++) {
    test_context("way %d", way);
    TestRom *rom = rom_new((RomHeader){.color = true});
    EMIT(rom, WRITE(REG_BCPS, 0x80), LD_HL(0x800A));
    for (int byte = 0; byte < 8; byte++) EMIT(rom, WRITE(REG_BCPD, 9 * byte));
    size_t loop = rom->at;
    EMIT(rom, WAIT_UNTIL(REG_LY, 0xFF, 10), WAIT_FOR_MODE(3));
    if (way == BY_CPU) {
      EMIT(rom, WAIT_FOR_MODE(0), 0x34);
    } else {
      uint8_t page = way == BY_HBLANK_DMA ? 0xC0 : 0xA0;
      EMIT(rom, WRITE(REG_HDMA1, page), WRITE(REG_HDMA2, 0), WRITE(REG_HDMA3, 0));
      EMIT(rom, WRITE(REG_HDMA4, 0), WRITE(REG_HDMA5, 0x80));
    }
    EMIT(rom, WAIT_UNTIL(REG_LY, 0xFF, 20), JP(loop));
    check_agreement(rom, DOTCLOCK_MODEL_CGB_E, 6, DOTCLOCK_TICKS_PER_FRAME / 2);
  }
}
