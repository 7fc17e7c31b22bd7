#include "cart/mapper.h"
#include "debug/debugger.h"
#include "debug/disassembler.h"
#include "ppu/internal.h"

const CheckText CHECK_TEXTS[CHECK_KINDS] = {
    {"uninitialized-read", "This RAM was read before anything wrote it. A console starts with "
                           "different noise in it each time."},
    {"locked-vram", "VRAM was used while the PPU was drawing (mode 3). A write is lost, and a read "
                    "gives $FF."},
    {"locked-oam", "OAM was used while the PPU had it (mode 2 or 3). A write is lost, and a read "
                   "gives $FF."},
    {"locked-palette", "Palette RAM was used while the PPU was drawing (mode 3). A write is lost, "
                       "and a read gives $FF."},
    {"disabled-ram", "Cartridge RAM was used while it was disabled or absent. A write is lost, and "
                     "a read is undefined."},
    {"lcd-off-outside-vblank", "The LCD was switched off outside the vertical blank, which can "
                               "damage the screen of a monochrome console."},
    {"oam-bug", "A 16-bit register pointed into $FE00-$FEFF as it was used during mode 2, which "
                "corrupts OAM on a monochrome console."},
    {"dma-conflict", "The CPU used a bus that an OAM DMA had taken, and met the DMA's byte. Wait "
                     "in high RAM, with interrupts off."},
    {"illegal-opcode", "This opcode does not exist, and locks the CPU until the power is cut."},
    {"stack-overflow", "The stack has run into a variable or out of RAM, so data or a return "
                       "address will be lost."},
    {"bank-switch-under-pc", "The ROM bank that holds the running code was switched away, so the "
                             "next instruction comes from another bank."},
};

static Problem *find_problem(Checks *checks, CheckKind kind, Place by) {
  for (uint32_t i = 0; i < checks->count; i++) {
    Problem *problem = &checks->problems[(checks->latest + i) % checks->count];
    if (problem->kind == kind && problem->by == by) return problem;
  }
  return NULL;
}

void checks_report(Debugger *d, CheckKind kind, Place place) {
  Checks *checks = &d->checks;
  if (d->mode != RUNNING || !(checks->enabled >> kind & 1)) return;
  Problem *problem = find_problem(checks, kind, d->pc);
  if (!problem && checks->count == MOST_PROBLEMS) return;
  bool is_new = !problem;
  if (is_new) {
    problem = &checks->problems[checks->count++];
    *problem = (Problem){kind, false, d->pc, 0, place, d->pc_at, d->now.frame};
  }
  checks->latest = (uint32_t)(problem - checks->problems);
  problem->count += d->is_live || is_new;
  if (is_new) d->listener.problem(d, checks->latest);
  if (checks->stopping >> kind & 1 && !problem->muted)
    stops_report(d, (Stop){STOP_PROBLEM, checks->latest, .place = NO_PLACE});
}

static bool is_push(uint8_t opcode) { return (opcode & 0xCF) == 0xC5; }
static bool is_pop(uint8_t opcode) { return (opcode & 0xCF) == 0xC1; }
static bool names_its_address(uint8_t opcode) { return opcode == 0xEA || opcode == 0xE0; }

// A byte is known to be a variable once an instruction has named its address, or has read it while
// it was clear of the stack. Clearing all of RAM does neither.
static void check_ram(Debugger *d, Access access, Place place, bool is_stacking) {
  uint8_t *use = &d->now.uses[cell_of(place)];
  if (is_stacking) {
    if (*use == USE_VARIABLE) checks_report(d, CHECK_STACK_OVERFLOW, place);
    *use = USE_WRITTEN;
  } else if (access == ACCESS_WRITE) {
    bool is_variable = names_its_address(d->opcode) && place_address(place) < d->gb->cpu.sp;
    if (is_variable || *use == USE_NONE) *use = is_variable ? USE_VARIABLE : USE_WRITTEN;
  } else if (*use == USE_NONE) {
    // Compilers pop what they never pushed, to free it or to reach past it.
    if (!is_pop(d->opcode)) checks_report(d, CHECK_UNINITIALIZED_READ, place);
  } else if (place_address(place) < d->gb->cpu.sp - 2 && !is_return(d->opcode)) {
    *use = USE_VARIABLE;
  }
}

static bool is_oam_locked(Dotclock *gb, Access access) {
  const LocksTiming *locks = &gb->timing->lock;
  if (access == ACCESS_READ) return status_is_locked(gb, &locks->oam_read);
  if (!status_is_locked(gb, &locks->oam_write)) return false;
  Ticks at = gb->now - gb->ppu.line_start;
  return at < locks->oam_gap || at >= locks->oam_gap_end;
}

static bool is_cartridge_ram_off(const Cart *cart, uint16_t address) {
  size_t half = address >> PAGE_BITS & 1;
  if (cart->ram_windows[half] || cart->ram_pages[half]) return false;
  if (!cart->mapper->read_io) return true;
  // Its camera and infrared port answer whether or not RAM is enabled.
  return !cart->ram_enabled && !cart->mapper->camera && !cart->mapper->infrared;
}

