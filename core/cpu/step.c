// The definition of the SM83: one instruction, with each bus access on its own M-cycle.
// Opcodes are decoded by their octal digits: group, y and z.
//
// The instruction set is documented (Pan Docs, "CPU Instruction Set"). The M-cycle of each access
// is measured by blargg's instr_timing and mem_timing, and by Mooneye's *_timing tests.
#include "machine.h"

#include "bus/registers.h"

enum { OPERAND_A = 7, PAIR_SP = 3 };

static void idle(Dotclock *gb) { gb->now += cycle_ticks(gb); }

static bool can_corrupt_oam(const Dotclock *gb, uint16_t address) {
  return address >> 8 == MAP_OAM >> 8 && gb->quirks->oam_bug;
}

// The 16-bit incrementer puts its operand on the address bus, even with no access. Documented (Pan
// Docs, "OAM Corruption Bug").
static void idle_with_address(Dotclock *gb, uint16_t address) {
  if (can_corrupt_oam(gb, address)) ppu_corrupt_oam(gb, address, OAM_TOUCH_INCREMENT, 0);
  idle(gb);
}

static void trace(Dotclock *gb, DotclockTraceKind kind, uint16_t address, uint8_t value) {
  if (!gb->trace.kinds) return;
  ppu_advance(gb, gb->now);
  trace_report(gb, kind, gb->now, address, value);
}

static uint8_t read_cycle(Dotclock *gb, uint16_t address) {
  notify(gb, OBSERVED_READ, address, 0);
  if (can_corrupt_oam(gb, address)) ppu_corrupt_oam(gb, address, OAM_TOUCH_READ, 0);
  uint8_t value = bus_read(gb, address);
  trace(gb, DOTCLOCK_TRACE_READ, address, value);
  idle(gb);
  return value;
}

static uint8_t read_and_advance(Dotclock *gb, uint16_t *address, int step) {
  uint8_t value = read_cycle(gb, *address);
  *address += step;
  return value;
}

static void write_cycle(Dotclock *gb, uint16_t address, uint8_t value) {
  notify(gb, OBSERVED_WRITE, address, value);
  if (can_corrupt_oam(gb, address)) ppu_corrupt_oam(gb, address, OAM_TOUCH_WRITE, value);
  bus_write(gb, address, value);
  trace(gb, DOTCLOCK_TRACE_WRITE, address, value);
  idle(gb);
}

static inline uint8_t fetch_and_advance(Dotclock *gb, int step) {
  uint16_t pc = gb->cpu.pc;
  const uint8_t *page = gb->bus.read_pages[pc >> PAGE_BITS];
  if (!page || gb->trace.kinds) return read_and_advance(gb, &gb->cpu.pc, step);
  gb->cpu.pc = pc + step;
  idle(gb);
  return page[pc % PAGE_BYTES];
}

static uint8_t fetch(Dotclock *gb) { return fetch_and_advance(gb, 1); }

static uint16_t fetch_word(Dotclock *gb) {
  uint8_t low = fetch(gb);
  return fetch(gb) << 8 | low;
}

static void push(Dotclock *gb, uint16_t value) {
  Cpu *cpu = &gb->cpu;
  idle_with_address(gb, cpu->sp--);
  write_cycle(gb, cpu->sp--, value >> 8);
  write_cycle(gb, cpu->sp, value & 0xFF);
}

static uint16_t pop(Dotclock *gb) {
  uint8_t low = read_and_advance(gb, &gb->cpu.sp, 1);
  return read_cycle(gb, gb->cpu.sp++) << 8 | low;
}

static uint16_t *pair(Cpu *cpu, unsigned index) {
  return index == 0 ? &cpu->bc : index == 1 ? &cpu->de : index == 2 ? &cpu->hl : &cpu->sp;
}

static uint8_t get_operand(Dotclock *gb, unsigned index) {
  if (index == OPERAND_A) return gb->cpu.a;
  if (index == OPERAND_AT_HL) return read_cycle(gb, gb->cpu.hl);
  return *pair(&gb->cpu, index / 2) >> (index % 2 ? 0 : 8);
}

static void set_operand(Dotclock *gb, unsigned index, uint8_t value) {
  uint16_t *both = pair(&gb->cpu, index / 2);
  if (index == OPERAND_A)
    gb->cpu.a = value;
  else if (index == OPERAND_AT_HL)
    write_cycle(gb, gb->cpu.hl, value);
  else
    *both = index % 2 ? (*both & 0xFF00) | value : value << 8 | (*both & 0xFF);
}

