// The Color's VRAM DMA. Expected values are those of docboy's hdma tests and of SameSuite.
#include "dma_bench.h"

#define CGB DOTCLOCK_MODEL_CGB_E
enum { HDMA1 = 0xFF51, HDMA2, HDMA3, HDMA4, HDMA5 };
enum { BLOCK = 16, UNTOUCHED = 0, INC_B = 0x04 };
#define SWITCH_SPEED WRITE_HIGH(KEY1, 1), STOP

static TestRom *aimed_rom(uint16_t source, uint16_t destination) {
  TestRom *rom = dma_rom(CGB);
  emit_fill(rom, VRAM, UNTOUCHED, 256);
  emit_fill(rom, OAM, UNTOUCHED, OAM_SIZE);
  EMIT(rom, WRITE_HIGH(HDMA1, source >> 8), WRITE_HIGH(HDMA2, source));
  EMIT(rom, WRITE_HIGH(HDMA3, destination >> 8), WRITE_HIGH(HDMA4, destination));
  return rom;
}

static int blocks_copied(Dotclock *gb) {
  int size = 0;
  while (dotclock_peek(gb, VRAM + size) == pattern(size)) size++;
  CHECK_EQ(size % BLOCK, 0);
  return size / BLOCK;
}

// Four blocks, enabled in the scan of line 1. The next opcode is fetched in its M-cycle 8.
static TestRom *running_rom(uint8_t scx) {
  TestRom *rom = aimed_rom(PATTERN, VRAM);
  EMIT(rom, WRITE_HIGH(SCX, scx), LCD_ON);
  wait_cycles(rom, LINE_CYCLES);
  EMIT(rom, WRITE_HIGH(HDMA5, 0x83));
  return rom;
}

TEST(a_general_transfer_takes_two_dots_a_byte_and_one_cycle_more) {
  for (int fast = 0; fast < 2; fast++) {
    int64_t ticks[2];
    for (int copies = 0; copies < 2; copies++) {
      TestRom *rom = aimed_rom(PATTERN | 0x0F, 0x600F); // the other bits are ignored
      if (fast) EMIT(rom, SWITCH_SPEED);
      EMIT(rom, WRITE_HIGH(copies ? HDMA5 : HRAM, 4));
      Dotclock *gb = run_both_ways(rom, CGB);
      ticks[copies] = dotclock_ticks(gb);
      CHECK_EQ(blocks_copied(gb), 5 * copies);
      CHECK_EQ(dotclock_peek(gb, HDMA5), 0xFF);
    }
    CHECK_EQ(ticks[1] - ticks[0], 5 * BLOCK * 4 + (fast ? 4 : 8));
  }
}

TEST(the_destination_wraps_within_vram_but_its_own_overflow_ends_the_transfer) {
  for (int overflows = 0; overflows < 2; overflows++) {
    TestRom *rom = aimed_rom(PATTERN - 2 * BLOCK, overflows ? 0xFFE0 : 0x9FE0);
    EMIT(rom, WRITE_HIGH(HDMA5, 5));
    Dotclock *gb = run_both_ways(rom, CGB);
    CHECK_EQ(blocks_copied(gb), overflows ? 0 : 4);
    CHECK_EQ(dotclock_peek(gb, HDMA5), overflows ? 0x83 : 0xFF);
  }
}

TEST(a_source_that_does_not_answer_gives_the_next_opcode_and_then_ff) {
  static const uint16_t SOURCES[] = {0x9000, 0xE000, 0xFE00, 0xFF80};
  for (size_t i = 0; i < sizeof SOURCES / sizeof *SOURCES; i++) {
    TestRom *rom = aimed_rom(SOURCES[i], VRAM);
    EMIT(rom, WRITE_HIGH(HDMA5, 1), INC_B);
    Dotclock *gb = run_both_ways(rom, CGB);
    for (int at = 0; at < 2 * BLOCK; at++)
      CHECK_EQ(dotclock_peek(gb, VRAM + at), at ? 0xFF : INC_B);
  }
}

TEST(a_block_waits_for_the_end_of_mode_3_and_of_the_instruction) {
  for (int i = 0; i < 8; i++) {
    test_context("case %d", i);
    bool late = i & 1;
    uint8_t scx = i & 6;
    TestRom *rom = running_rom(scx);
    wait_cycles(rom, 57 + (scx + 2) / 4 - 1 + late);
    EMIT(rom, READ(HDMA5));
    CHECK_EQ(registers_of(run_both_ways(rom, CGB)).a, 3 - late);
  }
}

