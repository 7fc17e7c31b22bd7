// Mode 3, dot by dot: the definition of what the PPU draws and how long it takes.
//
// A fetcher reads a tile's number and its two planes in six dots, and waits. An eight-pixel
// shifter takes that tile whenever it runs dry, which restarts the fetcher. The shifter stands
// still while an object is fetched, and while the window's first tile is.
//
// A Color's shifter can also be made to load before the fetcher is done, by clearing LCDC.5 as the
// window starts. It then takes the fetcher's latches as they stand. The evidence is DocBoy's
// m3_lcdc_win_en_change_multiple_wx_* and change_wx_glitch*.
#include "ppu/mixer.h"

// Inside a Color's window, a match of WX holds back the signals that latch the number and the low
// plane, as it does the one that reloads the shifter. The latch keeps what the last tile left.
static void step_fetcher_under_match(const Dotclock *gb, Pipeline *p, uint8_t x) {
  if (p->fetch_step != READ_NUMBER && p->fetch_step != READ_LOW) {
    step_fetcher(gb, p, x);
    return;
  }
  // Empirical: the window's first tile loses its high plane along with the low one.
  p->read_lost = p->fetch_step == READ_LOW && !p->flowing;
  p->fetch_step++;
}

static void step_object(Dotclock *gb, Pipeline *p, bool for_real) {
  switch (p->object_step++) {
  case READ_NUMBER:
    if (for_real) read_object_entry(gb, p);
    break;
  case READ_LOW: p->object.low = fetched_object_row(gb, p)[0]; break;
  case READ_HIGH: finish_object(gb, p); break;
  default: break;
  }
}

static bool object_is_due(const Dotclock *gb, Pipeline *p) {
  const OamScan *scan = &gb->ppu.scan;
  while (p->next_object < scan->count && scan->objects[p->next_object].x < p->x) {
    p->next_object++;
    p->object_step = 0;
  }
  return p->next_object < scan->count && scan->objects[p->next_object].x == p->x &&
         fetches_objects(gb);
}

static bool wx_matches(const Dotclock *gb, const Pipeline *p) {
  return p->x == gb->ppu.wx &&
         gb->ppu.wy_matched_at <= pipeline_start(gb) + (Ticks)p->dots * TICKS_PER_DOT;
}

static void shift_pixel(Dotclock *gb, Pipeline *p, uint32_t *line) {
  if (p->x < LAST_X) p->wx_matched = wx_matches(gb, p);
  if (p->fine == gb->ppu.scx % 8) p->scrolled = true;
  if (p->scrolled) {
    ObjectPixel *object = &p->object_pixels[p->x % 8];
    if (line && p->x >= HIDDEN_PIXELS) {
      // A monochrome LCD takes its first pixel on a clock of its own, a dot late.
      bool late = p->x == HIDDEN_PIXELS && !gb->quirks->color;
      line[p->x - HIDDEN_PIXELS] =
          mix(gb, late ? gb->ppu.lcdc : gb->ppu.mixer_lcdc, p->shifter, *object);
    }
    *object = (ObjectPixel){0};
    p->x++;
  }
  p->shifter.low <<= 1;
  p->shifter.high <<= 1;
  // A match of WX holds back the signal that reloads the shifter, which then gives one blank pixel.
  if (p->fine < 7)
    p->fine++;
  else
    p->load_due = !p->wx_matched || (gb->quirks->color && !p->in_window);
}

static void leave_window(Pipeline *p) {
  p->in_window = false;
  p->window_row++;
}

static void enter_window(const Dotclock *gb, Pipeline *p) {
  p->in_window = true;
  p->window_column = 0;
  // A monochrome PPU is past stopping at its last pixel.
  if (p->x == LAST_X && !gb->quirks->color) return;
  p->flowing = p->load_due = p->read_lost = false;
  p->fetch_step = 0;
}

