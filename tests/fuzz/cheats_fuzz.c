// Cheats. Each input is read both as typed codes and as a .cht file, and good codes are run.
#include <string.h>

#include "cart_bench.h"
#include "fuzz.h"

enum { ENTRIES = 32 };

static void check_span(DotclockSpan span, size_t size) { CHECK(span.start + span.size <= size); }

static void check_spelling(const DotclockCheat *code) {
  DotclockCheatList again;
  CHECK_OK(dotclock_parse_cheats(code->text, strlen(code->text), &again));
  CHECK_EQ(again.count, 1);
  CHECK_EQ(again.codes[0].address, code->address);
  CHECK_EQ(again.codes[0].value, code->value);
}

static bool parse(const char *text, size_t size, DotclockCheatList *list) {
  const DotclockError *error = dotclock_parse_cheats(text, size, list);
  check_span(list->refused, size);
  for (size_t i = 0; !error && i < list->count; i++) check_spelling(&list->codes[i]);
  return !error;
}

static void run(const DotclockCheatList *list, uint8_t choice) {
  TestRom *rom = bench_sample_rom(choice % SAMPLE_CARTRIDGE_COUNT);
  rom->bytes[0x143] = choice & 0x80;
  Dotclock *gb = rom_boot(rom, (DotclockConfig){0});
  dotclock_set_cheats(gb, list);
  run_frames(gb, 2);
  dotclock_destroy(gb);
  free(rom);
}

static void read_file(const uint8_t *data, size_t size) {
  char *text = malloc(3 * size + 1);
  size_t length = dotclock_decode_text(data, size, text);
  CHECK(length <= 3 * size);
  text = realloc(text, length ? length : 1); // so that a read past its end is seen
  DotclockCheatEntry entries[ENTRIES];
  DotclockCheatList list;
  bool is_file = !dotclock_read_cheat_file(text, length, entries, ENTRIES);
  for (size_t i = 0; is_file && i < ENTRIES; i++) {
    check_span(entries[i].name, length);
    check_span(entries[i].code, length);
    parse(text + entries[i].code.start, entries[i].code.size, &list);
  }
  free(text);
}

void fuzz_one(const uint8_t *data, size_t size) {
  uint8_t choice = fuzz_take_byte(&data, &size);
  DotclockCheatList list;
  if (parse((const char *)data, size, &list)) run(&list, choice);
  read_file(data, size);
}

#define SEED(text) fuzz_seed(text, sizeof(text) - 1)

void fuzz_make_seeds(void) {
  SEED("\1"
       "00A-17B-C49+3E1 50F\n010238CD 9355A0D0,81FF00A0");
  SEED("\1"
       "019+0BB+F7E+3E1+50F,014210A0,0100160C4,$0D24206E");
  SEED("\0cheat0_code=010138CD\ncheat0_code=010238CD\ncheat1_code=010338CD");
  SEED("\x84"
       "01c146ff;018055ff;0101 4dff;00\u2013150\u2013f");
  SEED("\0cheats = 2\r\ncheat0_desc = \"Caf\xE9\"\r\ncheat0_code = \"010238CD\"\r\n"
       "cheat1_code = 00A-17B # a comment\ncheat1_enable = true");
  SEED("\0\xFF\xFE"
       "c\0h\0e\0a\0t\0"
       "0\0_\0c\0o\0d\0e\0=\0\x3D\xD8\0\xDE");
}
