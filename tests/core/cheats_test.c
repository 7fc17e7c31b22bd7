#include <stdio.h>
#include <string.h>

#include "cart_bench.h"
#include "machine.h"

static DotclockCheatList list;

static const DotclockError *parse(const char *text) {
  return dotclock_parse_cheats(text, strlen(text), &list);
}

static void switch_on(Dotclock *gb, const char *text) {
  CHECK_OK(parse(text));
  dotclock_set_cheats(gb, &list);
}

TEST(codes_are_decoded) {
  CHECK_OK(parse("00A-17B-C49+010238CD"));
  CHECK_EQ(list.codes[0].value, 0x00);
  CHECK_EQ(list.codes[0].address, 0x4A17);
  CHECK_EQ(list.codes[0].condition, 0xC8);
  CHECK_EQ(list.codes[1].value, 0x02);
  CHECK_EQ(list.codes[1].address, 0xCD38);
}

TEST(codes_are_taken_as_people_type_them) {
  const char *const texts[] = {
      "00a17bc49+010238cd",
      " 00A 17B C49 \r\n\r\n 0102 38CD\n",
      "00A - 17B - C49 + 01-02-38CD +",
      "00A-17B-C49 010238CD",
      "00A\u201317B\u2011C49,\u00A0010238CD",
      "00A-17B-C49\t010238CD;",
  };
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
    test_context("%s", texts[i]);
    CHECK_OK(parse(texts[i]));
    CHECK_EQ(list.count, 2);
    CHECK(!strcmp(list.codes[0].text, "00A-17B-C49") && !strcmp(list.codes[1].text, "010238CD"));
  }
}