// A Color's window that starts and ends in one dot. The fetcher restarts and the shifter loads, but
// the count of pixels is not reset, so the next load comes early. A read under way is dropped.
static void graze_window(Pipeline *p) {
  if (p->fetch_step % 2) latch_byte(p, last_byte(p));
  p->shifter = as_shown(p->fetched);
  p->load_due = p->read_lost = false;
  p->fetch_step = 0;
  p->window_row++;
}

// LCDC.5 ends the window at once, but reaches the start of the window a dot later. By then a
// monochrome PPU still holds the match of the dot before.
static void follow_window(const Dotclock *gb, Pipeline *p) {
  bool color = gb->quirks->color, enabled = gb->ppu.lcdc & LCDC_WINDOW_ENABLE;
  bool matched = p->wx_matched || (p->wx_just_matched && !color);
  if (matched && !p->in_window && (p->dots ? p->window_was_enabled : enabled)) {
    if (color && !enabled)
      graze_window(p);
    else
      enter_window(gb, p);
  }
  if (p->in_window && !enabled) {
    leave_window(p);
    // A Color stops waiting for the window's first tile.
    if (color && !p->flowing) p->load_due = true;
  }
  p->wx_just_matched = p->wx_matched;
  p->window_was_enabled = enabled;
}

static void run_dot(Dotclock *gb, Pipeline *p, uint32_t *line, bool for_real) {
  uint8_t x = p->x;
  bool color = gb->quirks->color;
  if (x == LAST_X && !p->last_pixel.reached) p->last_pixel.reached = p->dots;
  follow_window(gb, p);
  bool under_match = color && p->in_window && p->wx_matched;
  // A monochrome PPU compares WX on the shifter's clock, and so holds a match while that stands.
  if (color) p->wx_matched = false;
  if (shifter_takes_tile(p)) load_shifter(gb, p);
  if (!p->flowing) {
    if (color && p->in_window) p->wx_matched = wx_matches(gb, p);
  } else if (object_is_due(gb, p)) {
    if (p->fetch_step >= READ_HIGH) step_object(gb, p, for_real);
  } else {
    if (p->x == LAST_X) p->last_pixel.shifted = p->dots;
    shift_pixel(gb, p, line);
  }
  // A monochrome PPU forms the address after the pixel counter has moved.
  if (under_match)
    step_fetcher_under_match(gb, p, x);
  else
    step_fetcher(gb, p, color ? x : p->x);
  p->dots++;
}

static void run_until(Dotclock *gb, Pipeline *p, unsigned dots, uint32_t *line, bool for_real) {
  while (p->dots < dots && !p->last_pixel.shifted) {
    if (!gb->reference) pipeline_leap(gb, p, dots, line, for_real);
    if (p->dots < dots) run_dot(gb, p, line, for_real);
  }
}

void pipeline_run(Dotclock *gb, unsigned dots) {
  Ppu *ppu = &gb->ppu;
  Pipeline *p = &ppu->pipeline;
  uint32_t *line = screen_back(&ppu->screen) + (size_t)ppu->line * DOTCLOCK_WIDTH;
  if (!ppu->screen.painting) line = NULL;
  run_until(gb, p, dots, line, true);
  if (!line || p->dots < LONGEST_MODE_3_DOTS) return;
  // The line is over, and the LCD never got these pixels.
  for (int x = p->x > HIDDEN_PIXELS ? p->x : HIDDEN_PIXELS; x <= LAST_X; x++) {
    line[x - HIDDEN_PIXELS] = WHITE;
  }
}

LastPixel pipeline_predict_end(Dotclock *gb) {
  Pipeline ahead = gb->ppu.pipeline;
  run_until(gb, &ahead, LONGEST_MODE_3_DOTS, NULL, false);
  return ahead.last_pixel.shifted ? ahead.last_pixel : (LastPixel){ahead.dots, ahead.dots};
}

void pipeline_clear(Pipeline *p) {
  if (p->in_window) leave_window(p);
  *p = (Pipeline){
      .wx_matched = p->wx_matched, .window_row = p->window_row, .bus_residue = p->bus_residue};
}
