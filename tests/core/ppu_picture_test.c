// What the PPU draws, and how long it takes. Still pictures are held against a pixel-by-pixel
// reading of Pan Docs. Every test runs with the shortcuts on and off.
#include <string.h>

#include "apu_bench.h"
#include "bus/registers.h"

enum { BG_ON = 1, OBJ_ON = 2, OBJ_TALL = 4, BG_9C00 = 8, TILES_8000 = 16 };
enum { WINDOW_ON = 32, WINDOW_9C00 = 64, LCD_ON = 128 };
enum { BANK_1 = 8, USE_OBP1 = 16, X_FLIP = 32, Y_FLIP = 64, BEHIND = 128 };
enum { MAP_9800 = 0x1800, MAP_9C00 = 0x1C00, MAP_BYTES = 0x400, PLAIN_SHADES = 0xE4 };

typedef struct {
  uint8_t y, x, tile, attributes;
} Object;

typedef struct {
  DotclockConfig config;
  uint8_t lcdc, scx, scy, wx, wy, bgp, obp[2];
  uint8_t vram[2][VRAM_BANK_BYTES];
  Object objects[40];
} Scene;

static const DotclockConfig MACHINES[] = {
    {.model = DOTCLOCK_MODEL_DMG},   {.model = DOTCLOCK_MODEL_DMG, .reference = true},
    {.model = DOTCLOCK_MODEL_CGB_C}, {.model = DOTCLOCK_MODEL_CGB_C, .reference = true},
    {.model = DOTCLOCK_MODEL_CGB_E}, {.model = DOTCLOCK_MODEL_CGB_E, .reference = true},
};
enum { FIRST_COLOR = 2, MACHINE_COUNT = sizeof MACHINES / sizeof *MACHINES };

static bool is_color(const Scene *scene) { return scene->config.model != DOTCLOCK_MODEL_DMG; }

// Returns as the vertical blank begins, with a whole frame drawn. On a Color each of the 64
// colours is its own index, so that pixel() can tell where a pixel came from.
static Dotclock *show(const Scene *scene) {
  TestRom *rom = rom_new((RomHeader){.color = true});
  EMIT(rom, DI, HALT, LOOP_FOREVER);
  Dotclock *gb = rom_boot(rom, scene->config);
  free(rom);
  SET(gb, REG_LCDC, 0, REG_BCPS, 0x80, REG_OCPS, 0x80);
  memcpy(gb->ppu.vram, scene->vram, sizeof scene->vram);
  memcpy(gb->ppu.oam, scene->objects, sizeof scene->objects);
  for (uint16_t i = 0; i < 32; i++) SET(gb, REG_BCPD, i, REG_BCPD, 0, REG_OCPD, i, REG_OCPD, 4);
  SET(gb, REG_SCX, scene->scx, REG_SCY, scene->scy, REG_WX, scene->wx, REG_WY, scene->wy);
  SET(gb, REG_BGP, scene->bgp, REG_OBP0, scene->obp[0], REG_OBP1, scene->obp[1]);
  SET(gb, REG_LCDC, scene->lcdc | LCD_ON);
  run_frames(gb, 2);
  return gb;
}

// A shade, or on a Color the index of a colour.
static int pixel(const Dotclock *gb, int x, int y) {
  const uint8_t *rgba = dotclock_pixels(gb) + (size_t)4 * (y * DOTCLOCK_WIDTH + x);
  return gb->quirks->color ? rgba[0] / 8 + rgba[2] / 8 * 32 : 3 - rgba[0] / 0x55;
}

// Eight pixels as their two planes, the low one first.
static int planes_at(const Dotclock *gb, int x, int y) {
  int planes = 0;
  for (int i = 0; i < 8; i++) {
    int color = pixel(gb, x + i, y);
    planes = planes << 1 | (color & 1) << 8 | (color >> 1 & 1);
  }
  return planes;
}

// ---- Still pictures

typedef struct {
  int color, attributes;
} Dot;

static Dot tile_dot(const Scene *scene, int start, int attributes, int x, int y, int height) {
  if (attributes & Y_FLIP) y = height - 1 - y;
  int bit = attributes & X_FLIP ? x : 7 - x;
  const uint8_t *row = &scene->vram[is_color(scene) && (attributes & BANK_1)][start + 2 * y];
  return (Dot){(row[0] >> bit & 1) + 2 * (row[1] >> bit & 1), attributes};
}

