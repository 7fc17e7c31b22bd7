// Runs instructions one by one, and follows their calls and accesses.
#include "debug/debugger.h"

enum { OP_LD_B_B = 0x40, OP_LD_D_D = 0x52, OP_LD_SP_N16 = 0x31, OP_LD_SP_HL = 0xF9 };

static void note_event(Debugger *d, uint16_t address, uint8_t value, bool is_interrupt) {
  FrameEvents *events = &d->events[d->now.frame % 2];
  if (events->count == MOST_FRAME_EVENTS) return;
  FrameEvent *event = &events->items[events->count++];
  *event = (FrameEvent){d->pc, address, .value = value, .is_interrupt = is_interrupt};
  debugger_beam(d->gb, &event->line, &event->dot);
}

static inline void note_write(Debugger *d, Place place, uint8_t value, Place source) {
  history_touch(&d->history, ACCESS_WRITE, place);
  int cell = cell_of(place);
  if (d->is_live && cell >= 0)
    d->history.last_writes[cell] = (LastWrite){d->pc_at, d->pc, d->now.frame};
  if (d->marks[place_address(place)] & 1 << ACCESS_WRITE)
    stops_at_access(d, ACCESS_WRITE, place, value, source);
}

// A transfer counts as the doing of the instruction that starts it.
static void note_transfer(Debugger *d, uint16_t to, uint16_t from, unsigned size) {
  for (unsigned i = 0; i < size; i++) {
    uint16_t address = to == MAP_OAM ? to + i : MAP_VRAM | (to + i) % VRAM_BANK_BYTES;
    Place source = place_now(d->gb, from + i);
    uint8_t value = d->marks[address] ? place_read(d->gb, source) : 0;
    note_write(d, place_now(d->gb, address), value, source);
  }
}

static void note_device_write(Debugger *d, uint16_t address, uint8_t value) {
  enum { HDMA_BLOCK = 16, HDMA_BY_LINE = 0x80, PALETTE_BYTES = PALETTE_COLORS };
  const Dotclock *gb = d->gb;
  note_event(d, address, value, false);
  if (address == REG_DMA) note_transfer(d, MAP_OAM, value << 8, OAM_BYTES);
  if (!gb->cgb_mode) return;
  if (address == REG_HDMA5 && (value & HDMA_BY_LINE || gb->hdma.mode != HDMA_HBLANK)) {
    note_transfer(d, MAP_VRAM | gb->hdma.destination % VRAM_BANK_BYTES, gb->hdma.source,
                  (value % HDMA_BY_LINE + 1) * HDMA_BLOCK);
  } else if (address == REG_BCPD || address == REG_OCPD) {
    unsigned which = address == REG_OCPD;
    unsigned index = which * PALETTE_BYTES + gb->ppu.palette_index[which] % PALETTE_BYTES;
    note_write(d, make_place(PALETTE_BANK, index), value, NO_PLACE);
  }
}

void execution_access(Debugger *d, Access access, uint16_t address, uint8_t value) {
  Dotclock *gb = d->gb;
  Place place = place_now(gb, address);
  checks_access(d, access, place, value);
  if (access == ACCESS_WRITE) {
    note_write(d, place, value, NO_PLACE);
    bool is_ram = address >= MAP_CARTRIDGE_RAM && address < MAP_OAM;
    if (!is_ram && (address < MAP_HRAM || address == REG_IE)) note_device_write(d, address, value);
  } else if (address != gb->cpu.pc) { // which would be a fetch
    history_touch(&d->history, ACCESS_READ, place);
    if (d->marks[place_address(place)] & 1 << ACCESS_READ)
      stops_at_access(d, ACCESS_READ, place, dotclock_peek(gb, address), NO_PLACE);
  }
}

// Calls whose return address is below `sp` are over, however they were left.
static void drop_calls_below(Debugger *d, uint32_t sp) {
  Tracking *now = &d->now;
  while (now->depth && now->calls[now->depth - 1].sp < sp) now->depth--;
  now->sp_borrowed = false;
  d->profile.leaf_size = 0;
}

