#include "random_program.h"

#include <string.h>

#include "bus/registers.h"
#include "sgb_cartridge.h"

// Where things lie. All other ROM is RST 38, which starts the main loop afresh.
enum { HANDLERS = 0x400, HANDLER_SIZE = 0x100, MAIN = 0x1000, MAIN_END = 0x3800, DATA = 0x4000 };
enum { DMA_ROUTINE = 0xFF80, HRAM_FLAG = 0xFF90, WRAM_FLAG = 0xC008, STACK = 0xC0F0 };
enum { SAVED_E = 0xFF91, SAVED_SP = 0xFF92, RETURN_IF = 0x300 };

#define LDH_WRITE(address, value) LD_A(value), 0xE0, (uint8_t)(address)
#define LDH_READ(address) 0xF0, (uint8_t)(address)
#define SET_BITS(address, bits) LDH_READ(address), 0xF6, (uint8_t)(bits), 0xE0, (uint8_t)(address)
#define NOTE_A 0x83, 0x07, 0x5F // add a,e; rlca; ld e,a
#define JR_NZ(distance) 0x20, (uint8_t)(distance)
#define JR_Z(distance) 0x28, (uint8_t)(distance)

typedef struct {
  TestRom *rom;
  uint32_t seed;
  bool color, super;
} Writer;

static unsigned below(Writer *w, unsigned limit) { return test_random(&w->seed) % limit; }

// A number is drawn in a statement of its own: C leaves the order open within an EMIT.
#define PICK(w, ...)                                                                               \
  ((const unsigned[]){__VA_ARGS__})[below(w, sizeof((unsigned[]){__VA_ARGS__}) / sizeof(unsigned))]

static uint8_t any_byte(Writer *w) { return (uint8_t)below(w, 256); }

static void write_register(Writer *w, unsigned address, unsigned value) {
  EMIT(w->rom, LDH_WRITE(address, value));
}

static void write_any(Writer *w, unsigned address) { write_register(w, address, any_byte(w)); }

static void touch_lcd(Writer *w) {
  unsigned address = PICK(w, REG_LCDC, REG_LCDC, REG_STAT, REG_SCY, REG_SCX, REG_SCX, REG_LYC,
                          REG_BGP, REG_OBP0, REG_OBP1, REG_WY, REG_WX, REG_WX, REG_LY);
  unsigned value = any_byte(w);
  if (address == REG_LCDC && below(w, 60)) value |= 0x80;
  if (address == REG_LYC || address == REG_WY) value = below(w, 4) ? value % 156 : PICK(w, 0, 153);
  if (address == REG_WX) value = below(w, 3) ? value % 170 : PICK(w, 0, 1, 6, 7, 165, 166, 167);
  write_register(w, address, value);
}

static void touch_color(Writer *w) {
  write_any(w, PICK(w, REG_BCPS, REG_BCPD, REG_BCPD, REG_OCPS, REG_OCPD, REG_OCPD, REG_VBK,
                    REG_SVBK, REG_OPRI, REG_RP, REG_FF72, REG_FF75));
}

static void touch_sound(Writer *w) {
  enum { NR52 = 0xFF26 };
  unsigned address = REG_APU_FIRST + below(w, below(w, 6) ? 0x17 : 0x30);
  unsigned value = any_byte(w);
  write_register(w, address, address == NR52 && below(w, 4) ? value | 0x80 : value);
}

static void touch_timer(Writer *w) {
  unsigned address = PICK(w, REG_DIV, REG_TIMA, REG_TIMA, REG_TMA, REG_TAC, REG_TAC);
  unsigned value = any_byte(w);
  if (address == REG_TIMA) value |= 0xF0;
  write_register(w, address, address == REG_TMA ? value % 0xF0 : value);
}

static void touch_ports(Writer *w) { write_any(w, PICK(w, REG_P1, REG_SB, REG_SC, REG_SC)); }

