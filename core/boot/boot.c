#include "machine.h"

#include <string.h>

#include "boot/compatibility.h"
#include "bus/registers.h"

enum { HEADER_START = 0x100, HEADER_LOGO = 0x104, HEADER_CGB_FLAG = 0x143 };
enum { HEADER_CHECKSUM = 0x14D, HEADER_END = 0x150, LOGO_BYTES = 48, CGB_FLAG = 0x80 };
enum { P1_NO_ROW = 0x30 };
enum { KEY0_COMPATIBILITY = 1 << 2, KEY0_EXTERNAL_LCD = 1 << 3 };
enum { CYCLES_PER_LINE = 114, CLOCKS_PER_CYCLE = 4, PALETTE_INDEX_INCREMENT = 0x80 };

static const DotclockError WRONG_MONOCHROME_SIZE = {
    "boot-rom-size", "A boot ROM for this model is 256 bytes long, and this file is not."};
static const DotclockError WRONG_COLOR_SIZE = {
    "boot-rom-size", "A boot ROM for this model is 2,304 bytes long, and this file is not."};

const DotclockError *boot_rom_install(Dotclock *gb, const uint8_t *bytes, size_t size) {
  if (!bytes) return DOTCLOCK_OK;
  if (gb->quirks->color && size != COLOR_BOOT_ROM_BYTES) return &WRONG_COLOR_SIZE;
  if (!gb->quirks->color && size != MONOCHROME_BOOT_ROM_BYTES) return &WRONG_MONOCHROME_SIZE;
  memcpy(gb->boot_rom.bytes, bytes, size);
  gb->boot_rom.size = size;
  return DOTCLOCK_OK;
}

bool boot_rom_covers(const Dotclock *gb, uint16_t address) {
  return gb->boot_rom_mapped && address < gb->boot_rom.size && (address & 0xFF00) != HEADER_START;
}

bool boot_key0_selects_compatibility(uint8_t key0) {
  return (key0 & (KEY0_COMPATIBILITY | KEY0_EXTERNAL_LCD)) == KEY0_COMPATIBILITY;
}

// The boot ROM copies a Color flag to KEY0 whole.
bool boot_is_color_game(const Dotclock *gb) {
  uint8_t flag = gb->cart.rom[HEADER_CGB_FLAG];
  return flag & CGB_FLAG && !boot_key0_selects_compatibility(flag);
}

// Each nibble of the header's logo becomes two rows of a tile, twice as wide.
static void draw_logo(Dotclock *gb) {
  static const uint8_t REGISTERED_MARK[8] = {0x3C, 0x42, 0xB9, 0xA5, 0xB9, 0xA5, 0x42, 0x3C};
  uint16_t row = 0x8010;
  for (int nibble = 0; nibble < 2 * LOGO_BYTES; nibble++, row += 4) {
    unsigned bits = gb->cart.rom[HEADER_LOGO + nibble / 2] >> (nibble % 2 ? 0 : 4);
    uint8_t wide = 0;
    for (int bit = 0; bit < 4; bit++) wide |= (bits >> bit & 1) * 3 << 2 * bit;
    ppu_poke(gb, row, wide);
    ppu_poke(gb, row + 2, wide);
  }
  for (int i = 0; i < 8; i++) ppu_poke(gb, row + 2 * i, REGISTERED_MARK[i]);
}

static void show_logo(Dotclock *gb) {
  for (int i = 0; i < 12; i++) {
    ppu_poke(gb, 0x9904 + i, 1 + i);
    ppu_poke(gb, 0x9924 + i, 13 + i);
  }
  ppu_poke(gb, 0x9910, 25);
}

static void set_registers(Dotclock *gb, uint16_t af, uint16_t bc, uint16_t de, uint16_t hl) {
  DotclockRegisters registers = {af >> 8,   af & 0xFF, bc >> 8,   bc & 0xFF, de >> 8,
                                 de & 0xFF, hl >> 8,   hl & 0xFF, 0xFFFE,    HEADER_START};
  cpu_set_registers(gb, &registers);
}

// `cycles` moves both the system counter and the PPU on from the given values.
static void set_time(Dotclock *gb, unsigned counter, unsigned line, unsigned cycle,
                     unsigned cycles) {
  timer_restore_counter(gb, counter + CLOCKS_PER_CYCLE * cycles);
  cycle += cycles;
  ppu_start_at(gb, line + cycle / CYCLES_PER_LINE, cycle % CYCLES_PER_LINE);
}

static void leave_in_ram(Dotclock *gb, size_t address, const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) bus_poke(gb, (uint16_t)(address + i), bytes[i]);
}

// What the boot ROM pushed, up to FFFE. Fitted: it never writes that last byte, whose value is the
// one that docboy's boot_hram tests recorded.
static void leave_stack(Dotclock *gb, const uint8_t *bytes, size_t size) {
  leave_in_ram(gb, REG_IE - size, bytes, size);
}

static uint16_t monochrome_a(const Dotclock *gb) {
  return gb->model == DOTCLOCK_MODEL_MGB || gb->model == DOTCLOCK_MODEL_SGB2 ? 0xFF00 : 0x0100;
}

// Registers are from Pan Docs; the times are measured by mooneye's boot_div and boot_hwio.
static void skip_monochrome(Dotclock *gb) {
  static const uint8_t STACK[] = {0x39, 0x01, 0x2E, 0x00, 0x4C};
  uint8_t flags = gb->cart.rom[HEADER_CHECKSUM] ? FLAG_Z | FLAG_H | FLAG_C : FLAG_Z;
  set_registers(gb, monochrome_a(gb) | flags, 0x0013, 0x00D8, 0x014D);
  leave_stack(gb, STACK, sizeof STACK);
  show_logo(gb);
  set_time(gb, 0xABCC, 153, 101, 0);
}

