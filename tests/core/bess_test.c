// BESS, against files put together here byte by byte from the specification.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "state_file.h"

enum {
  RAM_AT = 0x100,
  VRAM_AT = 0x8100,
  SAVE_AT = 0xC100,
  SMALL_AT = 0x14100,
  BLOCKS_AT = 0x14400
};
enum { CORE_SIZE = 0xD0, BUFFERS = 0x98, MBC3_CLOCK = 0x10, WAITING = 0x200, HANDLED = 0x300 };

static TestRom *rom;
static Dotclock *gb;
static uint8_t file[BLOCKS_AT + 0x400], core[CORE_SIZE];
static size_t size;

#define IO(address) core[0x18 + (address)-MAP_IO]

static void add_block(const char *id, const void *bytes, size_t length) {
  memcpy(file + size, id, 4);
  put_le32(file + size + 4, (uint32_t)length);
  if (length) memcpy(file + size + 8, bytes, length);
  size += 8 + length;
}

#define ADD_BLOCK(id, ...)                                                                         \
  add_block(id, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void set_buffer(size_t index, uint32_t length, uint32_t at) {
  put_le32(core + BUFFERS + 8 * index, length);
  put_le32(core + BUFFERS + 8 * index + 4, at);
}

static void begin(DotclockModel model, const char *name) {
  dotclock_destroy(gb);
  free(rom);
  rom = rom_new((RomHeader){.type = MBC3_CLOCK, .rom_size = 2, .ram_size = 3, .color = true});
  EMIT(rom, LOOP_FOREVER);
  rom->at = 0x40;
  EMIT(rom, JP(HANDLED));
  rom->at = WAITING;
  EMIT(rom, 0x04, LOOP_FOREVER);
  rom->at = HANDLED;
  EMIT(rom, BREAKPOINT, LOOP_FOREVER);
  rom->bytes[5 * 0x4000] = 0x55;
  gb = rom_boot(rom, (DotclockConfig){.model = model});
  run_frames(gb, 1);

  uint32_t seed = 1;
  for (size_t i = 0; i < BLOCKS_AT; i++) file[i] = (uint8_t)test_random(&seed);
  size = BLOCKS_AT;
  memset(core, 0, sizeof core);
  memcpy(core,
         (uint8_t[]){1, 0, 1, 0, name[0], name[1], name[2], name[3], WORD(WAITING), WORD(0x12F0),
                     WORD(0x3456), WORD(0x789A), WORD(0xBCDE), WORD(0xDFF0)},
         20);
  IO(REG_BANK) = 1;
  IO(REG_KEY0) = 0x80;
  bool color = name[0] == 'C';
  set_buffer(0, color ? 0x8000 : 0x2000, RAM_AT);
  set_buffer(1, color ? 0x4000 : 0x2000, VRAM_AT);
  set_buffer(2, 0x8000, SAVE_AT);
  set_buffer(3, 0xA0, SMALL_AT);
  set_buffer(4, 0x7F, SMALL_AT + 0x100);
  set_buffer(5, color ? 0x40 : 0, SMALL_AT + 0x200);
  set_buffer(6, color ? 0x40 : 0, SMALL_AT + 0x280);
}

static void add_core(void) { add_block("CORE", core, sizeof core); }

static void add_footer(void) {
  put_le32(file + size, BLOCKS_AT);
  memcpy(file + size + 4, (char[]){'B', 'E', 'S', 'S'}, 4);
  size += 8;
}

static const DotclockError *load(unsigned flags) {
  add_block("END ", NULL, 0);
  add_footer();
  return dotclock_load_state(gb, file, size, flags);
}

static void load_core(void) {
  add_core();
  CHECK_OK(load(0));
}

TEST(registers_and_memories_arrive_in_their_banks) {
  begin(DOTCLOCK_MODEL_CGB_C, "CCE ");
  IO(REG_SVBK) = 3;
  IO(REG_VBK) = 1;
  IO(REG_KEY1) = 0x80;
  IO(REG_DIV) = 0x77;
  IO(REG_OCPS) = 0x85;
  ADD_BLOCK("NAME", 'x');
  ADD_BLOCK("????", 1, 2, 3);
  add_core();
  ADD_BLOCK("MBC ", WORD(0x0000), 0x0A, WORD(0x2000), 4, WORD(0x4000), 2, WORD(0x2000), 5);
  CHECK_OK(load(0));
  DotclockRegisters registers;
  dotclock_registers(gb, &registers);
  DotclockRegisters expected = {0x12, 0xF0, 0x34, 0x56, 0x78, 0x9A, 0xBC, 0xDE, 0xDFF0, WAITING};
  CHECK_BYTES(&registers, &expected, sizeof expected);
  CHECK_EQ(dotclock_peek(gb, 0x4000), 0x55);
  CHECK_EQ(dotclock_peek(gb, 0x8001), file[VRAM_AT + 0x2001]);
  CHECK_EQ(dotclock_peek(gb, 0xA002), file[SAVE_AT + 0x4002]);
  CHECK_EQ(dotclock_peek(gb, 0xD003), file[RAM_AT + 0x3003]);
  CHECK_EQ(dotclock_peek(gb, 0xFE9F), file[SMALL_AT + 0x9F]);
  CHECK_EQ(dotclock_peek(gb, 0xFFFE), file[SMALL_AT + 0x17E]);
  CHECK_EQ(dotclock_peek(gb, REG_OCPD), file[SMALL_AT + 0x285]);
  CHECK_EQ(dotclock_peek(gb, REG_KEY1), 0xFE);
  CHECK_EQ(dotclock_peek(gb, REG_DIV), 0x77);
  dotclock_run(gb, 256, 0);
  CHECK_EQ(dotclock_peek(gb, REG_DIV), 0x78);
}

TEST(loading_starts_no_sound_or_dma_and_requests_no_interrupt) {
  begin(DOTCLOCK_MODEL_CGB_E, "CC  ");
  memset(&IO(REG_APU_FIRST), 0xFF, 0x30);
  IO(REG_DMA) = 0xC0;
  IO(REG_HDMA1) = 0xC0;
  IO(REG_HDMA5) = 0x01;
  IO(REG_LCDC) = 0x80;
  IO(REG_LY) = IO(REG_LYC) = 150;
  IO(REG_STAT) = 0x55;
  load_core();
  dotclock_run(gb, 2000, 0);
  CHECK_EQ(dotclock_peek(gb, 0xFF26), 0xF0);
  CHECK_EQ(dotclock_peek(gb, 0xFF12), 0xFF);
  CHECK_EQ(dotclock_peek(gb, 0xFF3F), 0xFF);
  CHECK_EQ(dotclock_peek(gb, REG_DMA), 0xC0);
  CHECK_EQ(dotclock_peek(gb, REG_IF), 0xE0);
  for (int i = 0; i < 32; i++) {
    CHECK_EQ(dotclock_peek(gb, 0xFE00 + i), file[SMALL_AT + i]);
    CHECK_EQ(dotclock_peek(gb, 0x8000 + i), file[VRAM_AT + i]);
  }
}

TEST(the_lcd_goes_on_from_its_line_and_mode_to_the_next_vertical_blank) {
  static const uint8_t places[][3] = {{0, 2, 144}, {0, 1, 145},   {77, 3, 67},
                                      {143, 0, 1}, {144, 1, 154}, {152, 1, 146}};
  for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
    test_context("line %d, mode %d", places[i][0], places[i][1]);
    begin(DOTCLOCK_MODEL_DMG, "G   ");
    IO(REG_LCDC) = 0x91;
    IO(REG_LY) = places[i][0];
    IO(REG_STAT) = places[i][1];
    core[0x14] = core[0x15] = core[0x16] = 1; // halted, for the vertical blank's interrupt
    load_core();
    CHECK_EQ(dotclock_peek(gb, REG_LY), places[i][0]);
    CHECK_EQ(dotclock_peek(gb, REG_STAT) & 3, places[i][1]);
    int64_t start = dotclock_ticks(gb);
    CHECK_EQ(run_to_breakpoint(gb).b, 0x34);
    CHECK_EQ((dotclock_ticks(gb) - start + 800) / 912, places[i][2]);
  }
}

