// The OAM corruption bug of the monochrome models: the CPU puts an address in FE00-FEFF on the bus
// during mode 2, and damages the part of OAM that the scan is reading.
//
// OAM is 20 rows of four 16-bit words, and the scan reads one row in each M-cycle. In every case
// below, one row is copied over another, except for one word, which becomes a bitwise mix of
// several. The patterns in mid-scan are documented. Those for the first and last M-cycle, and for
// rows 8 and 16, are measured by docboy's oam_bug_* tests; they vary a little between consoles.
// Lior Halphon (SameBoy) worked out the documented patterns, and first found the special rows.
#include "ppu/internal.h"

#include "bus/registers.h"

#include <string.h>

enum { ROW_BYTES = 8, ROWS = OAM_BYTES / ROW_BYTES, WORD_BYTES = 2 };

// The columns of the two words that the scan reads from a row.
enum { FIRST_WORD = 0, THIRD_WORD = 4, LAST_WORD = 6 };

static uint8_t *row_at(Ppu *ppu, unsigned number) { return &ppu->oam[(size_t)number * ROW_BYTES]; }

static uint8_t majority(uint8_t a, uint8_t b, uint8_t c) { return (a & b) | (c & (a | b)); }

// Each bit of `word` takes the value that it has in at least two of the three words.
static void mix_by_majority(uint8_t *word, const uint8_t *second, const uint8_t *third) {
  for (int i = 0; i < WORD_BYTES; i++) word[i] = majority(word[i], second[i], third[i]);
}

// Copies the row `source` over `row`. The word at `column` becomes the majority of what it was,
// what is copied, and the source's word at `third_column`.
static void copy_and_mix(uint8_t *row, const uint8_t *source, unsigned column,
                         unsigned third_column) {
  uint8_t result[ROW_BYTES];
  memcpy(result, source, ROW_BYTES);
  mix_by_majority(&result[column], &row[column], &source[third_column]);
  memcpy(row, result, ROW_BYTES);
}

// The rows that a read damages as the scan steps to row `number`, as one bit each. Inferred: the
// row counter clears its low bits one at a time, so from 7 to 8 it also selects rows 6, 4 and 0.
// Fitted: row 8 is spared on the way to 16 (docboy's oam_bug_ld_a_hl_round*).
static uint32_t rows_selected(unsigned number) {
  uint32_t rows = 1U << number;
  for (unsigned row = number - 1; row & ~number; rows |= 1U << row) row &= row - 1;
  return number == 16 ? rows & ~(1U << 8) : rows;
}

// A read in mid-scan. The first word of the previous row is mixed with that row's third word and
// with the first word of each selected row. The previous row is then copied over the selected ones.
static void corrupt_by_read(Ppu *ppu, unsigned number) {
  uint8_t *old = row_at(ppu, number - 1);
  uint32_t rows = rows_selected(number);
  for (int i = 0; i < WORD_BYTES; i++) {
    uint8_t all = old[THIRD_WORD + i], any = all;
    for (uint32_t rest = rows; rest; rest &= rest - 1) {
      all &= row_at(ppu, __builtin_ctz(rest))[i];
      any |= row_at(ppu, __builtin_ctz(rest))[i];
    }
    // A bit is set if all the other words have it set, and cleared if they all have it clear. On an
    // odd row it is never cleared, which leaves Pan Docs' b | (a & c).
    old[i] = (old[i] | all) & (number % 2 ? 0xFF : any);
  }
  for (; rows; rows &= rows - 1) memcpy(row_at(ppu, __builtin_ctz(rows)), old, ROW_BYTES);
}

// In the scan's first M-cycle, the row that the CPU addresses is copied over row 0.
static void corrupt_at_scan_start(Ppu *ppu, unsigned offset, OamTouch touch, uint8_t value) {
  uint8_t *addressed = row_at(ppu, offset / ROW_BYTES);
  if (touch == OAM_TOUCH_WRITE) ppu->oam[offset] = value;
  copy_and_mix(ppu->oam, addressed, FIRST_WORD, offset & LAST_WORD);
}

// In the M-cycle after the scan, the last row is copied over the row that the CPU addresses.
// Fitted: if the address is in a row's last word, a read keeps that word's set bits, and a write
// mixes the third word too (docboy's oam_bug_ld_a_hl_round* and oam_bug_ld_hl_a_round*).
static void corrupt_at_scan_end(Ppu *ppu, unsigned offset, OamTouch touch) {
  uint8_t *addressed = row_at(ppu, offset / ROW_BYTES), *last = row_at(ppu, ROWS - 1);
  uint8_t third[WORD_BYTES];
  memcpy(third, &addressed[THIRD_WORD], WORD_BYTES);
  unsigned column = offset & LAST_WORD;
  copy_and_mix(addressed, last, column, THIRD_WORD);
  if (column == LAST_WORD && touch == OAM_TOUCH_READ) {
    for (int i = LAST_WORD; i < ROW_BYTES; i++) addressed[i] |= last[i];
  } else if (column == LAST_WORD) {
    mix_by_majority(&addressed[THIRD_WORD], third, &addressed[LAST_WORD]);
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
  notify(gb, OBSERVED_OAM_BUG, address, 0);
  if (number > 0 && number < ROWS) {
    if (touch == OAM_TOUCH_READ)
      corrupt_by_read(ppu, number);
    else
      copy_and_mix(row_at(ppu, number), row_at(ppu, number - 1), FIRST_WORD, THIRD_WORD);
  } else if (touch != OAM_TOUCH_INCREMENT && address < MAP_UNUSABLE) {
    if (number == 0)
      corrupt_at_scan_start(ppu, address - MAP_OAM, touch, value);
    else
      corrupt_at_scan_end(ppu, address - MAP_OAM, touch);
  }
}
