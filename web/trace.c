// The exports behind js/cli/trace-log.js: a machine's events, gathered for one frame at a time.
#include <stdlib.h>

#include "dotclock.h"
#include "export.h"

// A frame in double speed has 35,112 M-cycles, each with at most an instruction and an access.
enum { LOG_CAPACITY = 1 << 17 };

typedef struct {
  DotclockRegisters registers;
  uint16_t address, dot;
  uint8_t kind, value, line;
  uint8_t operands[2]; // the bytes after an instruction's opcode
} Record;

typedef struct {
  Dotclock *gb;
  size_t count;
  Record records[LOG_CAPACITY];
} Log;

static void note(void *context, const DotclockTraceEvent *event) {
  Log *log = context;
  if (log->count == LOG_CAPACITY) return;
  Record *record = &log->records[log->count++];
  *record = (Record){event->registers, event->address, event->dot, event->kind,
                     event->value,     event->line,    {0}};
  if (event->kind != DOTCLOCK_TRACE_INSTRUCTION) return;
  for (int i = 0; i < 2; i++) record->operands[i] = dotclock_peek(log->gb, event->address + 1 + i);
}

// The log lasts as long as the module: the command line traces one machine and exits.
EXPORT(trace_start) Log *web_trace_start(Dotclock *gb, unsigned kinds) {
  Log *log = malloc(sizeof *log);
  if (!log) return NULL;
  log->gb = gb;
  log->count = 0;
  dotclock_trace(gb, kinds, note, log);
  return log;
}

EXPORT(trace_record) const int32_t *web_trace_record(const Log *log, size_t index) {
  const Record *event = &log->records[index];
  const DotclockRegisters *r = &event->registers;
  return NUMBERS(event->kind, event->address, event->value, event->line, event->dot,
                 event->operands[0] | event->operands[1] << 8, r->a, r->f, r->b, r->c, r->d, r->e,
                 r->h, r->l, r->sp);
}

// How many records there are. They hold until the next run.
EXPORT(trace_take) size_t web_trace_take(Log *log) {
  size_t count = log->count;
  log->count = 0;
  return count;
}