static void touch_interrupts(Writer *w) {
  unsigned choice = below(w, 4);
  if (choice < 2)
    write_any(w, choice ? REG_IE : REG_IF);
  else
    EMIT(w->rom, choice == 2 ? EI : DI);
}

static void read_register(Writer *w) {
  unsigned address = below(w, 3) ? PICK(w, REG_STAT, REG_STAT, REG_LY, REG_IF, REG_DIV, REG_TIMA,
                                        0xFF26, REG_PCM12, REG_PCM34, REG_HDMA5, REG_SC, 0xFF30)
                                 : below(w, 0x80);
  EMIT(w->rom, LDH_READ(address), NOTE_A);
}

static void touch_memory(Writer *w) {
  unsigned address =
      PICK(w, 0x8000, 0x9800, 0x9C00, 0xA000, 0xC100, 0xD000, 0xE100, 0xFE00, 0xFE00);
  address += any_byte(w);
  // ld a,[hl]; ld [hl],a; ld a,[hl+]; ld [hl-],a; inc hl; dec hl; inc [hl]
  unsigned access = PICK(w, 0x7E, 0x77, 0x2A, 0x32, 0x23, 0x2B, 0x34);
  EMIT(w->rom, LD_HL(address), access, NOTE_A);
}

static void touch_mapper(Writer *w) {
  unsigned address = PICK(w, 0x0000, 0x2100, 0x4000, 0x6000);
  unsigned value = address ? below(w, 13) : PICK(w, 0x0A, 0x0A, 0);
  EMIT(w->rom, WRITE(address, value));
}

// Any operation on registers that leaves E alone and needs no pointer.
static void compute(Writer *w) {
  for (unsigned count = 1 + below(w, 6); count > 0; count--) {
    unsigned target = PICK(w, 0, 1, 2, 4, 5, 7), source = PICK(w, 1, 2, 3, 4, 5, 7);
    unsigned operation = any_byte(w);
    switch (below(w, 5)) {
    case 0: EMIT(w->rom, 0x40 | target << 3 | source); break;
    case 1: EMIT(w->rom, 0x80 | (operation & 0x38) | source); break;
    case 2: EMIT(w->rom, 0xCB, (operation & 0xF8) | target); break;
    case 3: EMIT(w->rom, 0xF5, 0xC1, 0x79); break; // the flags into A, by way of the stack
    default:
      EMIT(w->rom, PICK(w, 0x27, 0x2F, 0x37, 0x3F, 0x09, 0x19, 0x39, 0x03, 0x3C, 0x17, 0x0F));
    }
  }
  EMIT(w->rom, NOTE_A);
}

static void delay(Writer *w) {
  for (unsigned count = below(w, 8); count > 0; count--) EMIT(w->rom, NOP);
  unsigned turns = 1 + below(w, 40);
  if (below(w, 2)) EMIT(w->rom, 0x06, turns, 0x05, JR_NZ(-3));
}

static void start_oam_dma(Writer *w) {
  unsigned page = below(w, 3) ? PICK(w, 0x40, 0x55, 0xC1, 0xD0) : any_byte(w);
  // Now and then the program goes on from ROM while the transfer runs.
  if (below(w, 6))
    EMIT(w->rom, DI, LD_A(page), CALL(DMA_ROUTINE), EI);
  else
    write_register(w, REG_DMA, below(w, 30) ? 0x80 | (page & 0x1F) : page);
}

static void start_hdma(Writer *w) {
  write_register(w, REG_HDMA1, PICK(w, 0x40, 0x47, 0xC1, 0xD0, 0xA0, 0x80, 0xFE));
  for (unsigned address = REG_HDMA2; address <= REG_HDMA4; address++) write_any(w, address);
  unsigned length = below(w, below(w, 4) ? 8 : 128);
  write_register(w, REG_HDMA5, below(w, 3) ? 0x80 | length : length);
}