static Dot map_dot(const Scene *scene, bool at_9c00, int x, int y) {
  int entry = (at_9c00 ? MAP_9C00 : MAP_9800) + y / 8 * 32 + x / 8, tile = scene->vram[0][entry];
  int start = 16 * (tile < 128 && !(scene->lcdc & TILES_8000) ? tile + 256 : tile);
  return tile_dot(scene, start, is_color(scene) ? scene->vram[1][entry] : 0, x % 8, y % 8, 8);
}

static Dot background_dot(const Scene *scene, int x, int y) {
  if (!(scene->lcdc & BG_ON) && !is_color(scene)) return (Dot){0};
  if ((scene->lcdc & WINDOW_ON) && y >= scene->wy && x + 7 >= scene->wx) {
    return map_dot(scene, scene->lcdc & WINDOW_9C00, x + 7 - scene->wx, y - scene->wy);
  }
  return map_dot(scene, scene->lcdc & BG_9C00, (x + scene->scx) % 256, (y + scene->scy) % 256);
}

// Of a line's first ten objects, a Color prefers the first and a Game Boy the leftmost.
static Dot object_dot(const Scene *scene, int x, int y) {
  int height = scene->lcdc & OBJ_TALL ? 16 : 8, found = 0, best_x = 0;
  Dot best = {0};
  for (int i = 0; i < 40 && found < 10 && (scene->lcdc & OBJ_ON); i++) {
    Object object = scene->objects[i];
    int row = y + 16 - object.y, column = x + 8 - object.x;
    if (row < 0 || row >= height) continue;
    found++;
    if (column < 0 || column >= 8) continue;
    int tile = height == 16 ? object.tile & ~1 : object.tile;
    Dot dot = tile_dot(scene, 16 * tile, object.attributes, column, row, height);
    if (dot.color && (!best.color || (!is_color(scene) && object.x < best_x))) {
      best = dot;
      best_x = object.x;
    }
  }
  return best;
}

static int expected_pixel(const Scene *scene, int x, int y) {
  Dot back = background_dot(scene, x, y), object = object_dot(scene, x, y);
  bool covered =
      back.color && (scene->lcdc & BG_ON) && ((back.attributes | object.attributes) & BEHIND);
  bool in_front = object.color && !covered;
  Dot shown = in_front ? object : back;
  if (is_color(scene)) return 32 * in_front + (shown.attributes & 7) * 4 + shown.color;
  int palette = in_front ? scene->obp[!!(object.attributes & USE_OBP1)] : scene->bgp;
  return palette >> 2 * shown.color & 3;
}

static uint8_t random_below(uint32_t *seed, unsigned limit) {
  return (uint8_t)((test_random(seed) >> 8) % limit);
}

// Random scenes, with the LCDC bits `on` set and `maybe` left to chance.
static void check_random_scenes(uint32_t seed, uint8_t on, uint8_t maybe) {
  for (int round = 0; round < 12; round++) {
    Scene scene = {.lcdc = on | (random_below(&seed, 256) & maybe)};
    uint8_t *any[] = {&scene.scx, &scene.scy, &scene.bgp, &scene.obp[0], &scene.obp[1]};
    for (size_t i = 0; i < sizeof any / sizeof *any; i++) *any[i] = random_below(&seed, 256);
    for (int i = 0; i < 2 * VRAM_BANK_BYTES; i++)
      scene.vram[i % 2][i / 2] = random_below(&seed, 256);
    scene.wx = 1 + random_below(&seed, round % 3 ? 165 : 8);
    scene.wy = random_below(&seed, 100);
    // Every other scene crowds its objects, so that they overlap and lines have more than ten.
    for (int i = 0; i < 40; i++) {
      scene.objects[i].y = random_below(&seed, round % 2 ? 170 : 30);
      scene.objects[i].x = random_below(&seed, round % 4 ? 176 : 40);
      scene.objects[i].tile = random_below(&seed, 256);
      scene.objects[i].attributes = random_below(&seed, 256);
    }
    for (int machine = 0; machine < MACHINE_COUNT; machine++) {
      scene.config = MACHINES[machine];
      Dotclock *gb = show(&scene);
      for (int i = 0; i < FRAME_PIXELS; i++) {
        int x = i % DOTCLOCK_WIDTH, y = i / DOTCLOCK_WIDTH;
        int got = pixel(gb, x, y), want = expected_pixel(&scene, x, y);
        if (got == want) continue;
        FAIL("scene %d, machine %d: (%d, %d) is %d, not %d", round, machine, x, y, got, want);
      }
      dotclock_destroy(gb);
    }
  }
}

TEST(the_background_scrolls_and_wraps_with_either_map_either_tile_set_and_color_attributes) {
  check_random_scenes(1, BG_ON, BG_9C00 | TILES_8000);
}

