// The Super Game Boy, from cartridges that send packets and show transfers.
#include <string.h>

#include "bus/registers.h"
#include "bytes.h"
#include "sgb_cartridge.h"
#include "state_file.h"

// clang-format off
enum {
  PAL01, PAL23, PAL03, PAL12, ATTR_BLK, ATTR_LIN, ATTR_DIV, ATTR_CHR, SOUND, SOU_TRN, PAL_SET,
  PAL_TRN, ATRC_EN, TEST_EN, ICON_EN, DATA_SND, DATA_TRN, MLT_REQ, JUMP, CHR_TRN, PCT_TRN,
  ATTR_TRN, ATTR_SET, MASK_EN, OBJ_TRN, PAL_PRI,
};
// clang-format on

enum { RED = 0x001F, GREEN = 0x03E0, BLUE = 0x7C00, WHITE = 0x7FFF, TRANSPARENT = -1 };
enum { BORDER_BYTES = DOTCLOCK_BORDER_WIDTH * DOTCLOCK_BORDER_HEIGHT * 4 };

// Each test has one cartridge and one machine at a time.
static TestRom *rom;
static Dotclock *gb;
static uint8_t data[SGB_DATA_SIZE], border[BORDER_BYTES];

static void begin_with(RomHeader header) {
  dotclock_destroy(gb);
  free(rom);
  gb = NULL;
  rom = sgb_rom_new(header);
  memset(data, 0, sizeof data);
}

static void begin(void) { begin_with((RomHeader){.sgb = true}); }

// Lets what was sent reach the screen, then stops.
static void pause_here(void) {
  sgb_emit_wait(rom, 2);
  EMIT(rom, BREAKPOINT);
}

static void run_on(DotclockModel model) {
  pause_here();
  EMIT(rom, LOOP_FOREVER);
  gb = rom_boot(rom, (DotclockConfig){.model = model});
  run_to_breakpoint(gb);
}

static void run(void) { run_on(DOTCLOCK_MODEL_SGB); }

static int color_of(const uint8_t *rgba) {
  return rgba[3] ? rgba[0] >> 3 | rgba[1] >> 3 << 5 | rgba[2] >> 3 << 10 : TRANSPARENT;
}

static const uint8_t *pixel(int x, int y) {
  return dotclock_pixels(gb) + (y * DOTCLOCK_WIDTH + x) * 4;
}

static int color_at(int x, int y) { return color_of(pixel(x, y)); }

static int border_at(int x, int y) {
  return color_of(border + (y * DOTCLOCK_BORDER_WIDTH + x) * 4);
}

static void send_pair(uint8_t code, unsigned backdrop, unsigned first, unsigned second) {
  SEND(rom, COMMAND(code, 1), WORD(backdrop), WORD(first + 1), WORD(first + 2), WORD(first + 3),
       WORD(second + 1), WORD(second + 2), WORD(second + 3));
}

// Colour c of palette p becomes 0x100 * p + c, so that a pixel tells its palette.
static void send_telling_palettes(void) {
  send_pair(PAL01, 0, 0x000, 0x100);
  send_pair(PAL23, 0, 0x200, 0x300);
}

// Draws the palettes of the top left characters, a string for each row.
#define CHECK_PALETTES(...) check_palettes((const char *[]){__VA_ARGS__, NULL})

static void check_palettes(const char **rows) {
  for (int row = 0; rows[row]; row++)
    for (int column = 0; rows[row][column]; column++) {
      test_context("column %d, row %d", column, row);
      CHECK_EQ(color_at(column * 8 + 7, row * 8), (rows[row][column] - '0') << 8 | 3);
      CHECK_EQ(color_at(column * 8 + 2, row * 8 + 7), (rows[row][column] - '0') << 8 | 1);
    }
}

static int palette_at(int column, int row) { return color_at(column * 8 + 7, row * 8) >> 8; }

static void check_plain_greys(void) {
  for (int shade = 0; shade < 4; shade++)
    CHECK_EQ(get_le32(pixel(2 * shade, 0)), 0xFFFFFFFF - 0x555555U * shade);
  CHECK(!dotclock_sgb_colored(gb));
}

TEST(a_game_that_sends_nothing_is_in_plain_greys_with_no_border) {
  begin();
  run();
  check_plain_greys();
  CHECK(!dotclock_sgb_border(gb, border));
  CHECK_EQ(dotclock_sgb_players(gb), 1);
}