// An address at the edge of a page or of a kind of memory, or among the registers.
static unsigned any_place(Writer *w) {
  unsigned place = PICK(w, 0x3FFF, 0x7FFF, 0x8FFF, 0x9FFF, 0xAFFF, 0xBFFF, 0xC1FF, 0xCFFF, 0xDFFF,
                        0xEFFF, 0xFDFF, 0xFE9F, REG_TIMA, REG_IF, REG_SCY, 0xFFA0, 0xFFFE, 0xFFFF);
  return (place + below(w, 2)) & 0xFFFF;
}

static bool is_among(uint8_t opcode, const char *opcodes) {
  return opcode && strchr(opcodes, opcode);
}

// One instruction with its operands. A jump or call goes to the next either way.
static void emit_opcode(Writer *w, uint8_t opcode) {
  unsigned place = any_place(w), byte = any_byte(w), next = (unsigned)w->rom->at + 3;
  if ((opcode & 0xCF) == 0x01 || is_among(opcode, "\x08\xEA\xFA"))
    EMIT(w->rom, opcode, WORD(place));
  else if (is_among(opcode, "\xC2\xC3\xC4\xCA\xCC\xCD\xD2\xD4\xDA\xDC"))
    EMIT(w->rom, opcode, WORD(next));
  else if ((opcode & 0xE7) == 0x20 || opcode == 0x18)
    EMIT(w->rom, opcode, 0);
  else if (is_among(opcode, "\xE0\xF0"))
    EMIT(w->rom, opcode, place & 0xFF);
  else if ((opcode & 0xC7) == 0x06 || (opcode & 0xC7) == 0xC6 || is_among(opcode, "\xCB\xE8\xF8"))
    EMIT(w->rom, opcode, byte);
  else
    EMIT(w->rom, opcode);
}

// Any instruction that comes back, with every pointer at an awkward place.
static void any_instruction(Writer *w) {
  static const char stay_away[] = "\x10\x76\xFB\xC0\xC8\xC9\xD0\xD8\xD9\xE9"
                                  "\xD3\xDB\xDD\xE3\xE4\xEB\xEC\xED\xF4\xFC\xFD";
  uint8_t opcode = below(w, 6) ? any_byte(w) : 0xCB;
  if (is_among(opcode, stay_away) || (opcode & 0xC7) == 0xC7) return;
  EMIT(w->rom, DI, 0x7B, 0xE0, (uint8_t)SAVED_E, 0x8F);
  for (unsigned pair = 0; pair < 4; pair++) {
    unsigned place = any_place(w);
    EMIT(w->rom, 0x01 | pair << 4, WORD(place));
  }
  emit_opcode(w, opcode);
  EMIT(w->rom, 0x08, WORD(SAVED_SP), 0x31, WORD(STACK), 0xF5, 0x80, 0x81, 0x82, 0x83, 0x84, 0x85,
       0xC1, 0x81, LD_HL(SAVED_E), 0x86, 0x23, 0x86, 0x07, 0x5F);
  if (below(w, 2)) EMIT(w->rom, EI);
}

static void call_and_return(Writer *w) {
  unsigned routine = RETURN_IF + below(w, 4) * 4, vector = 1 + below(w, 6);
  EMIT(w->rom, 0x7B, 0x87, CALL(routine), 0xC7 | vector << 3, LD_HL(w->rom->at + 10), 0xE9, NOTE_A);
}

static void run_code_in_ram(Writer *w) {
  unsigned code = PICK(w, 0xC010, 0xCFFE, 0xCFFF, 0xDFFE, 0xEFFF, 0xFDF0, 0xFFB0, 0xFFFC);
  unsigned value = any_byte(w);
  EMIT(w->rom, DI, WRITE(code, 0x3E), WRITE(code + 1, value), WRITE(code + 2, RET), CALL(code),
       NOTE_A, EI);
}

