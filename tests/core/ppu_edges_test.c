// Races between the CPU and the interrupt sources or the window, and the RAM behind FEA0-FEFF.
// Expected values follow Gambatte's tests.
#include "dma_bench.h"

enum { WY = 0xFF4A, WX, STAT_VBLANK = 0x10, STAT_LYC = 0x40, LCDC_WINDOW_ON = 0xA1 };
#define DMG DOTCLOCK_MODEL_DMG
#define CGB_C DOTCLOCK_MODEL_CGB_C

typedef struct {
  uint16_t address;
  uint8_t value;
  int line, dot;
} Access;

// M-cycles from the write that switches the LCD on, which falls on dot 8 of line 0.
static int cycle_of(Access access) { return access.line * LINE_CYCLES + access.dot / 4 - 2; }

// Starts the LCD with the window on but out of reach, makes the writes, and returns the read.
static uint8_t race(DotclockModel model, const Access *writes, size_t count, Access read) {
  TestRom *rom = rom_new((RomHeader){.color = model != DMG});
  EMIT(rom, LCD_OFF, WRITE(WY, 200), WRITE(WX, 7), WRITE(LYC, 200), WRITE(LCDC, LCDC_WINDOW_ON));
  int cycle = 0;
  for (size_t i = 0; i < count; cycle = cycle_of(writes[i++])) {
    wait_cycles(rom, cycle_of(writes[i]) - cycle - 6);
    EMIT(rom, WRITE(writes[i].address, writes[i].value));
  }
  wait_cycles(rom, cycle_of(read) - cycle - 4);
  EMIT(rom, READ(read.address), BREAKPOINT);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = model});
  uint8_t value = run_to_breakpoint(gb).a;
  dotclock_destroy(gb);
  free(rom);
  return value;
}

// Whether `last`, a write, leaves a STAT interrupt requested 100 dots into the next line.
static bool interrupts(DotclockModel model, uint8_t stat, uint8_t lyc, Access last) {
  Access writes[] = {{STAT, stat, 1, 0}, {LYC, lyc, 2, 0}, {IF, 0, last.line - 1, 400}, last};
  return race(model, writes, 4, (Access){IF, 0, last.line + 1, 100}) & 2;
}

TEST(the_lyc_source_falls_before_the_vblank_source_rises) {
  Access writes[] = {{STAT, STAT_VBLANK | STAT_LYC, 1, 0}, {LYC, 143, 2, 0}, {IF, 0, 143, 200}};
  CHECK_EQ(race(DMG, writes, 3, (Access){IF, 0, 144, 40}), 0xE3);
  CHECK_EQ(race(CGB_C, writes, 3, (Access){IF, 0, 144, 40}), 0xE3);
}

TEST(a_write_to_stat_changes_all_sources_at_once) {
  CHECK(interrupts(CGB_C, 0, 148, (Access){STAT, STAT_LYC, 148, 100}));
  CHECK(!interrupts(CGB_C, STAT_VBLANK, 148, (Access){STAT, STAT_LYC, 148, 100}));
}

TEST(lyc_is_compared_every_four_dots_and_twice_with_153) {
  // LYC follows LY from 152 to 153. Only if one comparison falls between is there a new interrupt.
  CHECK(!interrupts(DMG, STAT_LYC, 152, (Access){LYC, 153, 153, 4}));
  CHECK(interrupts(DMG, STAT_LYC, 152, (Access){LYC, 153, 153, 8}));
  CHECK(!interrupts(DMG, STAT_LYC, 152, (Access){LYC, 153, 153, 12}));
  CHECK(!interrupts(CGB_C, STAT_LYC, 152, (Access){LYC, 153, 153, 0}));
  CHECK(interrupts(CGB_C, STAT_LYC, 152, (Access){LYC, 153, 153, 4}));
  CHECK(!interrupts(CGB_C, STAT_LYC, 152, (Access){LYC, 153, 153, 8}));
}

// The window makes mode 3 six dots longer.
static bool shows_window_on_line_2(DotclockModel model, uint8_t wy, int dot) {
  return (race(model, &(Access){WY, wy, 2, dot}, 1, (Access){STAT, 0, 2, 260}) & 3) == 3;
}

TEST(wy_is_compared_every_four_dots_and_first_with_the_line_before) {
  CHECK(shows_window_on_line_2(DMG, 1, 0));
  CHECK(!shows_window_on_line_2(DMG, 1, 4));
  CHECK(shows_window_on_line_2(DMG, 2, 96));
  CHECK(!shows_window_on_line_2(DMG, 2, 100));
  CHECK(shows_window_on_line_2(CGB_C, 2, 92));
  CHECK(!shows_window_on_line_2(CGB_C, 2, 96));
}

// The timer overflows every 16 M-cycles, and a request waits when EI comes, `delay` M-cycles on.
static bool timer_request_survives_dispatch(DotclockModel model, int delay) {
  enum { TIMER_VECTOR = 0x50 };
  TestRom *rom = dma_rom(model);
  EMIT(rom, WRITE(IE, 4), WRITE(TMA, 0xFF), WRITE(TIMA, 0xFF), WRITE(TAC, 6), WRITE(DIV, 0));
  wait_cycles(rom, 32 + delay);
  EMIT(rom, EI, NOP, NOP);
  rom->at = TIMER_VECTOR;
  EMIT(rom, READ_HIGH(IF), BREAKPOINT);
  Dotclock *gb = rom_boot(rom, (DotclockConfig){.model = model});
  bool survives = run_to_breakpoint(gb).a & 4;
  dotclock_destroy(gb);
  free(rom);
  return survives;
}

TEST(a_colors_dispatch_swallows_a_timer_request_for_one_more_cycle) {
  int on_dmg = 0, on_color = 0;
  for (int delay = 0; delay < 16; delay++) {
    on_dmg += timer_request_survives_dispatch(DMG, delay);
    on_color += timer_request_survives_dispatch(CGB_C, delay);
  }
  // The handler reads IF three M-cycles after the flag is cleared.
  CHECK_EQ(on_dmg, 3);
  CHECK_EQ(on_color, 2);
}

// Fills FEA0-FEFF with its own offsets, and reads one address back.
static uint8_t unusable_byte(DotclockModel model, uint16_t address) {
  TestRom *rom = dma_rom(model);
  for (int i = 0; i < 96; i++) EMIT(rom, WRITE(0xFEA0 + i, i));
  EMIT(rom, READ(address));
  return registers_of(run_both_ways(rom, model)).a;
}

TEST(each_revision_has_its_own_mirrors_behind_oam) {
  CHECK_EQ(unusable_byte(DMG, 0xFEA1), 0x00);
  CHECK_EQ(unusable_byte(CGB_C, 0xFEA1), 0x19);
  CHECK_EQ(unusable_byte(CGB_C, 0xFEC9), 0x39);
  CHECK_EQ(unusable_byte(DOTCLOCK_MODEL_CGB_D, 0xFEB1), 0x11);
  CHECK_EQ(unusable_byte(DOTCLOCK_MODEL_CGB_D, 0xFEC9), 0x59);
  CHECK_EQ(unusable_byte(DOTCLOCK_MODEL_CGB_E, 0xFEC9), 0xCC);
}