TEST(only_the_first_model_runs_fast) {
  begin();
  run();
  CHECK_EQ(dotclock_ticks_per_second(gb) / 100, 21477272 * 2 / 5 / 100);
  begin();
  run_on(DOTCLOCK_MODEL_SGB2);
  CHECK_EQ(dotclock_ticks_per_second(gb), 8388608);
}

TEST(commands_need_both_header_bytes_and_a_super_game_boy) {
  for (int lacking = 0; lacking < 3; lacking++) {
    begin_with((RomHeader){.sgb = lacking != 0});
    if (lacking == 1) rom->bytes[0x14B] = 0x01;
    send_telling_palettes();
    run_on(lacking == 2 ? DOTCLOCK_MODEL_DMG : DOTCLOCK_MODEL_SGB);
    check_plain_greys();
  }
}

TEST(each_header_packet_of_a_boot_rom_stands_alone) {
  begin();
  for (uint8_t first = 0xF1; first <= 0xFB; first += 2) SEND(rom, first, 0x21, 0xCE, 0xED);
  send_pair(PAL01, RED, GREEN, BLUE);
  run();
  CHECK_EQ(color_at(0, 0), RED);
}

TEST(each_palette_command_sets_its_two_palettes_and_the_shared_backdrop) {
  static const int pairs[4][2] = {{0, 1}, {2, 3}, {0, 3}, {1, 2}};
  for (int code = PAL01; code <= PAL12; code++) {
    begin();
    send_telling_palettes();
    SEND(rom, COMMAND(ATTR_CHR, 1), 0, 0, WORD(4), 0, 0x1B);
    send_pair(code, RED, 0x1000, 0x2000);
    run_on(code % 2 ? DOTCLOCK_MODEL_SGB2 : DOTCLOCK_MODEL_SGB);
    for (int i = 0; i < 16; i++) {
      int palette = i / 4, shade = i % 4;
      int base = palette == pairs[code][0]   ? 0x1000
                 : palette == pairs[code][1] ? 0x2000
                                             : palette << 8;
      CHECK_EQ(color_at(2 * i, 0), shade ? base + shade : RED);
    }
  }
}

TEST(attr_blk_paints_inside_edge_and_outside) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_BLK, 1), 1, 7, 0x39, 1, 1, 4, 3);
  run();
  CHECK_PALETTES("333333", "322223", "321123", "322223", "333333");
}

TEST(attr_blk_paints_the_edge_with_a_lone_side_and_goes_on_into_later_packets) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_BLK, 2), 3, 4, 0x10, 0, 0, 3, 3, 1, 0x02, 4, 0, 6, 2, 2, 0x0C, 7, 0, 9, 2);
  run();
  CHECK_PALETTES("1111222333", "1001222313", "1001222333", "1111111111");
}

TEST(attr_lin_paints_rows_and_columns_in_order) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_LIN, 1), 4, 0x21, 0xC1, 0x63, 0xFF);
  run();
  CHECK_PALETTES("01030", "22232", "01030");
  CHECK_EQ(palette_at(19, 1), 2);
  CHECK_EQ(palette_at(1, 17), 1);
}

TEST(attr_div_splits_the_screen_either_way) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_DIV, 1), 0x27, 2);
  pause_here();
  SEND(rom, COMMAND(ATTR_DIV, 1), 0x67, 1);
  run();
  CHECK_PALETTES("11233", "11233");
  run_to_breakpoint(gb);
  CHECK_PALETTES("111", "222", "333", "333");
}

TEST(attr_chr_wraps_across_and_down_and_stops_at_the_last_character) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_CHR, 1), 19, 0, WORD(3), 0, 0x6F);
  SEND(rom, COMMAND(ATTR_CHR, 1), 2, 17, WORD(3), 1, 0x7B);
  SEND(rom, COMMAND(ATTR_CHR, 1), 19, 17, WORD(0xFFFF), 0, 0xFF, 0xFF);
  run();
  CHECK_PALETTES("0003", "2302", "0000");
  CHECK_EQ(palette_at(19, 0), 1);
  CHECK_EQ(palette_at(2, 17), 1);
  CHECK_EQ(palette_at(19, 17), 3);
}