// The loops with which games copy, fill and count.
static void run_long_loop(Writer *w) {
  unsigned count = 1 + below(w, 200), source = PICK(w, 0x4000, 0x7FC0, 0xCFC0, 0x8F00, 0xA000);
  unsigned target = PICK(w, 0x8000, 0x8FC0, 0x9800, 0x9C00, 0xCFC0, 0xA000, 0xFDE0);
  EMIT(w->rom, 0x01, WORD(count), 0xD5, LD_HL(source), 0x11, WORD(target));
  switch (below(w, 3)) {
  case 0: EMIT(w->rom, 0x2A, 0x12, 0x13, 0x0B, 0x78, 0xB1, JR_NZ(-8)); break;
  case 1: EMIT(w->rom, LD_HL(target), 0x22, 0x0D, JR_NZ(-4)); break;
  default: EMIT(w->rom, 0x0B, 0x78, 0xB1, JR_NZ(-5)); break;
  }
  EMIT(w->rom, 0xD1);
}

static void send_sgb_command(Writer *w, unsigned code) {
  uint8_t packet[16] = {COMMAND(code, 1)};
  for (size_t i = 1; i < sizeof packet; i++) packet[i] = any_byte(w);
  if (w->super) sgb_emit_command(w->rom, packet, sizeof packet);
}

// Palettes, attributes, transfers, the mask, joypads and sprites.
static void touch_sgb(Writer *w) {
  if (below(w, 4)) return;
  send_sgb_command(w, PICK(w, 0, 1, 4, 5, 6, 0x0A, 0x0B, 0x11, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18));
}

static void halt(Writer *w) {
  unsigned source = PICK(w, 1, 2, 2, 4, 4, 4);
  if (source == 2) EMIT(w->rom, SET_BITS(REG_STAT, PICK(w, 0x08, 0x20)));
  if (source == 4) EMIT(w->rom, SET_BITS(REG_TAC, 4));
  EMIT(w->rom, SET_BITS(REG_LCDC, 0x80), SET_BITS(REG_IE, source));
  if (below(w, 3)) write_register(w, REG_IF, 0);
  EMIT(w->rom, PICK(w, EI, DI, NOP), HALT, 0x1C);
}

static void stop(Writer *w) {
  if (below(w, 3)) return;
  bool switching = w->color && below(w, 4);
  write_register(w, REG_KEY1, switching);
  write_register(w, REG_P1, switching ? PICK(w, 0x30, 0x30, 0x30, 0x10) : 0);
  // With a button down STOP is a HALT, which something has to end.
  EMIT(w->rom, SET_BITS(REG_LCDC, 0x80), LDH_WRITE(REG_IE, 1));
  if (below(w, 2)) write_register(w, REG_IF, 0);
  EMIT(w->rom, STOP);
}

// The loops that games wait in, which the core may pass over.
static void poll(Writer *w) {
  unsigned line = below(w, 153), mode = PICK(w, 0, 2, 3), bit = 1U << below(w, 4);
  EMIT(w->rom, SET_BITS(REG_LCDC, 0x80));
  switch (below(w, 24)) {
  case 0: EMIT(w->rom, DI, LDH_READ(REG_LY), 0xFE, line, JR_NZ(-6)); break;
  case 1: EMIT(w->rom, LDH_READ(REG_LY), 0xFE, line, 0x38, -6); break;
  case 2:
    EMIT(w->rom, SET_BITS(REG_IE, 1), LDH_WRITE(HRAM_FLAG, 0), EI, LDH_READ(HRAM_FLAG), 0xA7,
         JR_Z(-5));
    break;
  case 3: EMIT(w->rom, SET_BITS(REG_IE, 1), LD_HL(WRAM_FLAG), 0x7E, EI, 0xBE, JR_Z(-3)); break;
  case 4: EMIT(w->rom, LDH_READ(REG_DIV), 0xE6, bit, JR_Z(-6)); break;
  case 5: EMIT(w->rom, DI, SET_BITS(REG_TAC, 4), LDH_READ(REG_IF), 0xE6, 4, JR_Z(-6)); break;
  case 6: EMIT(w->rom, DI, LDH_WRITE(REG_SC, 0x81), LDH_READ(REG_SC), 0x87, 0x38, -5); break;
  case 7:
  case 8: EMIT(w->rom, LD_HL(REG_STAT), 0xCB, 0x4E, JR_NZ(-4)); break;
  case 9: EMIT(w->rom, LD_HL(REG_LY), 0x7E, 0xBE, JR_Z(-3)); break;
  default: EMIT(w->rom, LDH_READ(REG_STAT), 0xE6, 3, 0xFE, mode, JR_NZ(-8)); break;
  }
  EMIT(w->rom, NOTE_A);
}