TEST(a_stopped_machine_stands_still_until_a_button_is_pressed) {
  begin(DOTCLOCK_MODEL_DMG, "GD  ");
  IO(REG_P1) = 0xDF;
  IO(REG_LCDC) = 0x91;
  core[0x16] = 2;
  load_core();
  for (int pressed = 0; pressed < 2; pressed++) {
    dotclock_set_buttons(gb, 0, pressed ? DOTCLOCK_BUTTON_A : 0);
    dotclock_run(gb, 3 * DOTCLOCK_TICKS_PER_FRAME, 0);
    DotclockRegisters registers;
    dotclock_registers(gb, &registers);
    CHECK_EQ(registers.b, 0x34 + pressed);
    CHECK_EQ(dotclock_peek(gb, REG_DIV) != 0, pressed);
  }
}

TEST(key0_chooses_the_mode_whatever_the_header_says) {
  begin(DOTCLOCK_MODEL_AGB, "CA  ");
  IO(REG_KEY0) = 0x04;
  IO(REG_LCDC) = 0x80;
  IO(REG_BGP) = 0xAA;
  put_le16(file + SMALL_AT + 0x204, 0x001F);
  load_core();
  run_frames(gb, 2);
  CHECK_EQ(dotclock_peek(gb, REG_SVBK), 0xFF);
  CHECK_EQ(get_le32(dotclock_pixels(gb)), 0xFF0000FF);
}

