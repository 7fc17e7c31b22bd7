// The corruption of a monochrome machine's OAM, when the CPU addresses it during the scan.
//
// OAM is 20 rows of four words, and the scan opens one row an M-cycle. The CPU's access disturbs
// the step between two rows: the new row is opened while the bit lines still hold the old one, and
// is overwritten by it. In one column the rows fight it out, bit by bit. The outcomes are those of
// Pan Docs and of docboy's oam_bug tests; they vary a little from one console to the next.
#include "ppu/internal.h"

#include "bus/registers.h"

#include <string.h>

enum { ROW_BYTES = 8, ROWS = OAM_BYTES / ROW_BYTES, WORD_BYTES = 2 };

// The columns of the two words that the scan reads from a row.
enum { FIRST_WORD = 0, THIRD_WORD = 4, LAST_WORD = 6 };

static uint8_t *row_at(Ppu *ppu, unsigned number) { return &ppu->oam[(size_t)number * ROW_BYTES]; }

static uint8_t majority(uint8_t a, uint8_t b, uint8_t c) { return (a & b) | (c & (a | b)); }

// `word` becomes the majority of itself and two others.
static void vote(uint8_t *word, const uint8_t *second, const uint8_t *third) {
  for (int i = 0; i < WORD_BYTES; i++) word[i] = majority(word[i], second[i], third[i]);
}

// Opens `row` under bit lines that hold `held`, with the word at `driver` pulling on `column`.
static void overwrite(uint8_t *row, const uint8_t *held, unsigned column, unsigned driver) {
  uint8_t lines[ROW_BYTES];
  memcpy(lines, held, ROW_BYTES);
  vote(&lines[column], &row[column], &held[driver]);
  memcpy(row, lines, ROW_BYTES);
}

// The row counter ripples, so on its way to an even row it opens others: from 7 to 8, rows 6, 4
// and 0. Row 8 is passed too quickly on the way to 16. Returns a bit for each row that is opened.
static uint32_t rows_passed(unsigned number) {
  uint32_t rows = 1U << number;
  for (unsigned row = number - 1; row & ~number; rows |= 1U << row) row &= row - 1;
  return number == 16 ? rows & ~(1U << 8) : rows;
}

// A read keeps the old row open, which thus shares the outcome.
static void read_between_rows(Ppu *ppu, unsigned number) {
  uint8_t *old = row_at(ppu, number - 1);
  uint32_t rows = rows_passed(number);
  for (int i = 0; i < WORD_BYTES; i++) {
    uint8_t all = old[THIRD_WORD + i], any = all;
    for (uint32_t rest = rows; rest; rest &= rest - 1) {
      all &= row_at(ppu, __builtin_ctz(rest))[i];
      any |= row_at(ppu, __builtin_ctz(rest))[i];
    }
    // A bit gives way only to all the others together, and a one not even to two of them.
    old[i] = (old[i] | all) & (number % 2 ? 0xFF : any);
  }
  for (; rows; rows &= rows - 1) memcpy(row_at(ppu, __builtin_ctz(rows)), old, ROW_BYTES);
}

// As the scan begins, it takes over from the row that the CPU addresses.
static void enter_scan(Ppu *ppu, unsigned offset, OamTouch touch, uint8_t value) {
  uint8_t *addressed = row_at(ppu, offset / ROW_BYTES);
  if (touch == OAM_TOUCH_WRITE) ppu->oam[offset] = value;
  overwrite(ppu->oam, addressed, FIRST_WORD, offset & LAST_WORD);
}

// As the scan ends, the row that the CPU addresses takes over from the last. In the last column
// a read loses none of its ones, and a write spills into the column before.
static void leave_scan(Ppu *ppu, unsigned offset, OamTouch touch) {
  uint8_t *addressed = row_at(ppu, offset / ROW_BYTES), *last = row_at(ppu, ROWS - 1);
  uint8_t third[WORD_BYTES];
  memcpy(third, &addressed[THIRD_WORD], WORD_BYTES);
  unsigned column = offset & LAST_WORD;
  overwrite(addressed, last, column, THIRD_WORD);
  if (column == LAST_WORD && touch == OAM_TOUCH_READ) {
    for (int i = LAST_WORD; i < ROW_BYTES; i++) addressed[i] |= last[i];
  } else if (column == LAST_WORD) {
    vote(&addressed[THIRD_WORD], third, &addressed[LAST_WORD]);
  }
  if (touch == OAM_TOUCH_READ) memmove(last, addressed, ROW_BYTES);
}

void ppu_corrupt_oam(Dotclock *gb, uint16_t address, OamTouch touch, uint8_t value) {
  Ppu *ppu = &gb->ppu;
  ppu_draw_until(gb, gb->now);
  if (!ppu->running || ppu->first_line || ppu->line >= VBLANK_LINE) return;
  Ticks number = (gb->now - ppu->line_start) / TICKS_PER_CYCLE - 1;
  if (number < 0 || number > ROWS || oam_dma_holds_oam(gb)) return;
  oam_scan_miss_cycle(gb);
  if (number > 0 && number < ROWS) {
    if (touch == OAM_TOUCH_READ)
      read_between_rows(ppu, number);
    else
      overwrite(row_at(ppu, number), row_at(ppu, number - 1), FIRST_WORD, THIRD_WORD);
  } else if (touch != OAM_TOUCH_INCREMENT && address < MAP_UNUSABLE) {
    if (number == 0)
      enter_scan(ppu, address - MAP_OAM, touch, value);
    else
      leave_scan(ppu, address - MAP_OAM, touch);
  }
}
