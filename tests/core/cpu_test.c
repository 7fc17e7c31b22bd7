// The SM83 and its interrupts, in both the stepping and the fast mode.
#include "rom.h"

enum { IF = 0xFF0F, IE = 0xFFFF, TIMER = 1 << 2, INC_B = 0x04 };

static DotclockRegisters result_of(TestRom *rom) {
  DotclockRegisters results[2];
  for (int reference = 0; reference < 2; reference++) {
    Dotclock *gb = rom_boot(rom, (DotclockConfig){.reference = reference});
    results[reference] = run_to_breakpoint(gb);
    dotclock_destroy(gb);
  }
  CHECK_BYTES(&results[0], &results[1], sizeof results[0]);
  free(rom);
  return results[0];
}

// M-cycles with every flag clear, from Pan Docs. 0 marks HALT, STOP, the prefix and illegal
// opcodes.
static const char CYCLES[] = "1322112152221121"
                             "0322112132221121"
                             "3322112122221121"
                             "3322333122221121"
                             "1111112111111121"
                             "1111112111111121"
                             "1111112111111121"
                             "2222220211111121"
                             "1111112111111121"
                             "1111112111111121"
                             "1111112111111121"
                             "1111112111111121"
                             "5344642424303624"
                             "5340642424303024"
                             "3320042441400024"
                             "3321042432410024";

static int cycles_of(uint8_t opcode, uint8_t operand, bool reference) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, 0x31, WORD(0xD000), LD_HL(0xC000), LD_A(1), 0xB7, BREAKPOINT, opcode, operand, 0xC0);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.reference = reference});
  run_to_breakpoint(gb);
  int64_t start = dotclock_ticks(gb);
  dotclock_run(gb, 1, 0);
  int cycles = (int)(dotclock_ticks(gb) - start) / 8;
  dotclock_destroy(gb);
  free(rom);
  return cycles;
}

TEST(every_opcode_takes_its_documented_time) {
  for (int run = 0; run < 512; run++) {
    uint8_t opcode = run / 2;
    test_context("opcode %02X, reference %d", opcode, run % 2);
    if (CYCLES[opcode] != '0') CHECK_EQ(cycles_of(opcode, 0x80, run % 2), CYCLES[opcode] - '0');
    CHECK_EQ(cycles_of(0xCB, opcode, run % 2), opcode % 8 != 6 ? 2 : opcode >> 6 == 1 ? 3 : 4);
  }
}

TEST(arithmetic_sets_the_flags) {
  static const struct {
    uint8_t a, f, code[2], result, flags;
  } CASES[] = {
      {0x3A, 0x00, {0xC6, 0xC6}, 0x00, 0xB0}, // ADD
      {0xE1, 0x10, {0xCE, 0x0F}, 0xF1, 0x20}, // ADC
      {0x3E, 0x00, {0xD6, 0x40}, 0xFE, 0x50}, // SUB
      {0x3B, 0x10, {0xDE, 0x4F}, 0xEB, 0x70}, // SBC
      {0x5A, 0x10, {0xE6, 0x00}, 0x00, 0xA0}, // AND
      {0xFF, 0x70, {0xEE, 0x0F}, 0xF0, 0x00}, // XOR
      {0x3C, 0x00, {0xFE, 0x3C}, 0x3C, 0xC0}, // CP
      {0xFF, 0x10, {0x3C, NOP}, 0x00, 0xB0},  // INC keeps the carry
      {0x00, 0x00, {0x3D, NOP}, 0xFF, 0x60},  // DEC
      {0x9A, 0x00, {0x27, NOP}, 0x00, 0x90},  // DAA after an addition
      {0x4B, 0x60, {0x27, NOP}, 0x45, 0x40},  // DAA after a subtraction
      {0x80, 0x00, {0x17, NOP}, 0x00, 0x10},  // RLA never sets Z
      {0x80, 0x00, {0xCB, 0x17}, 0x00, 0x90}, // RL A does
      {0x81, 0x00, {0xCB, 0x2F}, 0xC0, 0x10}, // SRA
      {0xF1, 0x10, {0xCB, 0x37}, 0x1F, 0x00}, // SWAP
      {0xEF, 0x10, {0xCB, 0x67}, 0xEF, 0xB0}, // BIT 4
  };
  for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
    test_context("case %zu", i);
    TestRom *rom = rom_new((RomHeader){0});
    EMIT(rom, 0x01, CASES[i].f, CASES[i].a, 0xC5, 0xF1, CASES[i].code[0], CASES[i].code[1],
         BREAKPOINT);
    DotclockRegisters registers = result_of(rom);
    CHECK_EQ(registers.a, CASES[i].result);
    CHECK_EQ(registers.f, CASES[i].flags);
  }
}

// The timer's interrupt is enabled and requested, and its handler is the breakpoint.
static TestRom *rom_with_a_request(void) {
  TestRom *rom = rom_new((RomHeader){0});
  rom->bytes[0x50] = BREAKPOINT;
  EMIT(rom, 0x06, 0, WRITE(IE, TIMER), WRITE(IF, TIMER));
  return rom;
}

