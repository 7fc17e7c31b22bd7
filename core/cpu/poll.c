// Runs the loop that games most often wait in, whole laps at a time:
//
//   ldh a, (n)
//   and n / cp n / bit b, a      one or two of these
//   jr cc, back to the ldh
//
// A lap depends only on the value that it reads, so one is enough to know all until that changes.
#include "machine.h"

#include "system/registers.h"

enum { LDH_TO_A = 0xF0, AND = 0xE6, CP = 0xFE, PREFIX = 0xCB, LONGEST_BYTES = 8 };

static bool is_test(const uint8_t *code) {
  return code[0] == AND || code[0] == CP || (code[0] == PREFIX && (code[1] & 0xC7) == 0x47);
}

// The bytes from the LDH to the JR, which are also its M-cycles less one; 0 for other code.
static int length_before_jump(const uint8_t *code) {
  if (code[0] != LDH_TO_A || !is_test(code + 2)) return 0;
  int length = is_test(code + 4) ? 6 : 4;
  return (code[length] & 0xE7) == 0x20 && code[length + 1] == 0xFE - length ? length : 0;
}

static void run_test(Cpu *cpu, const uint8_t *code) {
  unsigned a = cpu->a, operand = code[1];
  if (code[0] == AND) {
    cpu->a &= operand;
    cpu->f = !cpu->a * FLAG_Z | FLAG_H;
  } else if (code[0] == CP) {
    cpu->f = (a == operand) * FLAG_Z | FLAG_N | (a % 16 < operand % 16) * FLAG_H |
             (a < operand) * FLAG_C;
  } else {
    cpu->f = !(a >> (operand >> 3 & 7) & 1) * FLAG_Z | FLAG_H | (cpu->f & FLAG_C);
  }
}

bool cpu_run_polling_loop(Dotclock *gb) {
  Cpu *cpu = &gb->cpu;
  const uint8_t *page = gb->bus.read_pages[cpu->pc >> PAGE_BITS];
  if (!page || cpu->pc % PAGE_BYTES > PAGE_BYTES - LONGEST_BYTES) return false;
  const uint8_t *code = &page[cpu->pc % PAGE_BYTES];
  int length = length_before_jump(code), cycle = cycle_ticks(gb);
  if (!length) return false;
  int lap = (length + 4) * cycle;
  do {
    Ticks began = gb->now;
    gb->bus.steady_until = NEVER;
    gb->now += (Ticks)2 * cycle;
    cpu->a = bus_read(gb, MAP_IO | code[1]);
    if (began + (Ticks)(length + 1) * cycle >= gb->schedule.deadline) {
      cpu->pc += 2;
      gb->now += cycle;
      break;
    }
    for (int at = 2; at < length; at += 2) run_test(cpu, code + at);
    gb->now = began + lap;
    if (!cpu_condition(cpu, code[length] >> 3 & 3)) {
      cpu->pc += length + 2;
      gb->now -= cycle;
      break;
    }
    int room =
        (int)(later(earlier(gb->bus.steady_until, gb->schedule.deadline), gb->now) - gb->now);
    gb->now += room - room % lap;
  } while (gb->now < gb->schedule.deadline);
  return true;
}