TEST(one_block_is_copied_in_each_visible_line) {
  for (int lines = 1; lines <= 5; lines++) {
    TestRom *rom = running_rom(0);
    wait_cycles(rom, lines * (LINE_CYCLES - 9));
    Dotclock *gb = run_both_ways(rom, CGB);
    CHECK_EQ(blocks_copied(gb), lines < 4 ? lines : 4);
    CHECK_EQ(dotclock_peek(gb, HDMA5), lines < 4 ? 3 - lines : 0xFF);
  }
  TestRom *rom = aimed_rom(PATTERN, VRAM);
  EMIT(rom, LCD_ON, WAIT_UNTIL(LY, 0xFF, 144), WRITE_HIGH(HDMA5, 0x83), WAIT_UNTIL(STAT, 3, 3));
  CHECK_EQ(blocks_copied(run_both_ways(rom, CGB)), 0);
}

TEST(enabling_in_mode_0_copies_a_block_at_once_but_only_once) {
  for (int lcd_on = 0; lcd_on < 2; lcd_on++) {
    TestRom *rom = aimed_rom(PATTERN, VRAM);
    if (lcd_on) EMIT(rom, LCD_ON, WAIT_UNTIL(STAT, 3, 3), WAIT_UNTIL(STAT, 3, 0));
    EMIT(rom, WRITE_HIGH(HDMA5, 0x83), WRITE_HIGH(HDMA5, 0x83));
    if (!lcd_on) wait_cycles(rom, 4 * LINE_CYCLES);
    CHECK_EQ(blocks_copied(run_both_ways(rom, CGB)), 1);
  }
}

TEST(switching_the_lcd_off_copies_a_block_unless_the_mode_was_0) {
  static const int CASES[][2] = {{0, 1}, {30, 1}, {70, 1}, {LINE_CYCLES - 9, 2}};
  for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
    test_context("case %zu", i);
    TestRom *rom = running_rom(0);
    wait_cycles(rom, CASES[i][0]);
    EMIT(rom, LCD_OFF);
    wait_cycles(rom, 2 * LINE_CYCLES);
    CHECK_EQ(blocks_copied(run_both_ways(rom, CGB)), CASES[i][1]);
  }
}

TEST(a_cancellation_comes_too_late_for_a_block_that_was_requested) {
  for (int late = 0; late < 2; late++) {
    TestRom *rom = running_rom(0);
    wait_cycles(rom, 52 + late);
    EMIT(rom, WRITE_HIGH(HDMA5, 0x20));
    wait_cycles(rom, 2 * LINE_CYCLES);
    Dotclock *gb = run_both_ways(rom, CGB);
    CHECK_EQ(blocks_copied(gb), late);
    CHECK_EQ(dotclock_peek(gb, HDMA5), 0xA0 - late);
  }
}

TEST(after_halt_a_block_is_copied_only_if_the_mode_has_changed_to_0) {
  enum { WAKE_IN_MODE_0 = 0x08, WAKE_IN_MODE_2 = 0x40 };
  for (int i = 0; i < 4; i++) {
    test_context("case %d", i);
    bool halts_in_mode_0 = i & 1;
    bool wakes_in_mode_0 = i & 2;
    TestRom *rom = running_rom(0);
    wait_cycles(rom, halts_in_mode_0 ? 60 : 0);
    EMIT(rom, WRITE_HIGH(LYC, 9),
         WRITE_HIGH(STAT, wakes_in_mode_0 ? WAKE_IN_MODE_0 : WAKE_IN_MODE_2));
    EMIT(rom, WRITE_HIGH(IF, 0), WRITE_HIGH(IE, 2), HALT, NOP, NOP);
    CHECK_EQ(blocks_copied(run_both_ways(rom, CGB)), halts_in_mode_0 || wakes_in_mode_0);
  }
}

TEST(a_request_that_meets_halt_is_served_on_waking_and_repeats_the_next_opcode) {
  for (int met = 0; met < 2; met++) {
    TestRom *rom = running_rom(0);
    EMIT(rom, WRITE_HIGH(IF, 0), WRITE_HIGH(IE, 1));
    wait_cycles(rom, 45 + met);
    EMIT(rom, HALT, INC_B);
    Dotclock *gb = run_both_ways(rom, CGB);
    CHECK_EQ(dotclock_peek(gb, LY), 144);
    CHECK_EQ(blocks_copied(gb), met);
    CHECK_EQ(registers_of(gb).b, 1 + met);
  }
}