TEST(ei_lets_one_more_instruction_run) {
  TestRom *rom = rom_with_a_request();
  EMIT(rom, EI, INC_B, INC_B, LOOP_FOREVER);
  CHECK_EQ(result_of(rom).b, 1);
}

TEST(di_straight_after_ei_admits_no_interrupt) {
  TestRom *rom = rom_with_a_request();
  EMIT(rom, EI, DI, INC_B, INC_B, BREAKPOINT);
  CHECK_EQ(result_of(rom).b, 2);
}

TEST(halt_with_a_request_waiting_reads_the_next_byte_twice) {
  TestRom *rom = rom_with_a_request();
  EMIT(rom, HALT, INC_B, BREAKPOINT);
  CHECK_EQ(result_of(rom).b, 2);
}

TEST(a_dispatch_whose_push_overwrites_ie_goes_to_zero) {
  TestRom *rom = rom_with_a_request();
  rom->bytes[0] = BREAKPOINT;
  EMIT(rom, 0x31, WORD(0x0000), EI, NOP, LOOP_FOREVER);
  CHECK_EQ(result_of(rom).pc, 1);
}

TEST(the_lowest_request_is_served_first_and_alone_is_cleared) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(IE, 0x1E), WRITE(IF, 0x1C), EI, LOOP_FOREVER);
  rom->at = 0x50;
  EMIT(rom, READ(IF), BREAKPOINT);
  CHECK_EQ(result_of(rom).a, 0xF8);
}

TEST(an_illegal_opcode_locks_the_cpu_but_not_the_frames) {
  TestRom *rom = rom_with_a_request();
  EMIT(rom, EI, 0xD3, BREAKPOINT);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  for (int frame = 0; frame < 3; frame++) {
    CHECK_EQ(dotclock_run(gb, UINT32_MAX, DOTCLOCK_STOP_FRAME | DOTCLOCK_STOP_BREAKPOINT),
             DOTCLOCK_STOP_FRAME);
  }
  dotclock_destroy(gb);
  free(rom);
}

TEST(a_button_shows_in_its_row_and_ends_a_halt) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, WRITE(0xFF00, 0x20), WRITE(IE, 0x10), WRITE(IF, 0), HALT, READ(0xFF00), BREAKPOINT);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  dotclock_set_buttons(gb, 0, 0);
  run_frames(gb, 1);
  dotclock_set_buttons(gb, 0, DOTCLOCK_BUTTON_A);
  CHECK_EQ(dotclock_run(gb, DOTCLOCK_TICKS_PER_FRAME, DOTCLOCK_STOP_BREAKPOINT), 0);
  dotclock_set_buttons(gb, 0, DOTCLOCK_BUTTON_A | DOTCLOCK_BUTTON_UP);
  CHECK_EQ(run_to_breakpoint(gb).a, 0xEB);
  dotclock_destroy(gb);
  free(rom);
}

TEST(work_ram_is_banked_and_echoed) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  EMIT(rom, WRITE(0xFF70, 2), WRITE(0xD123, 22), WRITE(0xFF70, 0), WRITE(0xF123, 11));
  EMIT(rom, WRITE(0xFF70, 1), READ(0xD123), 0x47, WRITE(0xFF70, 2), READ(0xF123), BREAKPOINT);
  DotclockRegisters registers = result_of(rom);
  CHECK_EQ(registers.b, 11);
  CHECK_EQ(registers.a, 22);
}

TEST(a_skipped_countdown_takes_four_cycles_an_iteration) {
  for (int count = 0; count < 256; count += 51) {
    TestRom *rom = rom_new((RomHeader){0});
    EMIT(rom, LD_A(count), BREAKPOINT, 0x3D, 0x20, 0xFD, BREAKPOINT);
    Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
    run_to_breakpoint(gb);
    int64_t start = dotclock_ticks(gb);
    CHECK_EQ(run_to_breakpoint(gb).a, 0);
    CHECK_EQ(dotclock_ticks(gb) - start, 8 * 4 * (count ? count : 256));
    dotclock_destroy(gb);
    free(rom);
  }
}

// The timer, at its fastest, is read on leaving each loop; result_of() compares the two modes.
TEST(skipped_waiting_loops_end_on_the_same_cycle) {
  for (int delay = 0; delay < 12; delay++) {
    test_context("delay %d", delay);
    TestRom *rom = rom_new((RomHeader){0});
    EMIT(rom, WRITE(0xFF07, 5), WRITE(0xC000, 0), WRITE(IF, 0), WRITE(IE, 1));
    for (int i = 0; i < delay; i++) EMIT(rom, NOP);
    EMIT(rom, WAIT_UNTIL(0xFF44, 0xFF, 77), READ(0xFF05), 0x47);
    EMIT(rom, WAIT_UNTIL(0xFF41, 3, 0), READ(0xFF05), 0x4F);
    EMIT(rom, EI, WAIT_UNTIL(0xC000, 0xFF, 1), READ(0xFF05), 0x57, READ(0xFF44), BREAKPOINT);
    rom->at = 0x40;
    EMIT(rom, 0x21, WORD(0xC000), 0x34, RETI);
    CHECK_EQ(result_of(rom).a, 144);
  }
}