static void set_flags(Cpu *cpu, bool zero, bool subtract, bool half_carry, bool carry) {
  cpu->f = zero * FLAG_Z | subtract * FLAG_N | half_carry * FLAG_H | carry * FLAG_C;
}

// Conditions are numbered NZ Z NC C.
static bool condition(const Cpu *cpu, unsigned index) {
  return (bool)(cpu->f & (index & 2 ? FLAG_C : FLAG_Z)) == (index & 1);
}

static void arithmetic(Cpu *cpu, unsigned operation, uint8_t operand) {
  enum { ADD, ADC, SUB, SBC, AND, XOR, OR, CP };
  if (operation >= AND && operation != CP) {
    cpu->a = operation == AND  ? cpu->a & operand
             : operation == OR ? cpu->a | operand
                               : cpu->a ^ operand;
    set_flags(cpu, !cpu->a, false, operation == AND, false);
    return;
  }
  unsigned carry = (operation == ADC || operation == SBC) && (cpu->f & FLAG_C);
  bool subtract = operation >= SUB;
  unsigned result = subtract ? cpu->a - operand - carry : cpu->a + operand + carry;
  set_flags(cpu, !(result & 0xFF), subtract, (cpu->a ^ operand ^ result) & 0x10, result & 0x100);
  if (operation != CP) cpu->a = result;
}

static uint8_t shift(Cpu *cpu, unsigned operation, uint8_t value) {
  enum { RLC, RRC, RL, RR, SLA, SRA, SWAP, SRL };
  bool carry_in = cpu->f & FLAG_C;
  uint8_t result;
  switch (operation) {
  case RLC: result = value << 1 | value >> 7; break;
  case RRC: result = value >> 1 | value << 7; break;
  case RL: result = value << 1 | carry_in; break;
  case RR: result = value >> 1 | carry_in << 7; break;
  case SLA: result = value << 1; break;
  case SRA: result = value >> 1 | (value & 0x80); break;
  case SWAP: result = value << 4 | value >> 4; break;
  default: result = value >> 1; break;
  }
  set_flags(cpu, !result, false, false, operation != SWAP && (value & (operation & 1 ? 1 : 0x80)));
  return result;
}

static void decimal_adjust(Cpu *cpu) {
  bool subtract = cpu->f & FLAG_N;
  bool carry = (cpu->f & FLAG_C) || (!subtract && cpu->a > 0x99);
  bool half_carry = (cpu->f & FLAG_H) || (!subtract && (cpu->a & 0x0F) > 9);
  int correction = carry * 0x60 + half_carry * 0x06;
  cpu->a += subtract ? -correction : correction;
  set_flags(cpu, !cpu->a, subtract, false, carry);
}

static void accumulator_operation(Cpu *cpu, unsigned y) {
  enum { DAA = 4, CPL, SCF, CCF };
  switch (y) {
  case DAA: decimal_adjust(cpu); break;
  case CPL:
    cpu->a = ~cpu->a;
    cpu->f |= FLAG_N | FLAG_H;
    break;
  case SCF: cpu->f = (cpu->f & FLAG_Z) | FLAG_C; break;
  case CCF: cpu->f = (cpu->f & (FLAG_Z | FLAG_C)) ^ FLAG_C; break;
  default: cpu->a = shift(cpu, y, cpu->a); cpu->f &= FLAG_C;
  }
}

static void prefixed(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  uint8_t opcode = fetch(gb);
  unsigned y = opcode >> 3 & 7, z = opcode & 7;
  uint8_t value = get_operand(gb, z);
  switch (opcode >> 6) {
  case 0: set_operand(gb, z, shift(cpu, y, value)); break;
  case 1: set_flags(cpu, !(value >> y & 1), false, true, cpu->f & FLAG_C); break;
  case 2: set_operand(gb, z, value & ~(1 << y)); break;
  default: set_operand(gb, z, value | 1 << y); break;
  }
}

static void jump_relative(Dotclock *gb, bool taken) {
  int8_t offset = (int8_t)fetch(gb);
  if (!taken) return;
  idle_with_address(gb, gb->cpu.pc);
  gb->cpu.pc += offset;
}

static void jump(Dotclock *gb, uint16_t target, bool taken) {
  if (!taken) return;
  idle(gb);
  gb->cpu.pc = target;
}