// Waits for anything at all to take some value, or else for an interrupt.
static void poll_anything(Writer *w) {
  unsigned address = below(w, 4) ? MAP_IO + below(w, 0x78) : any_place(w);
  if (below(w, 2))
    address = PICK(w, REG_STAT, REG_LY, REG_IF, REG_DIV, REG_TIMA, 0xFF26, REG_HDMA5);
  unsigned mask = any_byte(w), value = any_byte(w) & mask, source = PICK(w, 1, 4, 4, 4);
  if (source == 4) EMIT(w->rom, SET_BITS(REG_TAC, 5));
  EMIT(w->rom, SET_BITS(REG_LCDC, 0x80), SET_BITS(REG_IE, source), LDH_WRITE(HRAM_FLAG, 0), EI);
  EMIT(w->rom, READ(address), 0xE6, mask, 0xFE, value, JR_Z(5), LDH_READ(HRAM_FLAG), 0xA7,
       JR_Z(-14));
  EMIT(w->rom, LDH_READ(REG_DIV), NOTE_A);
}

typedef void (*Snippet)(Writer *);

// The first BRIEF of them suit an interrupt handler.
static const Snippet SNIPPETS[] = {
    read_register,
    read_register,
    touch_lcd,
    touch_lcd,
    touch_lcd,
    touch_color,
    touch_sound,
    touch_sound,
    touch_timer,
    touch_ports,
    touch_memory,
    compute,
    delay,
    delay,
    touch_mapper,
    start_oam_dma,
    touch_interrupts,
    start_hdma,
    halt,
    run_code_in_ram,
    stop,
    poll,
    poll_anything,
    any_instruction,
    any_instruction,
    call_and_return,
    run_long_loop,
    touch_sgb,
};
enum { BRIEF = 11, SNIPPET_COUNT = sizeof SNIPPETS / sizeof *SNIPPETS };

// Pushes a running sum, which is the quickest way to fill memory with variety.
static void fill_below(Writer *w, unsigned end, unsigned size, unsigned step) {
  EMIT(w->rom, 0x31, WORD(end), 0x01, WORD(step), 0x16, size / 32);
  for (int i = 0; i < 16; i++) EMIT(w->rom, 0x09, 0xE5);
  EMIT(w->rom, 0x15, JR_NZ(-35));
}

static void write_set_up(Writer *w) {
  static const uint8_t dma_routine[] = {0xE0, 0x46, LD_A(40), 0x3D, JR_NZ(-3), RET};
  EMIT(w->rom, DI, LDH_WRITE(REG_LCDC, 0), WRITE(0x0000, 0x0A));
  for (int bank = w->color; bank >= 0; bank--) {
    write_register(w, REG_VBK, bank);
    fill_below(w, 0xA000, 0x2000, below(w, 0x10000) | 1);
  }
  // The step's low byte parts the objects' rows: a small one crowds them onto the same lines.
  unsigned step = any_byte(w) << 8;
  step |= below(w, 2) ? below(w, 3) : any_byte(w);
  EMIT(w->rom, 0x2E, 16 + below(w, 64));
  fill_below(w, MAP_UNUSABLE, 160, step);
  EMIT(w->rom, 0x31, WORD(STACK));
  if (below(w, 2)) send_sgb_command(w, 0);
  for (unsigned i = 0; i < sizeof dma_routine; i++)
    write_register(w, DMA_ROUTINE + i, dma_routine[i]);
  for (unsigned address = REG_BCPS; address <= REG_OCPS; address += 2) {
    write_register(w, address, 0x80);
    EMIT(w->rom, 0x06, 64, 0xC6, 0x35, 0xE0, (uint8_t)(address + 1), 0x05, JR_NZ(-7));
  }
  for (unsigned address = REG_APU_FIRST; address < 0xFF26; address++) write_any(w, address);
  write_register(w, REG_LCDC, any_byte(w) | 0x80);
  EMIT(w->rom, JP(MAIN));
}