static void check_register(Debugger *d, Access access, uint16_t address, uint8_t value) {
  Dotclock *gb = d->gb;
  if (address == REG_BCPD || address == REG_OCPD) {
    if (gb->cgb_mode && status_is_locked(gb, &gb->timing->lock.palettes))
      checks_report(d, CHECK_LOCKED_PALETTE, address);
  } else if (address == REG_LCDC && access == ACCESS_WRITE && !(value & LCDC_ENABLE)) {
    uint8_t line;
    uint16_t dot;
    debugger_beam(gb, &line, &dot);
    if (line < VBLANK_LINE) checks_report(d, CHECK_LCD_OFF, address);
  }
}

static void check_device(Debugger *d, Access access, Place place, uint8_t value) {
  Dotclock *gb = d->gb;
  const LocksTiming *locks = &gb->timing->lock;
  uint16_t address = place_address(place);
  switch (region_start(address)) {
  case MAP_VRAM:
    if (status_is_locked(gb, access == ACCESS_READ ? &locks->vram_read : &locks->vram_write))
      checks_report(d, CHECK_LOCKED_VRAM, place);
    break;
  case MAP_CARTRIDGE_RAM:
    if (is_cartridge_ram_off(&gb->cart, address)) checks_report(d, CHECK_DISABLED_RAM, place);
    break;
  case MAP_OAM:
    if (is_oam_locked(gb, access)) checks_report(d, CHECK_LOCKED_OAM, place);
    break;
  case MAP_IO: check_register(d, access, address, value); break;
  default: d->checks.wrote_mapper |= access == ACCESS_WRITE && address < MAP_VRAM; break;
  }
}

void checks_access(Debugger *d, Access access, Place place, uint8_t value) {
  Dotclock *gb = d->gb;
  uint16_t address = place_address(place);
  bool may_conflict = (gb->oam_dma.copied || gb->oam_dma.start_in) && address < MAP_IO;
  if (may_conflict && oam_dma_conflicts(gb, address)) {
    checks_report(d, CHECK_DMA_CONFLICT, place);
    return;
  }
  // An interrupt fetches an opcode and drops it.
  if (d->is_dispatch && access == ACCESS_READ) return;
  bool is_stacking = access == ACCESS_WRITE && (d->is_dispatch || is_call(d->opcode) ||
                                                (is_push(d->opcode) && !d->now.sp_borrowed));
  if (address >= MAP_HRAM ? address != REG_IE : address >= MAP_WRAM && address < MAP_OAM) {
    check_ram(d, access, place, is_stacking);
  } else if (d->mode == RUNNING && d->checks.enabled) {
    if (is_stacking && region_start(address) != MAP_CARTRIDGE_RAM)
      checks_report(d, CHECK_STACK_OVERFLOW, place);
    check_device(d, access, place, value);
  }
}

// Some games switch banks on purpose, between copies of the same code.
void checks_after_instruction(Debugger *d) {
  Dotclock *gb = d->gb;
  if (gb->cpu.sleep == CPU_LOCKED) checks_report(d, CHECK_ILLEGAL_OPCODE, d->pc);
  if (!d->checks.wrote_mapper) return;
  d->checks.wrote_mapper = false;
  if (place_address(d->pc) >= MAP_VRAM || place_now(gb, place_address(d->pc)) == d->pc) return;
  Place before = make_place(place_bank(d->pc), gb->cpu.pc), after = place_now(gb, gb->cpu.pc);
  uint8_t bytes[LONGEST_INSTRUCTION];
  for (unsigned i = 0; i < sizeof bytes; i++) bytes[i] = place_read(gb, place_plus(before, i));
  Text text = {0};
  for (unsigned i = disassemble(bytes, gb->cpu.pc, NULL, &text).length; i-- > 0;) {
    if (bytes[i] == place_read(gb, place_plus(after, i))) continue;
    checks_report(d, CHECK_BANK_SWITCH, after);
    return;
  }
}

// A free-running count of frames or ticks needs no first value, since only its changes are used.
void checks_excuse_counters(Debugger *d) {
  enum { JR = 0x18, JP = 0xC3, LD_HL = 0x21, INC_AT_HL = 0x34, INSTRUCTIONS = 12 };
  static const uint16_t VECTORS[] = {0x40, 0x50};
  const uint8_t *rom = d->gb->cart.rom;
  for (size_t vector = 0; vector < sizeof VECTORS / sizeof *VECTORS; vector++) {
    uint32_t pc = VECTORS[vector];
    for (int i = 0; i < INSTRUCTIONS && pc < MAP_BANKED_ROM && !is_return(rom[pc]); i++) {
      Text text = {0};
      Instruction instruction = disassemble(rom + pc, pc, NULL, &text);
      if (rom[pc] == LD_HL && rom[pc + 3] == INC_AT_HL && instruction.target >= MAP_WRAM)
        d->now.uses[cell_of(place_now(d->gb, instruction.target))] = USE_WRITTEN;
      pc = rom[pc] == JR || rom[pc] == JP ? (uint32_t)instruction.target : pc + instruction.length;
    }
  }
}