static void call(Dotclock *gb, uint16_t target, bool taken) {
  if (!taken) return;
  push(gb, gb->cpu.pc);
  gb->cpu.pc = target;
}

static uint16_t offset_sp(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  uint16_t offset = (uint16_t)(int8_t)fetch(gb);
  uint16_t result = cpu->sp + offset;
  unsigned carries = cpu->sp ^ offset ^ result;
  set_flags(cpu, false, false, carries & 0x10, carries & 0x100);
  idle(gb);
  return result;
}

static void add_hl(Dotclock *gb, uint16_t operand) {
  Cpu *cpu = &gb->cpu;
  unsigned sum = cpu->hl + operand;
  set_flags(cpu, cpu->f & FLAG_Z, false, (cpu->hl ^ operand ^ sum) & 0x1000, sum & 0x10000);
  cpu->hl = sum;
  idle(gb);
}

static void store_sp(Dotclock *gb) {
  uint16_t address = fetch_word(gb);
  write_cycle(gb, address, gb->cpu.sp & 0xFF);
  write_cycle(gb, address + 1, gb->cpu.sp >> 8);
}

// LD between A and (BC), (DE), (HL+) or (HL-).
static void load_indirect(Dotclock *gb, unsigned y) {
  Cpu *cpu = &gb->cpu;
  uint16_t *address = y < 4 ? pair(cpu, y / 2) : &cpu->hl;
  int step = y < 4 ? 0 : y < 6 ? 1 : -1;
  if (y & 1) {
    cpu->a = read_and_advance(gb, address, step);
    return;
  }
  write_cycle(gb, *address, cpu->a);
  *address += step;
}

static void increment(Dotclock *gb, unsigned operand, int step) {
  uint8_t value = get_operand(gb, operand);
  uint8_t result = value + step;
  set_flags(&gb->cpu, !result, step < 0, (value ^ result) & 0x10, gb->cpu.f & FLAG_C);
  set_operand(gb, operand, result);
}

static void group_0(Dotclock *gb, unsigned y, unsigned z) {
  Cpu *cpu = &gb->cpu;
  switch (z) {
  case 0:
    if (y == 1)
      store_sp(gb);
    else if (y == 2)
      stop_execute(gb);
    else if (y != 0)
      jump_relative(gb, y == 3 || condition(cpu, y));
    break;
  case 1:
    if (y & 1)
      add_hl(gb, *pair(cpu, y / 2));
    else
      *pair(cpu, y / 2) = fetch_word(gb);
    break;
  case 2: load_indirect(gb, y); break;
  case 3:
    idle_with_address(gb, *pair(cpu, y / 2));
    *pair(cpu, y / 2) += y & 1 ? -1 : 1;
    break;
  case 4: increment(gb, y, 1); break;
  case 5: increment(gb, y, -1); break;
  case 6: set_operand(gb, y, fetch(gb)); break;
  default: accumulator_operation(cpu, y); break;
  }
}

// HALT has already fetched the next opcode when it finds an interrupt pending. It then does not
// sleep, and PC stays behind. Documented (Pan Docs, "halt bug"), and measured by blargg's halt_bug.
static void halt(Dotclock *gb) {
  machine_raise_requests(gb);
  wake_run_loop(gb);
  if (interrupts_pending(gb)) {
    gb->cpu.halt_bug = true;
    return;
  }
  gb->cpu.halt_bug = hdma_pause(gb);
  gb->cpu.sleep = CPU_HALTED;
  gb->cpu.wake_at = NEVER;
  idle(gb);
  oam_dma_pause(gb);
  // Once asleep it cannot wake at once (measured: Gambatte's late_m0int_halt_m0stat_scx3_2b).
  idle(gb);
}

static void push_or_pop(Dotclock *gb, unsigned index, bool is_push) {
  Cpu *cpu = &gb->cpu;
  if (is_push) {
    push(gb, index == PAIR_SP ? cpu->a << 8 | cpu->f : *pair(cpu, index));
  } else if (index == PAIR_SP) {
    uint16_t af = pop(gb);
    cpu->a = af >> 8;
    cpu->f = af & 0xF0;
  } else {
    *pair(cpu, index) = pop(gb);
  }
}