static void write_handlers(Writer *w) {
  for (unsigned vector = 1; vector <= 6; vector++) {
    w->rom->at = (size_t)vector * 8;
    EMIT(w->rom, 0x1C, RET);
  }
  w->rom->at = RETURN_IF;
  for (unsigned condition = 0; condition < 4; condition++)
    EMIT(w->rom, 0xC0 | condition << 3, 0x1C, RET, NOP);
  for (unsigned interrupt = 0; interrupt < 5; interrupt++) {
    unsigned handler = HANDLERS + interrupt * HANDLER_SIZE;
    w->rom->at = 0x40 + interrupt * 8;
    EMIT(w->rom, JP(handler));
    w->rom->at = handler;
    EMIT(w->rom, 0xF5, 0xE5, LDH_WRITE(HRAM_FLAG, 1), LD_HL(WRAM_FLAG), 0x34);
    for (unsigned count = below(w, 4); count > 0; count--) SNIPPETS[below(w, BRIEF)](w);
    EMIT(w->rom, 0xE1, 0xF1, RETI);
  }
}

// Each program uses its own few kinds of snippet, so that it does those things often.
static void write_main(Writer *w) {
  uint32_t kinds = test_random(&w->seed);
  if (below(w, 2)) kinds &= test_random(&w->seed);
  kinds |= 1; // a read, so that there is always something to note
  size_t length = below(w, MAIN_END - MAIN);
  length /= 1 + below(w, 16);
  w->rom->at = MAIN;
  EMIT(w->rom, 0x31, WORD(STACK));
  while (w->rom->at < MAIN + 64 + length) {
    unsigned kind = below(w, SNIPPET_COUNT);
    if (kinds >> kind & 1) SNIPPETS[kind](w);
  }
  EMIT(w->rom, JP(MAIN));
}

RandomProgram random_program(uint32_t seed) {
  Writer writer = {.seed = seed * 0x01000193}, *w = &writer;
  DotclockModel model = 1 + seed % (DOTCLOCK_MODEL_COUNT - 1);
  w->color = model >= DOTCLOCK_MODEL_CGB_C && below(w, 5);
  w->super = model == DOTCLOCK_MODEL_SGB || model == DOTCLOCK_MODEL_SGB2;
  // MBC1, MBC3 with a clock, and MBC5, each with battery RAM.
  uint8_t type = (uint8_t)PICK(w, 0x03, 0x10, 0x1B);
  w->rom = rom_new(
      (RomHeader){.type = type, .rom_size = 1, .ram_size = 2, .color = w->color, .sgb = true});
  uint8_t *bytes = w->rom->bytes;
  memset(bytes, 0xFF, 0x100);
  memset(bytes + 0x150, 0xFF, DATA - 0x150);
  for (size_t at = DATA; at < w->rom->size; at++) bytes[at] = any_byte(w);
  sgb_add_routines(w->rom);
  write_set_up(w);
  write_handlers(w);
  write_main(w);
  w->rom->at = 0x38;
  EMIT(w->rom, JP(MAIN));
  return (RandomProgram){w->rom, model};
}

uint8_t random_buttons(uint32_t seed, unsigned step) {
  uint32_t mixed = seed * 977 + step * 0x10001;
  uint32_t value = test_random(&mixed);
  return value & 0x100 ? 0 : (uint8_t)value;
}