static void transfer_system_palettes(void) {
  for (size_t color = 0; color < 2048; color++) put_le16(data + 2 * color, (uint16_t)color);
  sgb_emit_transfer(rom, PAL_TRN, 0, data);
}

TEST(pal_set_takes_transferred_palettes_and_attributes_and_lifts_the_mask) {
  begin();
  SEND(rom, COMMAND(MASK_EN, 1), 2);
  data[44 * 90] = 0x1B;
  sgb_emit_transfer(rom, ATTR_TRN, 0, data);
  transfer_system_palettes();
  SEND(rom, COMMAND(PAL_SET, 1), WORD(7), WORD(511), WORD(256), WORD(512 + 1), 0xC0 | 44);
  run();
  static const int numbers[4] = {7, 511, 256, 1};
  for (int i = 0; i < 16; i++)
    CHECK_EQ(color_at(2 * i, 0), i % 4 ? numbers[i / 4] * 4 + i % 4 : 7 * 4);
}

TEST(attr_set_applies_a_file_that_exists) {
  begin();
  send_telling_palettes();
  data[90] = 0xE4;
  data[90 + 5] = 0x55;
  sgb_emit_transfer(rom, ATTR_TRN, 0, data);
  SEND(rom, COMMAND(MASK_EN, 1), 3);
  SEND(rom, COMMAND(ATTR_SET, 1), 1);
  SEND(rom, COMMAND(ATTR_SET, 1), 0x40 | 45);
  run();
  CHECK_PALETTES("32100", "11110");
}

TEST(mask_en_freezes_and_blanks) {
  begin();
  send_pair(PAL01, RED, 0x100, 0);
  sgb_emit_wait(rom, 2);
  SEND(rom, COMMAND(MASK_EN, 1), 1);
  EMIT(rom, WRITE(REG_BGP, 0x1B));
  // The SNES keeps shades, so a frozen picture still takes new colours.
  send_pair(PAL01, RED, 0x200, 0);
  for (int mask = 2; mask <= 4; mask++) {
    pause_here();
    SEND(rom, COMMAND(MASK_EN, 1), mask % 4);
  }
  run();
  static const int expected[4][2] = {{RED, 0x203}, {0, 0}, {RED, RED}, {0x203, RED}};
  for (int i = 0; i < 4; i++) {
    if (i) run_to_breakpoint(gb);
    CHECK_EQ(color_at(152, 143), expected[i][0]);
    CHECK_EQ(color_at(159, 143), expected[i][1]);
  }
}

TEST(a_coloured_picture_stays_while_the_lcd_is_off) {
  for (int colored = 0; colored < 2; colored++) {
    begin();
    if (colored) send_telling_palettes();
    sgb_emit_wait(rom, 2);
    EMIT(rom, WRITE(REG_LCDC, 0), BREAKPOINT, LOOP_FOREVER);
    run();
    run_frames(gb, 3);
    CHECK_EQ(color_at(7, 0), colored ? 3 : WHITE);
  }
}

TEST(icon_en_can_lock_out_all_later_commands_until_a_reset) {
  begin();
  SEND(rom, COMMAND(ICON_EN, 1), 3);
  send_pair(PAL01, RED, 0, 0);
  SEND(rom, COMMAND(ICON_EN, 1), 4);
  SEND(rom, COMMAND(ICON_EN, 1), 0);
  send_pair(PAL01, BLUE, 0, 0);
  run();
  CHECK_EQ(color_at(0, 0), RED);
  dotclock_reset(gb);
  CHECK(!dotclock_sgb_colored(gb));
  run_to_breakpoint(gb);
  CHECK_EQ(color_at(0, 0), RED);
}

TEST(commands_for_the_snes_itself_are_accepted_and_do_nothing) {
  static const uint8_t codes[] = {SOUND,    SOU_TRN, ATRC_EN, TEST_EN, DATA_SND,
                                  DATA_TRN, JUMP,    PAL_PRI, 0x1E,    0x1F};
  begin();
  for (size_t i = 0; i < sizeof codes; i++) SEND(rom, COMMAND(codes[i], 1 + i % 3), 1, 2, 3, 4);
  SEND(rom, COMMAND(PAL01, 0), 1, 2, 3, 4);
  pause_here();
  send_telling_palettes();
  run();
  check_plain_greys();
  run_to_breakpoint(gb);
  CHECK_PALETTES("00");
}