// The opcodes from C0 up that belong to no family. Returns false for the others.
static bool single_opcode(Dotclock *gb, uint8_t opcode) {
  Cpu *cpu = &gb->cpu;
  switch (opcode) {
  case 0xC3: jump(gb, fetch_word(gb), true); break;
  case 0xC9: jump(gb, pop(gb), true); break;
  case 0xCB: prefixed(gb); break;
  case 0xCD: call(gb, fetch_word(gb), true); break;
  case 0xD9:
    jump(gb, pop(gb), true);
    cpu->ime = true;
    wake_run_loop(gb);
    break;
  case 0xE0: write_cycle(gb, MAP_IO | fetch(gb), cpu->a); break;
  case 0xE2: write_cycle(gb, MAP_IO | (cpu->bc & 0xFF), cpu->a); break;
  case 0xE8:
    cpu->sp = offset_sp(gb);
    idle(gb);
    break;
  case 0xE9: cpu->pc = cpu->hl; break;
  case 0xEA: write_cycle(gb, fetch_word(gb), cpu->a); break;
  case 0xF0: cpu->a = read_cycle(gb, MAP_IO | fetch(gb)); break;
  case 0xF2: cpu->a = read_cycle(gb, MAP_IO | (cpu->bc & 0xFF)); break;
  case 0xF3: cpu->ime = false; break;
  case 0xF8: cpu->hl = offset_sp(gb); break;
  case 0xF9:
    cpu->sp = cpu->hl;
    idle_with_address(gb, cpu->hl);
    break;
  case 0xFA: cpu->a = read_cycle(gb, fetch_word(gb)); break;
  case 0xFB:
    cpu->ime_next = !cpu->ime;
    wake_run_loop(gb);
    break;
  default: return false;
  }
  return true;
}

static void group_3(Dotclock *gb, unsigned y, unsigned z) {
  Cpu *cpu = &gb->cpu;
  if (z == 6) {
    arithmetic(cpu, y, fetch(gb));
  } else if (z == 7) {
    call(gb, y * 8, true);
  } else if ((z == 1 || z == 5) && y % 2 == 0) {
    push_or_pop(gb, y / 2, z == 5);
  } else if (z == 0) {
    idle(gb);
    if (condition(cpu, y)) jump(gb, pop(gb), true);
  } else if (z == 2) {
    jump(gb, fetch_word(gb), condition(cpu, y));
  } else if (z == 4 && y < 4) {
    call(gb, fetch_word(gb), condition(cpu, y));
  } else {
    cpu->sleep = CPU_LOCKED;
    wake_run_loop(gb);
  }
}

void cpu_step(Dotclock *gb) {
  enum { LD_B_B = 0x40, HALT = 0x76 };
  Cpu *cpu = &gb->cpu;
  if (gb->trace.kinds) trace(gb, DOTCLOCK_TRACE_INSTRUCTION, cpu->pc, dotclock_peek(gb, cpu->pc));
  uint8_t opcode = fetch_and_advance(gb, !cpu->halt_bug);
  if (cpu->prefetched) opcode = cpu->opcode;
  cpu->halt_bug = cpu->prefetched = false;
  unsigned y = opcode >> 3 & 7, z = opcode & 7;
  switch (opcode >> 6) {
  case 0: group_0(gb, y, z); break;
  case 1:
    if (opcode == HALT)
      halt(gb);
    else if (opcode == LD_B_B)
      machine_stop(gb, DOTCLOCK_STOP_BREAKPOINT);
    else
      set_operand(gb, y, get_operand(gb, z));
    break;
  case 2: arithmetic(cpu, y, get_operand(gb, z)); break;
  default:
    if (!single_opcode(gb, opcode)) group_3(gb, y, z);
  }
}

// The opcode at PC is fetched and dropped. The vector is chosen only after the first push, which
// may have overwritten IE. Measured by Mooneye's ie_push.
void cpu_dispatch_interrupt(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  read_and_advance(gb, &cpu->pc, !cpu->halt_bug);
  idle_with_address(gb, cpu->pc--);
  cpu->halt_bug = cpu->prefetched = cpu->ime = false;
  idle_with_address(gb, cpu->sp--);
  write_cycle(gb, cpu->sp--, cpu->pc >> 8);
  uint16_t vector = interrupts_acknowledge(gb);
  trace(gb, DOTCLOCK_TRACE_DISPATCH, vector, 0);
  write_cycle(gb, cpu->sp, cpu->pc & 0xFF);
  interrupts_end_acknowledge(gb, vector);
  cpu->pc = vector;
}