TEST(the_window_covers_the_background_from_its_corner) {
  check_random_scenes(2, BG_ON | WINDOW_ON, BG_9C00 | TILES_8000 | WINDOW_9C00);
}

TEST(ten_objects_a_line_are_flipped_ranked_and_put_behind_the_background) {
  check_random_scenes(3, BG_ON | OBJ_ON, OBJ_TALL | TILES_8000);
  check_random_scenes(4, BG_ON | OBJ_ON | WINDOW_ON, OBJ_TALL | WINDOW_9C00);
}

TEST(lcdc_bit_0_blanks_a_game_boys_background_and_takes_a_colors_priority) {
  check_random_scenes(5, OBJ_ON | WINDOW_ON, OBJ_TALL | TILES_8000 | WINDOW_9C00);
}

// ---- A scene whose tiles can be told apart

enum { BG_TILE = 0x20, WINDOW_TILE = 0x40, LINE = 8, SHOWN = BG_ON | TILES_8000 | WINDOW_9C00 };

// Every row of a tile, as planes_at() gives it.
static int planes_of(int tile) { return (tile ^ 0xA5) << 8 | (tile ^ 0xFF); }

// Both maps count up along each row.
static Scene numbered(int machine, uint8_t lcdc, int wx) {
  Scene scene = {MACHINES[machine], .lcdc = SHOWN | lcdc, .wx = wx, .bgp = PLAIN_SHADES};
  for (int i = 0; i < 256 * 16; i++) scene.vram[0][i] = planes_of(i / 16) >> (i % 2 ? 0 : 8);
  for (int i = 0; i < MAP_BYTES; i++) {
    scene.vram[0][MAP_9800 + i] = BG_TILE + i % 32;
    scene.vram[0][MAP_9C00 + i] = WINDOW_TILE + i % 32;
  }
  test_context("machine %d, WX %d", machine, wx);
  return scene;
}

// Moves on to `cycles` M-cycles after STAT first shows mode 3 in a line.
static void go_to(Dotclock *gb, int line, int cycles) {
  while (io_read(gb, REG_LY) != line) pass_cycles(gb, 1);
  while (io_read(gb, REG_STAT) % 4 != 3) pass_cycles(gb, 1);
  pass_cycles(gb, cycles);
}

// How many dots the present mode 3 takes beyond the shortest, which is 172.
static int penalty(Dotclock *gb) {
  enum { SHORTEST_ENDS_AT = 257 };
  pass_cycles(gb, 2);
  return (int)(ppu_hblank_at(gb) - gb->ppu.line_start) / TICKS_PER_DOT - SHORTEST_ENDS_AT;
}

static int penalty_of(const Scene *scene) {
  Dotclock *gb = show(scene);
  go_to(gb, LINE, 0);
  int dots = penalty(gb);
  dotclock_destroy(gb);
  return dots;
}

// ---- The length of mode 3

TEST(mode_3_takes_172_dots_and_more_for_the_fine_scroll_and_the_window) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, 0, 50);
    Dotclock *gb = show(&scene);
    go_to(gb, LINE, 0);
    CHECK_EQ(cycles_until_change(gb, REG_STAT, 3), 172 / 4);
    dotclock_destroy(gb);
    for (scene.scx = 0; scene.scx < 10; scene.scx++) {
      scene.lcdc = SHOWN | (scene.scx % 2 ? WINDOW_ON : 0);
      CHECK_EQ(penalty_of(&scene), scene.scx % 8 + (scene.scx % 2 ? 6 : 0));
    }
  }
}

TEST(an_object_costs_6_dots_and_the_rest_of_a_tiles_fetch) {
  static const struct {
    uint8_t lcdc, scx, x[2], dots;
  } CASES[] = {
      {0, 0, {8, 255}, 11},
      {0, 0, {11, 255}, 8},
      {0, 0, {13, 255}, 6},
      {0, 0, {167, 255}, 6},
      {0, 0, {168, 255}, 0},
      {0, 3, {0, 255}, 3 + 11},
      {0, 3, {13, 255}, 3 + 11},
      {0, 0, {16, 17}, 11 + 6},
      {0, 0, {16, 24}, 11 + 11},
      {WINDOW_ON, 0, {51, 255}, 6 + 11},
      {WINDOW_ON, 0, {56, 255}, 6 + 6},
  };
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
      Scene scene = numbered(machine, OBJ_ON | CASES[i].lcdc, 50);
      test_context("machine %d, case %zu", machine, i);
      scene.scx = CASES[i].scx;
      for (int j = 0; j < 2; j++) scene.objects[j] = (Object){.y = LINE + 16, .x = CASES[i].x[j]};
      CHECK_EQ(penalty_of(&scene), CASES[i].dots);
    }
  }
}

