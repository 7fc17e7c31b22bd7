#include "link/paper.h"

#include <string.h>

enum {
  WHITE = 255,
  FEED_ROWS = 16, // 2.64 mm
  DEFAULT_PALETTE = 0xE4,
  DEFAULT_EXPOSURE = 0x40,
  // A banner without margins is cut here, so that it can be taken before the paper runs out.
  LONGEST_UNCUT_ROWS = PAPER_ROWS / 2,
};

static size_t rows_above(const Sheet *sheet) { return (size_t)(sheet->margins >> 4) * FEED_ROWS; }
static size_t rows_below(const Sheet *sheet) { return (size_t)(sheet->margins & 15) * FEED_ROWS; }
static size_t image_rows(const Sheet *sheet) { return sheet->size / TILE_ROW_BYTES * 8; }

size_t sheet_rows(const Sheet *sheet) {
  return rows_above(sheet) + image_rows(sheet) + rows_below(sheet);
}

// Exposure runs from 25% lighter at 00 to 25% darker at 7F. Games send a palette of 00, or an
// exposure of 80 and more, to mean the default (Pan Docs).
static uint8_t grey_of(const Sheet *sheet, unsigned colour) {
  unsigned palette = sheet->palette ? sheet->palette : DEFAULT_PALETTE;
  unsigned exposure = sheet->exposure < 0x80 ? sheet->exposure : DEFAULT_EXPOSURE;
  unsigned shade = palette >> 2 * colour & 3;
  unsigned darkness = shade * (WHITE / 3) * (256 - DEFAULT_EXPOSURE + exposure) / 256;
  return darkness < WHITE ? (uint8_t)(WHITE - darkness) : 0;
}

static void burn_row(const Sheet *sheet, size_t y, uint8_t *greys) {
  for (size_t x = 0; x < DOTCLOCK_PRINT_WIDTH; x++) {
    const uint8_t *planes = &sheet->tiles[y / 8 * TILE_ROW_BYTES + x / 8 * 16 + y % 8 * 2];
    size_t bit = 7 - x % 8;
    greys[x] = grey_of(sheet, (planes[0] >> bit & 1U) | (planes[1] >> bit & 1U) << 1);
  }
}

static void drop_taken_rows(Paper *paper) {
  size_t taken = paper->taken_rows;
  if (!taken) return;
  paper->taken_rows = 0;
  paper->rows -= taken;
  memmove(paper->greys, paper->greys + taken, paper->rows * sizeof *paper->greys);
  memmove(paper->cut_below, paper->cut_below + taken, paper->rows * sizeof *paper->cut_below);
}

static size_t uncut_rows(const Paper *paper) {
  size_t rows = 0;
  while (rows < paper->rows && !paper->cut_below[paper->rows - 1 - rows]) rows++;
  return rows;
}

bool paper_print(Paper *paper, const Sheet *sheet) {
  drop_taken_rows(paper);
  // Feeding alone ends a print, but makes no blank one.
  if (!image_rows(sheet) && !uncut_rows(paper)) return true;
  size_t rows = sheet_rows(sheet);
  if (rows > PAPER_ROWS - paper->rows) return false;
  memset(paper->greys + paper->rows, WHITE, rows * sizeof *paper->greys);
  memset(paper->cut_below + paper->rows, false, rows * sizeof *paper->cut_below);
  for (size_t y = 0; y < image_rows(sheet); y++) {
    burn_row(sheet, y, paper->greys[paper->rows + rows_above(sheet) + y]);
  }
  paper->rows += rows;
  if (rows_below(sheet) || uncut_rows(paper) >= LONGEST_UNCUT_ROWS) paper_cut(paper);
  return true;
}

void paper_cut(Paper *paper) {
  if (paper->rows) paper->cut_below[paper->rows - 1] = true;
}

size_t paper_take(Paper *paper, const uint8_t **greys) {
  drop_taken_rows(paper);
  *greys = (const uint8_t *)paper->greys;
  for (size_t y = 0; y < paper->rows; y++) {
    if (!paper->cut_below[y]) continue;
    paper->taken_rows = y + 1;
    break;
  }
  return paper->taken_rows;
}