static void push_call(Debugger *d) {
  Tracking *now = &d->now;
  const Cpu *cpu = &d->gb->cpu;
  drop_calls_below(d, cpu->sp + 1U);
  if (now->depth == DEEPEST_CALL) return;
  now->calls[now->depth] = (Call){d->pc, place_now(d->gb, cpu->pc), cpu->sp,
                                  interrupt_depth(now) + d->is_dispatch, d->is_dispatch};
  now->depth++;
  if (d->is_live) profile_call(d);
}

static void follow_stack(Debugger *d, uint16_t sp_before) {
  enum { OP_JP_HL = 0xE9 };
  uint16_t sp = d->gb->cpu.sp;
  if (d->opcode == OP_LD_SP_N16 || d->opcode == OP_LD_SP_HL) {
    d->now.sp_borrowed = true;
    if (!d->now.depth) d->now.first_sp = sp;
  } else if (d->opcode == OP_JP_HL || (is_return(d->opcode) && sp != sp_before)) {
    drop_calls_below(d, sp);
  } else if (is_call(d->opcode) && sp != sp_before) {
    push_call(d);
  }
}

static void take_interrupt(Debugger *d) {
  d->is_dispatch = true;
  FrameEvents *events = &d->events[d->now.frame % 2];
  uint32_t index = events->count;
  note_event(d, 0, 0, true);
  cpu_dispatch_interrupt(d->gb);
  if (index < events->count) events->items[index].address = d->gb->cpu.pc;
  push_call(d);
  d->is_dispatch = false;
}

static void execute(Debugger *d) {
  Dotclock *gb = d->gb;
  Cpu *cpu = &gb->cpu;
  uint16_t sp = cpu->sp;
  const uint8_t *page = gb->bus.read_pages[cpu->pc >> PAGE_BITS];
  d->opcode = page ? page[cpu->pc % PAGE_BYTES] : dotclock_peek(gb, cpu->pc);
  if (cpu->prefetched) d->opcode = cpu->opcode;
  history_touch(&d->history, ACCESS_EXECUTE, d->pc);
  if (d->opcode == OP_LD_D_D) messages_ld_d_d(d);
  if (d->opcode == OP_LD_B_B && d->stops_at_ld_b_b && d->mode == RUNNING)
    stops_report(d, (Stop){.reason = STOP_LD_B_B, .place = NO_PLACE});
  cpu->ime |= cpu->ime_next;
  cpu->ime_next = false;
  cpu_step(gb);
  if (d->opcode >= 0xC0 || d->opcode == OP_LD_SP_N16) follow_stack(d, sp);
  if (d->checks.wrote_mapper || cpu->sleep == CPU_LOCKED) checks_after_instruction(d);
}

// The choice between an interrupt and an instruction is that of cpu_run().
void execution_run(Dotclock *gb) {
  Debugger *d = (Debugger *)gb->observer;
  const Cpu *cpu = &gb->cpu;
  do {
    d->pc = place_now(gb, cpu->pc);
    d->pc_at = gb->now;
    if (d->is_live) profile_instruction(&d->profile, d, d->pc);
    if (cpu_is_interruptible(cpu) && gb->interrupts.requested & gb->interrupts.enabled &&
        interrupts_pending(gb)) {
      take_interrupt(d);
    } else {
      bool may_stop = d->step.kind || d->marks[cpu->pc] & 1 << ACCESS_EXECUTE;
      if (gb->now >= d->seek_to || (may_stop && stops_before_instruction(d))) {
        gb->stopped_by |= DOTCLOCK_STOP_PAUSED;
        return;
      }
      execute(d);
    }
  } while (gb->now < gb->schedule.deadline && cpu->sleep == CPU_AWAKE && !is_stepping(gb));
  if (d->is_live && cpu->sleep != CPU_AWAKE) profile_sleep(d);
}