TEST(only_a_color_stops_for_objects_that_are_switched_off) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, 0, 0);
    scene.objects[0] = (Object){.y = LINE + 16, .x = 8};
    CHECK_EQ(penalty_of(&scene), is_color(&scene) ? 11 : 0);
  }
}

// ---- The window's edges

TEST(wx_166_shows_one_pixel_on_a_color_and_fills_the_next_line_on_a_game_boy) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, WINDOW_ON, 166);
    scene.wy = LINE;
    Dotclock *gb = show(&scene);
    CHECK_EQ(planes_at(gb, 144, LINE), planes_of(BG_TILE + 18));
    if (is_color(&scene)) {
      CHECK_EQ(planes_at(gb, 80, LINE + 1), planes_of(BG_TILE + 10));
      CHECK_EQ(planes_at(gb, 152, LINE), planes_of(BG_TILE + 19) | 0x0101);
    } else {
      CHECK_EQ(planes_at(gb, 0, LINE + 1), planes_of(WINDOW_TILE + 1));
      CHECK_EQ(planes_at(gb, 152, LINE + 1), planes_of(WINDOW_TILE + 20));
    }
    dotclock_destroy(gb);
    scene.wx = 167;
    CHECK_EQ(penalty_of(&scene), 0);
  }
}

TEST(wx_0_moves_the_window_with_the_fine_scroll_and_spoils_a_colors_first_tile) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, WINDOW_ON, 0);
    for (scene.scx = 1; scene.scx < 7; scene.scx++) {
      Dotclock *gb = show(&scene);
      CHECK_EQ(planes_at(gb, 8 - scene.scx, LINE), planes_of(WINDOW_TILE + 2));
      int first = planes_of(is_color(&scene) ? BG_TILE : WINDOW_TILE + 1);
      int mask = (0xFF << scene.scx & 0xFF) * 0x0101;
      CHECK_EQ(planes_at(gb, 0, LINE) & mask, first << scene.scx & mask);
      dotclock_destroy(gb);
    }
  }
}

TEST(the_window_resumes_at_the_row_where_it_was_hidden) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, WINDOW_ON, 7);
    scene.vram[0][MAP_9C00 + 32] = 0x77;
    Dotclock *gb = show(&scene);
    go_to(gb, 4, 60);
    SET(gb, REG_WX, 200);
    go_to(gb, 24, 60);
    SET(gb, REG_WX, 7);
    run_frames(gb, 1);
    CHECK_EQ(planes_at(gb, 0, 24), planes_of(BG_TILE));
    CHECK_EQ(planes_at(gb, 0, 27), planes_of(WINDOW_TILE));
    CHECK_EQ(planes_at(gb, 0, 28), planes_of(0x77));
    dotclock_destroy(gb);
  }
}

// ---- Writes in the middle of a line

// Draws a frame with one write, `cycles` into mode 3 of LINE. `dots` gets that line's penalty.
static Dotclock *disturbed(const Scene *scene, int cycles, int address, int value, int *dots) {
  Dotclock *gb = show(scene);
  go_to(gb, LINE, cycles);
  io_write(gb, address, value);
  if (dots) *dots = penalty(gb);
  run_frames(gb, 1);
  return gb;
}

TEST(a_write_to_bgp_shows_at_once_after_one_pixel_of_both_values) {
  for (int machine = 0; machine < FIRST_COLOR; machine++) {
    Scene scene = {MACHINES[machine], .lcdc = BG_ON, .bgp = 1};
    for (int cycles = 10; cycles < 14; cycles++) {
      Dotclock *gb = disturbed(&scene, cycles, REG_BGP, 2, NULL);
      int edge = 4 * cycles - 11;
      for (int x = 0; x < DOTCLOCK_WIDTH; x++) {
        CHECK_EQ(pixel(gb, x, LINE), x == edge ? 3 : 1 + (x > edge));
      }
      dotclock_destroy(gb);
    }
  }
}

TEST(a_write_to_scx_moves_whole_tiles_at_once_and_pixels_from_the_next_line) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, 0, 0);
    Dotclock *gb = disturbed(&scene, 20, REG_SCX, 3 * 8 + 2, NULL);
    CHECK_EQ(planes_at(gb, 64, LINE), planes_of(BG_TILE + 8));
    CHECK_EQ(planes_at(gb, 88, LINE), planes_of(BG_TILE + 11 + 3));
    CHECK_EQ(planes_at(gb, 88 - 2, LINE + 1), planes_of(BG_TILE + 11 + 3));
    dotclock_destroy(gb);
  }
}