TEST(a_bad_code_is_refused_with_the_reason_and_its_place) {
  const char *const cases[][2] = {
      {"O0A-17B", "cheat-character"}, {"01??38CD", "cheat-character"},
      {"00A-17B-C", "cheat-length"},  {"00A 17B C49 0", "cheat-length"},
      {"00A-173", "cheat-address"},   {"01023840", "cheat-address"},
      {"420238CD", "cheat-type"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    char text[64];
    snprintf(text, sizeof text, "010238CD+%s\n010238CD", cases[i][0]);
    CHECK_REFUSED(parse(text), cases[i][1]);
    CHECK_EQ(list.refused.start, 9);
    CHECK_EQ(list.refused.size, strlen(cases[i][0]));
  }
  CHECK_REFUSED(parse(" + \n"), "cheat-empty");
}

TEST(there_is_a_limit_to_the_codes) {
  static char text[(DOTCLOCK_CHEATS_MAX + 1) * 9];
  for (size_t at = 0; at < sizeof text; at++) text[at] = "010238CD+"[at % 9];
  CHECK_OK(dotclock_parse_cheats(text, sizeof text - 9, &list));
  CHECK_REFUSED(dotclock_parse_cheats(text, sizeof text, &list), "cheat-too-many");
}

TEST(a_game_genie_code_changes_the_code_that_runs) {
  TestRom *rom = rom_new((RomHeader){0});
  EMIT(rom, LD_A(3), BREAKPOINT, JP(0x150));
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  switch_on(gb, "631-51F");
  CHECK_EQ(run_to_breakpoint(gb).a, 0x63);
  dotclock_reset(gb);
  CHECK_EQ(run_to_breakpoint(gb).a, 0x63);
  dotclock_set_cheats(gb, NULL);
  CHECK_EQ(run_to_breakpoint(gb).a, 3);
  dotclock_destroy(gb);
  free(rom);
}

TEST(nine_digits_change_only_the_banks_that_hold_the_old_value) {
  Dotclock *gb = bench((RomHeader){.type = 0x19, .rom_size = 2});
  switch_on(gb, "63F-FE8-F0E"); // 7FFE becomes 63 where it is 05
  CHECK_EQ(fetch(gb, 0x7FFE), 3);
  poke(gb, 0x2000, 2);
  CHECK_EQ(fetch(gb, 0x7FFE), 0x63);
  dotclock_destroy(gb);
}

TEST(only_a_page_with_a_code_leaves_the_fast_path) {
  Dotclock *gb = bench((RomHeader){0});
  switch_on(gb, "63F-FE8+010238CD");
  for (int page = 0; page < 8; page++) CHECK_EQ(gb->bus.read_pages[page] == NULL, page == 7);
  dotclock_set_cheats(gb, NULL);
  CHECK(gb->bus.read_pages[7]);
  dotclock_destroy(gb);
}

TEST(a_gameshark_code_writes_each_frame_to_any_bank_that_it_names) {
  TestRom *rom = bench_rom((RomHeader){.type = 0x1B, .ram_size = 3, .color = true});
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  switch_on(gb, "010238CD 016390FF 821105A0 932200D0 013301D0");
  for (int frame = 0; frame < 2; frame++) {
    poke(gb, 0xCD38, 0);
    run_frames(gb, 1);
    CHECK_EQ(fetch(gb, 0xCD38), 0x02);
  }
  CHECK_EQ(fetch(gb, 0xFF90), 0x63);
  CHECK_EQ(gb->cart.ram[0x4005], 0x11);
  CHECK_EQ(fetch(gb, 0xD001), 0x33);
  poke(gb, 0xFF70, 3);
  CHECK_EQ(fetch(gb, 0xD000), 0x22);
  dotclock_set_cheats(gb, NULL);
  poke(gb, 0xCD38, 0);
  run_frames(gb, 1);
  CHECK_EQ(fetch(gb, 0xCD38), 0);
  dotclock_destroy(gb);
  free(rom);
}

#define CHECK_DECODES(file, expected)                                                              \
  do {                                                                                             \
    char out[3 * sizeof(file)];                                                                    \
    size_t size = dotclock_decode_text((const uint8_t *)(file), sizeof(file) - 1, out);            \
    CHECK_EQ(size, strlen(expected));                                                              \
    CHECK_BYTES(out, expected, size);                                                              \
  } while (0)

TEST(text_is_decoded_from_every_usual_encoding) {
  CHECK_DECODES("\xEF\xBB\xBFhi\u00E9\U0001F600", "hi\u00E9\U0001F600");
  CHECK_DECODES("hi\xE9\x92s", "hi\u00E9\u2019s");
  CHECK_DECODES("\xFF\xFEh\0\x3D\xD8\0\xDE", "h\U0001F600");
  CHECK_DECODES("\xFE\xFF\0h\x30\x42\xD8\0", "h\u3042\uFFFD");
  CHECK_DECODES("h\0i\0\xE9\0", "hi\u00E9");
  CHECK_DECODES("\xFF\xFE\0\0h\0\0\0", "h");
}

static void check_span(const char *text, DotclockSpan span, const char *expected) {
  CHECK_EQ(span.size, strlen(expected));
  CHECK_BYTES(text + span.start, expected, span.size);
}

TEST(a_cheat_file_is_read_by_its_numbered_lines) {
  const char *text = "cheats = 1\r# cheat1_code = no\r\n"
                     "cheat2_code=00A-17B  # bare\n cheat2_enable = \"TRUE\"\n"
                     "Cheat0_Desc = \"The \"#1\" sword\" \ncheat0_code = \"010238CD\"\n"
                     "cheat0_enable = false\ncheat0_handler = 0";
  DotclockCheatEntry entries[3];
  CHECK_OK(dotclock_read_cheat_file(text, strlen(text), entries, 3));
  check_span(text, entries[0].name, "The \"#1\" sword");
  check_span(text, entries[0].code, "010238CD");
  check_span(text, entries[2].code, "00A-17B");
  CHECK(!entries[0].enabled && !entries[1].present && entries[2].enabled);
  CHECK_REFUSED(dotclock_read_cheat_file(text, strlen(text), entries, 2), "cheat-file-too-large");
  CHECK_REFUSED(dotclock_read_cheat_file(text, 30, entries, 3), "cheat-file-unrecognized");
}