TEST(the_opcode_that_halt_fetched_for_a_request_runs_before_the_interrupt) {
  enum { VBLANK_VECTOR = 0x40, LD_C_B = 0x48 };
  for (int met = 0; met < 2; met++) {
    TestRom *rom = running_rom(0);
    rom->bytes[VBLANK_VECTOR] = LD_C_B;
    rom->bytes[VBLANK_VECTOR + 1] = RET;
    EMIT(rom, WRITE_HIGH(IF, 0), WRITE_HIGH(IE, 1), EI);
    wait_cycles(rom, 44 + met);
    EMIT(rom, HALT, INC_B);
    CHECK_EQ(registers_of(run_both_ways(rom, CGB)).c, met);
  }
}

TEST(the_next_opcode_is_fetched_before_a_transfer_overwrites_it) {
  enum { SOURCE = 0x5000, LAST_INSTRUCTION = VRAM - 2 };
  TestRom *rom = aimed_rom(SOURCE, VRAM);
  EMIT(rom, WRITE(VRAM, INC_B), LD_A(0), JP(LAST_INSTRUCTION));
  size_t end = rom->at;
  rom->at = LAST_INSTRUCTION;
  EMIT(rom, 0xE0, HDMA5 & 0xFF);
  rom->at = SOURCE;
  EMIT(rom, NOP, JP(end));
  rom->at = end;
  Dotclock *gb = run_both_ways(rom, CGB);
  CHECK_EQ(dotclock_peek(gb, VRAM), NOP);
  CHECK_EQ(registers_of(gb).b, 1);
}

TEST(a_request_that_meets_the_switch_to_double_speed_ends_the_transfer) {
  for (int met = 0; met < 2; met++) {
    TestRom *rom = running_rom(0);
    wait_cycles(rom, 50 + met);
    EMIT(rom, SWITCH_SPEED);
    wait_cycles(rom, 30 * LINE_CYCLES);
    Dotclock *gb = run_both_ways(rom, CGB);
    CHECK_EQ(blocks_copied(gb), met ? 1 : 4);
    CHECK_EQ(dotclock_peek(gb, HDMA5), met ? 0x83 : 0xFF);
  }
}

TEST(in_mode_3_only_the_bytes_between_two_fetches_arrive) {
  TestRom *rom = aimed_rom(PATTERN, VRAM);
  EMIT(rom, LCD_ON);
  wait_cycles(rom, 110);
  EMIT(rom, WRITE_HIGH(HDMA5, 7));
  Dotclock *gb = run_both_ways(rom, CGB);
  for (int at = 0; at < 8 * BLOCK; at++) {
    test_context("byte %d", at);
    bool arrives = at < 36 || at % 4 == 3 || at >= 120;
    CHECK_EQ(dotclock_peek(gb, VRAM + at), arrives ? pattern(at) : UNTOUCHED);
  }
}

TEST(a_running_oam_dma_takes_the_transfers_addresses_and_bytes) {
  TestRom *rom = aimed_rom(PATTERN + 0x40, VRAM);
  emit_fill(rom, WRAM, 0xEE, OAM_SIZE);
  EMIT(rom, WRITE_HIGH(DMA, WRAM >> 8), WRITE_HIGH(HDMA5, 0));
  wait_cycles(rom, OAM_SIZE);
  Dotclock *gb = run_both_ways(rom, CGB);
  for (int at = 0; at < 0x40; at++) {
    CHECK_EQ(dotclock_peek(gb, OAM + at), at >= 5 && at < 13 ? UNTOUCHED : 0xEE);
  }
  rom = aimed_rom(PATTERN, VRAM);
  emit_fill(rom, WRAM, 0xEE, OAM_SIZE);
  EMIT(rom, WRITE_HIGH(DMA, WRAM >> 8));
  wait_cycles(rom, 40);
  EMIT(rom, WRITE_HIGH(HDMA5, 0));
  gb = run_both_ways(rom, CGB);
  for (int at = 0; at < BLOCK; at++) {
    CHECK_EQ(dotclock_peek(gb, OAM + at), at % 2 ? pattern(at) : 0xEE);
  }
  CHECK_EQ(blocks_copied(gb), 1);
}