TEST(after_the_window_is_switched_off_the_background_keeps_to_its_grid) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    Scene scene = numbered(machine, WINDOW_ON, 10);
    Dotclock *gb = disturbed(&scene, 20, REG_LCDC, LCD_ON | SHOWN, NULL);
    CHECK_EQ(planes_at(gb, 3 + 7 * 8, LINE), planes_of(WINDOW_TILE + 7));
    CHECK_EQ(planes_at(gb, 3 + 11 * 8, LINE), planes_of(BG_TILE + 11));
    dotclock_destroy(gb);
  }
}

// As DocBoy's m3_lcdc_win_en_change_multiple_wx_* show.
TEST(a_color_shows_an_unfinished_tile_if_the_window_is_switched_off_as_it_starts) {
  enum { CYCLES = 10, WX_AT_THE_WRITE = 38, LOW = 0xFF00 };
  int window = planes_of(WINDOW_TILE), before = planes_of(BG_TILE + 4);
  // By the dots that the fetch was given: its planes, and the next tile's number.
  const int want[][2] = {
      [1] = {(before & LOW) | WINDOW_TILE, WINDOW_TILE},
      [2] = {(before & LOW) | WINDOW_TILE, BG_TILE + 4},
      [3] = {(window & LOW) | WINDOW_TILE, window >> 8},
      [4] = {(window & LOW) | WINDOW_TILE, BG_TILE + 4},
      [5] = {window, window & 0xFF},
      [6] = {window, BG_TILE + 4},
  };
  for (int machine = FIRST_COLOR; machine < MACHINE_COUNT; machine++) {
    for (int given = 1; given <= 6; given++) {
      int dots, wx = WX_AT_THE_WRITE - given;
      Scene scene = numbered(machine, WINDOW_ON, wx);
      Dotclock *gb = disturbed(&scene, CYCLES, REG_LCDC, LCD_ON | SHOWN, &dots);
      CHECK_EQ(dots, given);
      CHECK_EQ(planes_at(gb, wx - 7, LINE), want[given][0]);
      CHECK_EQ(planes_at(gb, wx + 1, LINE), planes_of(want[given][1]));
      dotclock_destroy(gb);
    }
  }
}

TEST(a_colors_window_that_ends_in_the_dot_it_starts_takes_no_time_but_upsets_the_fetcher) {
  for (int machine = FIRST_COLOR; machine < MACHINE_COUNT; machine++) {
    int dots;
    Scene scene = numbered(machine, WINDOW_ON, 38);
    Dotclock *gb = disturbed(&scene, 10, REG_LCDC, LCD_ON | SHOWN, &dots);
    CHECK_EQ(dots, 0);
    CHECK_EQ(planes_at(gb, 32, LINE), (planes_of(BG_TILE + 4) & 0xFF00) | (BG_TILE + 4));
    CHECK_EQ(planes_at(gb, 40, LINE), planes_of(BG_TILE + 4));
    CHECK_EQ(planes_at(gb, 48, LINE), planes_of(BG_TILE + 6));
    dotclock_destroy(gb);
  }
}

TEST(a_game_boy_waits_out_the_windows_first_fetch_whenever_it_is_switched_off) {
  for (int machine = 0; machine < FIRST_COLOR; machine++) {
    for (int wx = 30; wx < 42; wx++) {
      int dots;
      Scene scene = numbered(machine, WINDOW_ON, wx);
      dotclock_destroy(disturbed(&scene, 10, REG_LCDC, LCD_ON | SHOWN, &dots));
      CHECK_EQ(dots, wx <= 36 ? 6 : 0);
    }
  }
}

// As DocBoy's change_wx_glitch* and mealybug's m3_wx_4_change show.
TEST(a_second_match_of_wx_holds_back_a_load_and_on_a_color_a_latch) {
  for (int machine = 0; machine < MACHINE_COUNT; machine++) {
    for (int phase = 0; phase < 8; phase++) {
      Scene scene = numbered(machine, WINDOW_ON, 7);
      Dotclock *gb = disturbed(&scene, 10, REG_WX, 80 + phase, NULL);
      int before = planes_of(WINDOW_TILE + 9), want = planes_of(WINDOW_TILE + 10);
      if (phase == 0 && is_color(&scene)) want = before;
      if (phase == 2 && is_color(&scene)) want = (before & 0xFF00) | (want & 0xFF);
      if (phase == 7) want = want >> 1 & 0x7F7F;
      CHECK_EQ(planes_at(gb, 80, LINE), want);
      dotclock_destroy(gb);
    }
  }
}