TEST(a_start_pulse_abandons_a_packet_half_sent) {
  begin();
  EMIT(rom, WRITE(REG_P1, 0), WRITE(REG_P1, 0x30));
  for (int bit = 0; bit < 13; bit++) EMIT(rom, WRITE(REG_P1, 0x10), WRITE(REG_P1, 0x30));
  send_pair(PAL01, GREEN, 0, 0);
  run();
  CHECK_EQ(color_at(0, 0), GREEN);
}

TEST(mlt_req_reads_one_two_or_four_joypads_in_turn) {
  for (int players = 1; players <= 4; players *= 2) {
    begin();
    SEND(rom, COMMAND(MLT_REQ, 1), players - 1);
    EMIT(rom, BREAKPOINT);
    for (int i = 0; i < 5; i++)
      EMIT(rom, READ(REG_P1), STORE(0xC000 + i), WRITE(REG_P1, 0x10), READ(REG_P1),
           STORE(0xC010 + i), WRITE(REG_P1, 0x30));
    run();
    for (unsigned player = 0; player < 4; player++) dotclock_set_buttons(gb, player, 1 << player);
    run_to_breakpoint(gb);
    CHECK_EQ(dotclock_sgb_players(gb), players);
    for (int i = 0; i < 5; i++) {
      CHECK_EQ(dotclock_peek(gb, 0xC000 + i), 0xFF - i % players);
      CHECK_EQ(dotclock_peek(gb, 0xC010 + i), 0xDF - (1 << i % players));
    }
  }
}

// Gives one pixel of a SNES tile its colour.
static void plot(int tile, int x, int y, int color) {
  static const int planes[4] = {0, 1, 16, 17};
  for (int plane = 0; plane < 4; plane++)
    if (color >> plane & 1) data[tile * 32 + y * 2 + planes[plane]] |= 0x80 >> x;
}

static void place(int column, int row, unsigned entry) {
  put_le16(data + (row * 32 + column) * 2, (uint16_t)entry);
}

static void transfer_border(void) {
  plot(1, 0, 0, 9);
  sgb_emit_transfer(rom, CHR_TRN, 0, data);
  memset(data, 0, sizeof data);
  plot(127, 1, 2, 6);
  sgb_emit_transfer(rom, CHR_TRN, 1, data);
  memset(data, 0, sizeof data);
  place(0, 0, 4 << 10 | 1);
  place(1, 0, 0x4000 | 5 << 10 | 1);
  place(31, 27, 0x8000 | 6 << 10 | 255);
  place(6, 5, 4 << 10 | 1);
  put_le16(data + 0x800 + 2 * 9, RED);
  put_le16(data + 0x820 + 2 * 9, GREEN);
  put_le16(data + 0x840 + 2 * 6, BLUE);
  sgb_emit_transfer(rom, PCT_TRN, 0, data);
}

static void check_border(int backdrop) {
  CHECK(dotclock_sgb_border(gb, border));
  CHECK_EQ(border_at(0, 0), RED);
  CHECK_EQ(border_at(15, 0), GREEN);
  CHECK_EQ(border_at(249, 221), BLUE);
  CHECK_EQ(border_at(47, 40), backdrop);
  CHECK_EQ(border_at(208, 183), backdrop);
  CHECK_EQ(border_at(207, 184), backdrop);
  CHECK_EQ(border_at(48, 40), RED); // it may cover the picture
  CHECK_EQ(border_at(49, 40), TRANSPARENT);
  CHECK_EQ(border_at(207, 183), TRANSPARENT);
}

TEST(the_border_is_made_of_transferred_tiles_map_and_palettes) {
  begin();
  transfer_border();
  pause_here();
  pause_here();
  send_pair(PAL01, 0x1234, 0, 0);
  run();
  check_border(WHITE);
  uint32_t revision = dotclock_sgb_border_revision(gb);
  StateFile state = state_save(gb, 0);
  CHECK_OK(state_load(gb, state));
  run_to_breakpoint(gb);
  CHECK_EQ(dotclock_sgb_border_revision(gb), revision);
  run_to_breakpoint(gb);
  CHECK(dotclock_sgb_border_revision(gb) != revision);
  check_border(0x1234);
  revision = dotclock_sgb_border_revision(gb);
  CHECK_OK(state_load(gb, state));
  free(state.bytes);
  CHECK(dotclock_sgb_border_revision(gb) != revision);
}