TEST(memories_of_another_size_are_cut_or_filled_with_zeros) {
  begin(DOTCLOCK_MODEL_CGB_E, "C   ");
  set_buffer(1, 0x2000, VRAM_AT);
  set_buffer(4, 0x100, SMALL_AT + 0x100);
  IO(REG_VBK) = 1;
  load_core();
  for (int i = 0; i < 0x2000; i++) CHECK_EQ(dotclock_peek(gb, 0x8000 + i), 0);
  CHECK_EQ(dotclock_peek(gb, REG_IE), 0);
}

TEST(the_clock_is_loaded_unless_the_battery_is_kept) {
  for (unsigned flags = 0; flags <= DOTCLOCK_LOAD_KEEP_BATTERY; flags++) {
    begin(DOTCLOCK_MODEL_DMG, "GDB ");
    add_core();
    ADD_BLOCK("MBC ", WORD(0x0000), 0x0A, WORD(0xA001), 0x11, WORD(0x4000), 0x09);
    add_block("RTC ", (uint8_t[48]){[4] = 42, [24] = 41}, 48);
    CHECK_OK(load(flags));
    CHECK_EQ(dotclock_peek(gb, 0xA000) & 0x3F, flags ? 0 : 41);
    StateFile state = state_save(gb, 0);
    const uint8_t *ram = state.bytes + state_find(state, "BATT") + STATE_SECTION_HEADER_SIZE;
    CHECK_EQ(memcmp(ram + 2, file + SAVE_AT + 2, 0x7000) == 0, !flags);
    CHECK_EQ(ram[1] == 0x11, !flags);
    free(state.bytes);
  }
}

// Writes a file with one fault, and returns the refusal that it deserves, or null after the last.
static const char *write_faulty_file(int fault) {
  static const uint8_t zeros[0x60];
  switch (fault) {
  case 0:
    core[0] = 2;
    add_core();
    return "state-too-new";
  case 1:
    core[4] = 'C';
    add_core();
    return "state-wrong-model";
  case 2:
    core[4] = 'X';
    add_core();
    return "state-wrong-model";
  case 3:
    IO(REG_BANK) = 0;
    add_core();
    return "state-needs-boot-rom";
  case 4:
    add_block("INFO", zeros, 0x12);
    add_core();
    return "state-wrong-rom";
  case 5: return "state-damaged";
  case 6: add_block("CORE", core, CORE_SIZE - 1); return "state-damaged";
  case 7:
    add_block("XOAM", zeros, 0x60);
    add_core();
    return "state-damaged";
  case 8:
    set_buffer(0, 0x2000, 0xFFFFF000);
    add_core();
    return "state-damaged";
  default: add_core();
  }
  switch (fault) {
  case 9: add_core(); break;
  case 10: add_block("XOAM", zeros, 0x5F); break;
  case 11: add_block("RTC ", zeros, 0x2F); break;
  case 12: add_block("SGB ", zeros, 0x39); break;
  case 13: ADD_BLOCK("MBC ", WORD(0x2000), 5, 0); break;
  case 14: ADD_BLOCK("MBC ", WORD(0x0000), 0x0A, WORD(0xA000), 1, WORD(0xC000), 1); break;
  case 15: ADD_BLOCK("END ", 0); break;
  case 16:
    add_block("HUGE", NULL, 0);
    put_le32(file + size - 4, 0xFFFFFFF8);
    break;
  default: return NULL;
  }
  return "state-damaged";
}