// Leaves in WRAM the six packets that took the header to the SNES, and counts their 1 bits.
static unsigned pack_header(Dotclock *gb) {
  enum { PACKETS = 6, PACKET_BYTES = 16, FIRST_COMMAND = 0xF1 };
  unsigned address = HEADER_LOGO;
  unsigned ones = 0;
  for (size_t index = 0; index < PACKETS; index++) {
    uint8_t packet[PACKET_BYTES];
    packet[0] = FIRST_COMMAND + 2 * index;
    packet[1] = 0;
    for (int i = 2; i < PACKET_BYTES; i++, address++) {
      packet[i] = address < HEADER_END ? gb->cart.rom[address] : 0;
      packet[1] += packet[i];
    }
    for (int i = 0; i < PACKET_BYTES; i++) ones += __builtin_popcount(packet[i]);
    leave_in_ram(gb, MAP_WRAM + index * PACKET_BYTES, packet, PACKET_BYTES);
  }
  return ones;
}

// A 1 bit is sent an M-cycle sooner than a 0. Waiting for vertical blank then hides all of that but
// the phase of the polling loop (Pan Docs; measured: mooneye's boot_div2-S).
static void skip_super(Dotclock *gb) {
  enum { POLL_CYCLES = 8 };
  set_registers(gb, monochrome_a(gb), 0x0014, 0x0000, 0xC060);
  joypad_restore(gb, P1_NO_ROW);
  show_logo(gb);
  set_time(gb, 0xD844, 153, 36, (4 - pack_header(gb)) % POLL_CYCLES);
}

static void load_palettes(Dotclock *gb, const Compatibility *choice) {
  enum { FIRST_OBJECT_COLOR = 32 };
  for (int color = 0; color < 4; color++) {
    ppu_set_color(gb, color, choice->background[color]);
    ppu_set_color(gb, FIRST_OBJECT_COLOR + color, choice->objects[0][color]);
    ppu_set_color(gb, FIRST_OBJECT_COLOR + 4 + color, choice->objects[1][color]);
  }
  ppu_restore_palette_indexes(gb, PALETTE_INDEX_INCREMENT | 8, PALETTE_INDEX_INCREMENT | 16);
}

// An Advance's boot ROM differs by an INC B at the very end (Pan Docs).
static void set_color_registers(Dotclock *gb, uint8_t b, uint16_t de, uint16_t hl) {
  uint8_t flags = FLAG_Z;
  if (gb->model == DOTCLOCK_MODEL_AGB) {
    b++;
    flags = (b ? 0 : FLAG_Z) | (b & 0x0F ? 0 : FLAG_H);
  }
  set_registers(gb, 0x1100 | flags, b << 8, de, hl);
}

// Returns how many M-cycles longer this takes than starting a Color game.
static unsigned start_monochrome_game(Dotclock *gb, const Compatibility *choice) {
  static const uint8_t STACK[] = {0x71, 0x02, 0x4D, 0x01, 0x00, 0xFF, 0x0D,
                                  0x00, 0xF5, 0x05, 0xF9, 0x00, 0xC0};
  static const uint8_t STACK_AFTER_LOGO[] = {0x03, 0x06, 0xF9, 0x00, 0xC0};
  // Two games animate the logo that a monochrome boot ROM leaves on the screen (Pan Docs).
  bool wants_logo = choice->title_sum == 0x58 || choice->title_sum == 0x43;
  set_color_registers(gb, choice->title_sum, 0x0008, wants_logo ? 0x991A : 0x007C);
  leave_stack(gb, STACK, sizeof STACK);
  load_palettes(gb, choice);
  joypad_restore(gb, P1_NO_ROW);
  ppu_restore_priority(gb, true);
  unsigned cycles = 279 + choice->loading_cycles;
  if (!wants_logo) return cycles;
  show_logo(gb);
  leave_stack(gb, STACK_AFTER_LOGO, sizeof STACK_AFTER_LOGO);
  return cycles + (choice->title_sum == 0x58 ? 350 : 360);
}

static void start_color_game(Dotclock *gb) {
  static const uint8_t STACK[] = {0x71, 0x02, 0x4D, 0x01, 0xC1, 0xFF, 0x0D,
                                  0x00, 0xD3, 0x05, 0xF9, 0x00, 0xC0};
  set_color_registers(gb, 0, 0xFF56, 0x000D);
  leave_stack(gb, STACK, sizeof STACK);
  ppu_restore_palette_indexes(gb, PALETTE_INDEX_INCREMENT, PALETTE_INDEX_INCREMENT | 1);
}

// Fitted: the counts of M-cycles here and in compatibility.c, to docboy's boot_div_title tests.
static void skip_color(Dotclock *gb) {
  Compatibility choice = compatibility_for(gb->cart.rom);
  unsigned cycles = gb->model == DOTCLOCK_MODEL_AGB;
  leave_in_ram(gb, MAP_HRAM, gb->cart.rom + HEADER_LOGO, LOGO_BYTES);
  for (int color = 0; color < 32; color++) ppu_set_color(gb, color, 0x7FFF);
  if (gb->cart.rom[HEADER_CGB_FLAG] & CGB_FLAG)
    start_color_game(gb);
  else
    cycles += start_monochrome_game(gb, &choice);
  set_time(gb, 0x1E6C + CLOCKS_PER_CYCLE * choice.search_cycles, 144, 43, cycles);
}

void boot_skip(Dotclock *gb) {
  draw_logo(gb);
  interrupts_restore(gb, 0, 1 << INTERRUPT_VBLANK);
  if (gb->quirks->color)
    skip_color(gb);
  else if (gb->quirks->super)
    skip_super(gb);
  else
    skip_monochrome(gb);
}