TEST(new_tiles_wait_a_while_for_their_map) {
  begin();
  transfer_border();
  memset(data, 0, sizeof data);
  sgb_emit_transfer(rom, CHR_TRN, 0, data);
  run();
  check_border(WHITE);
  run_frames(gb, 60);
  CHECK(dotclock_sgb_border(gb, border));
  CHECK_EQ(border_at(0, 0), WHITE);
}

TEST(transfers_are_read_from_the_picture_and_not_from_vram) {
  begin();
  EMIT(rom, WRITE(REG_BGP, 0x1B));
  transfer_system_palettes();
  EMIT(rom, WRITE(REG_BGP, 0xE4));
  SEND(rom, COMMAND(PAL_SET, 1), WORD(3));
  run();
  CHECK_EQ(color_at(2, 0), ~13 & 0x7FFF);
}

TEST(obj_trn_draws_sprites_from_the_bottom_row_of_characters) {
  begin();
  transfer_system_palettes();
  memset(data, 0, sizeof data);
  plot(2, 0, 0, 5);
  plot(2 + 17, 7, 7, 1);
  sgb_emit_transfer(rom, CHR_TRN, 0, data);
  memset(data, 0, sizeof data);
  sgb_emit_transfer(rom, PCT_TRN, 0, data);
  // The bottom row starts with tile 17 * 20, modulo 256. Sprite 1 is large, flipped and half off
  // the left edge; sprite 2 lies under sprite 0.
  uint8_t *objects = data + (17 * 20 - 256) * 16;
  memcpy(objects, (uint8_t[]){58, 60, 2, 0x38, 248, 8, 2, 0x7A, 58, 60, 2, 0x3A}, 12);
  objects[96] = 3 << 2;
  sgb_emit_show(rom, data);
  SEND(rom, COMMAND(OBJ_TRN, 1), 3, WORD(100), WORD(511));
  pause_here();
  SEND(rom, COMMAND(OBJ_TRN, 1), 0);
  run();
  CHECK_EQ(color_at(10, 20), 100 * 4 + 5);
  CHECK_EQ(color_at(11, 20), WHITE);
  CHECK_EQ(color_at(159, 136), 0);
  CHECK(dotclock_sgb_border(gb, border));
  CHECK_EQ(border_at(7, 8), 1); // colour 5 of palettes 511, 0, 1 and 2
  run_to_breakpoint(gb);
  CHECK_EQ(color_at(10, 20), WHITE);
  CHECK_EQ(color_at(159, 136), WHITE);
}

TEST(a_state_from_the_middle_of_a_packet_or_transfer_carries_on) {
  begin();
  send_pair(PAL01, 0x1234, 0, 0);
  transfer_border();
  run();
  int64_t end = dotclock_ticks(gb);
  dotclock_destroy(gb);
  gb = rom_boot(rom, (DotclockConfig){.model = DOTCLOCK_MODEL_SGB});
  while (dotclock_ticks(gb) < end) {
    dotclock_run(gb, 30011, 0);
    StateFile state = state_save(gb, 0);
    dotclock_destroy(gb);
    gb = rom_boot(rom, (DotclockConfig){.model = DOTCLOCK_MODEL_SGB});
    CHECK_OK(state_load(gb, state));
    free(state.bytes);
  }
  check_border(0x1234);
}

TEST(bess_carries_the_border_colours_and_joypads) {
  begin();
  send_telling_palettes();
  SEND(rom, COMMAND(ATTR_DIV, 1), 0x27, 2);
  SEND(rom, COMMAND(MLT_REQ, 1), 3);
  transfer_border();
  run();
  StateFile state = state_save(gb, DOTCLOCK_STATE_BESS);
  memset(state.bytes, 0, STATE_HEADER_SIZE);
  dotclock_destroy(gb);
  gb = rom_boot(rom, (DotclockConfig){.model = DOTCLOCK_MODEL_SGB2});
  CHECK_OK(state_load(gb, state));
  free(state.bytes);
  run_frames(gb, 2);
  check_border(0);
  CHECK_PALETTES("11233");
  CHECK_EQ(dotclock_sgb_players(gb), 4);
}