TEST(each_fault_is_refused_and_changes_nothing) {
  for (int fault = 0;; fault++) {
    test_context("fault %d", fault);
    begin(DOTCLOCK_MODEL_DMG, "GD  ");
    const char *code = write_faulty_file(fault);
    if (!code) break;
    StateFile before = state_save(gb, STATE_ALL_PARTS);
    CHECK_REFUSED(load(0), code);
    StateFile after = state_save(gb, STATE_ALL_PARTS);
    check_same_state(after, before);
    free(before.bytes);
    free(after.bytes);
  }
}

TEST(the_nearest_model_is_named) {
  static const struct {
    const char *name;
    DotclockModel model;
  } cases[] = {{"G   ", DOTCLOCK_MODEL_DMG},   {"GM  ", DOTCLOCK_MODEL_MGB},
               {"SP  ", DOTCLOCK_MODEL_SGB},   {"S2  ", DOTCLOCK_MODEL_SGB2},
               {"CC  ", DOTCLOCK_MODEL_CGB_E}, {"CCD ", DOTCLOCK_MODEL_CGB_D},
               {"CAB ", DOTCLOCK_MODEL_AGB}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    begin(cases[i].model, cases[i].name);
    load_core();
    DotclockModel model;
    CHECK_OK(dotclock_state_model(file, size, &model));
    CHECK_EQ(model, cases[i].model);
  }
}

static const uint8_t *find_block(StateFile state, const char *id, size_t length) {
  CHECK_BYTES(state.bytes + state.size - 4, "BESS", 4);
  const uint8_t *block = state.bytes + get_le32(state.bytes + state.size - 8);
  for (; memcmp(block, id, 4) != 0; block += 8 + get_le32(block + 4))
    CHECK(memcmp(block, "END ", 4) != 0);
  CHECK_EQ(get_le32(block + 4), length);
  return block + 8;
}

TEST(an_export_gives_back_what_was_imported) {
  begin(DOTCLOCK_MODEL_CGB_D, "CCD ");
  static const uint8_t settings[][2] = {{0x06, 0x44}, {0x13, 0x21}, {0x26, 0xF0}, {0x35, 0x67},
                                        {0x43, 0x09}, {0x4B, 0x70}, {0x51, 0xC3}, {0x54, 0x50}};
  for (size_t i = 0; i < 8; i++) IO(MAP_IO + settings[i][0]) = settings[i][1];
  load_core();
  StateFile state = state_save(gb, DOTCLOCK_STATE_BESS), plain = state_save(gb, 0);
  const uint8_t *exported = find_block(state, "CORE", CORE_SIZE);
  CHECK_BYTES(exported, core, 0x18);
  for (size_t i = 0; i < 8; i++) CHECK_EQ(exported[0x18 + settings[i][0]], settings[i][1]);
  for (size_t at = BUFFERS; at < CORE_SIZE; at += 8) {
    CHECK_EQ(get_le32(exported + at), get_le32(core + at));
    CHECK_BYTES(state.bytes + get_le32(exported + at + 4), file + get_le32(core + at + 4),
                get_le32(core + at));
  }
  CHECK_BYTES(find_block(state, "INFO", 0x12), rom->bytes + 0x134, 16);
  find_block(state, "END ", 0);
  CHECK(state.size - plain.size < 512); // no memory is stored twice

  dotclock_save_state(gb, (DotclockSaveOptions){DOTCLOCK_STATE_BESS, 1700000000}, state.bytes,
                      state.size);
  CHECK_EQ(get_le64(find_block(state, "RTC ", 0x30) + 0x28), 1700000000);
  free(state.bytes);
  free(plain.bytes);
}
