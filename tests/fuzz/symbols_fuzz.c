// Symbols. An input is an expression on its first line, and then a file that is read both as
// symbols and as assembly. All that it names is then looked up and shown.
#include <stdlib.h>
#include <string.h>

#include "cart_bench.h"
#include "debug/expression.h"
#include "fuzz.h"

enum { MOST_LOOKUPS = 64 };

static void show(Scope *scope, Slice expression) {
  Value value;
  Text text = {0};
  if (evaluate(scope, expression, &value, &text)) {
    describe_value(scope, value, &text);
    if (value.type) describe_type(scope->symbols, value.type, &text);
  }
  CHECK(text.size > 0);
  Place place;
  uint32_t length;
  if (locate(scope, expression, &place, &length, &text))
    describe_place(scope->symbols, place, &text);
}

static void look_up_all(Dotclock *gb, const Symbols *symbols, Slice expression) {
  Scope scope = {.gb = gb, .symbols = symbols, .entry_sp = 0xDFF0};
  for (uint32_t i = 0; i < symbols->label_count && i < MOST_LOOKUPS; i++) {
    const Symbol *symbol = &symbols->symbols.items[i];
    CHECK(symbol_named(symbols, slice_of(name_text(symbols, symbol->name))));
    CHECK_EQ(symbol_before(symbols, symbol->place)->place, symbol->place);
    if (symbol->kind == SYMBOL_FUNCTION) scope.pc = symbol->place;
  }
  for (uint32_t i = 0; i < symbols->lines.count && i < MOST_LOOKUPS; i++) {
    const SourceLine *line = &symbols->lines.items[i];
    CHECK_EQ(line_at(symbols, line->place)->place, line->place);
    CHECK(line_named(symbols, slice_of(name_text(symbols, line->file)), line->number));
  }
  for (uint32_t i = 0; i < symbols->variables.count && i < MOST_LOOKUPS; i++)
    show(&scope, slice_of(name_text(symbols, symbols->variables.items[i].name)));
  show(&scope, expression);
  scope.bgb = true;
  show(&scope, expression);
}

void fuzz_one(const uint8_t *data, size_t size) {
  static TestRom *rom;
  static Dotclock *gb;
  if (!gb) gb = rom_boot(rom = bench_sample_rom(0), (DotclockConfig){0});
  Slice text = {(const char *)data, (const char *)data + size}, expression = take_line(&text);
  Symbols *symbols = symbols_create();
  symbols_read(symbols, text);
  symbols_index(symbols);
  symbols_read_assembly(symbols, slice_of("main.asm"), text, gb->cart.image, gb->cart.image_size);
  symbols_index(symbols);
  look_up_all(gb, symbols, expression);
  symbols_destroy(symbols);
}

#define SEED(text) fuzz_seed(text, sizeof(text) - 1)

void fuzz_make_seeds(void) {
  SEED("[wLives + 1] * -2 >= (Main.loop << %11) && !zf\n"
       "; comment\r\n00:0100 Main\n00:0101 Main.loop\nBOOT:0000 Boot\n02:D000 wLives\nFF80 hTemp\n"
       "Main:\n nop\n.loop jp $150\nMACRO m\nENDM\n");
  SEED("main.c:3\nDEF _main 0x14000\nDEF b_main 0x1\nDEF l__CODE 0x20\n"
       "DEF C$main.c$3$1_0$4 0x14000\nDEF XG$main$0$0 0x14009\nLOAD a.ihx\n");
  SEED("02:4000\nASxxxx Linker V03.00\n     00000150  _main    main\n"
       "  0000C000  _a  |  0000C001  Fmain$b$0_0$0\n");
  SEED("&LCDC\nROMX bank #2:\n SECTION: $4000-$4010 ($0011 bytes) [\"Code\"]\n  $4000 = Far\n");
  SEED("*hero.next->next + cells[i].bits\nM:main\nF:G$main$0_0$0({2}DF,SV:S),Z,0,0,0,0,0\n"
       "T:Fmain$Cell[({0}S:S$bits$0_0$0({1}SB2$3:S),Z,0,0)({1}S:S$speed$0_0$0({4}SF:S),Z,0,0)"
       "({5}S:S$next$0_0$0({2}DG,STCell:S),Z,0,0)]\n"
       "S:G$hero$0_0$0({7}STCell:S),E,0,0\nS:Fmain$cells$0_0$0({42}DA2d,DA3d,STCell:S),E,0,0\n"
       "S:Lmain.main$i$1_0$4({2}SI:U),R,0,0,[c,b]\nS:Lmain.main$j$2_0$5({4}SL:S),B,1,-4\n"
       "L:G$hero$0_0$0:C000\nL:Fmain$cells$0_0$0:C010\nL:G$main$0$0:150\nL:C$main.c$3$1_0$4:150\n"
       "L:C$main.c$4$1_0$4:155\nL:C$main.c$5$1_0$4:155\nL:XG$main$0$0:155\nL:A$main$9:150\n");
}
