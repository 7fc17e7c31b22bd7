// The picture processor.
//
// It is lazy in two layers. Its signals (LY, STAT, the locks and the interrupts) are functions of
// the time within the line: lines.c and status.c. The line itself is drawn when it is over, whole
// (plain_line.c), unless a write lands in the middle of it: the dot pipeline (pipeline.c), which
// defines the PPU, then runs up to that write.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

enum {
  VRAM_BANK_BYTES = 0x2000,
  LINE_TICKS = 456 * TICKS_PER_DOT,
  OAM_BYTES = 160,
  UNUSABLE_BYTES = 96,
  PALETTE_COLORS = 64, // 32 for the background, then 32 for objects
  OBJECTS_PER_LINE = 10,
  TILES_PER_LINE = DOTCLOCK_WIDTH / 8 + 1,
  FRAME_PIXELS = DOTCLOCK_WIDTH * DOTCLOCK_HEIGHT,
  FRAME_MARGIN = 16, // pixels at each end of a frame, for tiles that overhang a line
};

typedef struct {
  uint8_t x, index;
  uint8_t row; // within the object, before flipping
} LineObject;

// Mode 2: the objects found so far, ordered by x and then by index.
typedef struct {
  uint8_t next, count;
  uint8_t held[2]; // the last word read from OAM, which stands in for Y and X when a read fails
  LineObject objects[OBJECTS_PER_LINE];
} OamScan;

typedef struct {
  uint8_t low, high, attributes;
} TileRow;

typedef struct {
  uint8_t color, attributes, index;
} ObjectPixel;

// The end of mode 3, in dots from its start.
typedef struct {
  uint16_t reached; // the pixel counter came to the last pixel, which is the HBlank source's cue
  uint16_t shifted; // that pixel went out, after any object or window that starts on it
} LastPixel;

// Mode 3, between two dots.
typedef struct {
  uint16_t dots;        // run so far in this line
  LastPixel last_pixel; // each 0 until it happens
  uint8_t x;            // counts 8 hidden pixels, then the 160 on the screen
  uint8_t fine;         // pixels shifted out of the present tile
  bool scrolled;        // SCX's low bits have been served
  bool flowing;         // the shifter has had its first tile, of the line or of the window
  bool load_due;
  TileRow shifter;

  uint8_t fetch_step;
  uint8_t tile, tile_y;
  uint16_t fetch_address;
  bool fetch_unsigned; // LCDC.4 as it was when the address was formed
  bool read_lost;      // the next read does not reach VRAM, and gives the last byte again
  TileRow fetched;

  bool wx_just_matched; // `wx_matched`, a dot ago
  bool window_was_enabled;
  bool in_window;
  uint8_t window_column;

  uint8_t next_object, object_step;
  uint8_t object_tile;
  TileRow object;
  ObjectPixel object_pixels[8]; // by x, modulo 8

  // These outlive the line.
  bool wx_matched;
  uint8_t window_row;
  uint8_t bus_residue; // the last byte that a Color's PPU read from 8000-8FFF
} Pipeline;

// A tile's eight rows, flipped, in the form that is quickest to paint from: see tile_paint.h.
typedef struct {
  uint16_t words[16];
} ReadyTile;

// The tiles that the painter last took from a row of a tile map. They serve for up to eight lines.
typedef struct {
  uint32_t source;                  // which tiles they are
  uint8_t count;                    // 0 once VRAM may have changed
  uint8_t attributes;               // the OR of them all
  uint8_t palettes[TILES_PER_LINE]; // each as the index of its first colour
  ReadyTile tiles[TILES_PER_LINE];
} Strip;

typedef struct {
  bool drawing;     // the host wants pictures
  bool painting;    // ...and did when this frame began
  bool first_frame; // the LCD ignores the frame that follows switching it on
  bool blacked_out; // by STOP on a Color
  bool frame_ended; // and the run loop has yet to hear of it
  uint8_t front;    // the index of the last finished frame
  Ticks timeout_at; // when a frame ends without a vertical blank
  uint32_t frames[2][FRAME_MARGIN + FRAME_PIXELS + FRAME_MARGIN];
} Screen;

typedef struct {
  uint8_t lcdc, stat, scy, scx, lyc, wy, wx; // `stat` holds the four enable bits
  uint8_t mixer_lcdc;             // LCDC as the last stage of the pipeline has it, a little later
  uint8_t monochrome_palettes[3]; // BGP, OBP0, OBP1
  uint8_t vbk, palette_index[2], opri;
  bool objects_by_x; // overlapping objects are ranked by x, not by index

  bool running;      // the LCD is on and its clock runs
  bool first_line;   // since the LCD was switched on: it has no OAM scan
  bool vram_is_free; // until the next deadline
  bool line_drawn;
  bool vblank_begun;
  bool stat_line;      // the OR of the enabled sources; its rising edge is the interrupt
  bool frozen_compare; // STAT's LYC flag while the LCD is off
  uint8_t line;
  uint16_t frozen_ticks; // how far into the line STOP took the clock away
  Ticks line_start;
  Ticks advanced_to;    // the interrupt sources have been followed up to here
  Ticks next_step;      // no enabled source changes before this
  Ticks hblank_at;      // the time of this line's last pixel, or 0 until it is worked out
  uint16_t source_lead; // the ticks by which the HBlank source comes before that
  Ticks wy_matched_at;  // when WY first matched in this frame, or NEVER

  OamScan scan;
  Pipeline pipeline;
  Strip background_strip, window_strip; // derived

  uint32_t colors[PALETTE_COLORS]; // RGBA, after BGP, OBP0 and OBP1 where they apply
  uint8_t palette_ram[2 * PALETTE_COLORS];
  uint8_t oam[OAM_BYTES];
  uint8_t unusable[UNUSABLE_BYTES];
  uint8_t vram[2 * VRAM_BANK_BYTES];
  Screen screen;
} Ppu;

// lines.c
void ppu_power_on(Dotclock *gb);
// Puts the PPU, switched on, at an M-cycle of a line in the vertical blank.
void ppu_start_at(Dotclock *gb, unsigned line, unsigned cycle);
// Follows the lines and interrupt sources up to `when`, which may lie a little ahead.
void ppu_advance(Dotclock *gb, Ticks when);
// Advances to `gb->now`, and sets the next deadline.
void ppu_catch_up(Dotclock *gb);
// After a change of speed, during which the PPU lost `stall` ticks.
void ppu_retime(Dotclock *gb, int stall);
void ppu_set_stopped(Dotclock *gb, bool stopped);

// drawing.c
// Scans and draws all that comes before `when`. Call it before changing what the PPU reads.
void ppu_draw_until(Dotclock *gb, Ticks when);
// The time of the present line's last pixel. Before mode 3 it is only the earliest that this can
// be, and outside the visible lines it is NEVER. Catches the PPU up.
Ticks ppu_hblank_at(Dotclock *gb);

// status.c
uint8_t status_ly(Dotclock *gb);
uint8_t status_stat(Dotclock *gb);

// registers.c
uint8_t ppu_read(Dotclock *gb, uint16_t address);
void ppu_write(Dotclock *gb, uint16_t address, uint8_t value);

// palettes.c
void ppu_set_color(Dotclock *gb, unsigned index, uint16_t rgb15);
void ppu_enter_compatibility_mode(Dotclock *gb);
// For BCPD (0) and OCPD (1), which ppu_write() does not take.
void palettes_write_data(Dotclock *gb, unsigned which, uint8_t value);

// memory.c: accesses by the CPU, which respect the locks. OAM here is all of FE00-FEFF.
uint8_t *ppu_vram(Dotclock *gb, uint16_t address);
uint8_t ppu_read_vram(Dotclock *gb, uint16_t address);
void ppu_write_vram(Dotclock *gb, uint16_t address, uint8_t value);
uint8_t ppu_read_oam(Dotclock *gb, uint16_t address);
void ppu_write_oam(Dotclock *gb, uint16_t address, uint8_t value);
uint8_t ppu_read_unusable(Dotclock *gb, uint16_t address);

// oam_bug.c
typedef enum {
  OAM_TOUCH_READ,
  OAM_TOUCH_WRITE,
  OAM_TOUCH_INCREMENT,
} OamTouch;
// Call it before the access. `value` is that of a write.
void ppu_corrupt_oam(Dotclock *gb, uint16_t address, OamTouch touch, uint8_t value);

// serialize.c
void ppu_serialize(Dotclock *gb, StateStream *stream);

// Call it with any change to VRAM, and when the CPU is given VRAM as plain memory.
static inline void ppu_forget_tiles(Ppu *ppu) {
  ppu->background_strip.count = ppu->window_strip.count = 0;
}

// The pixels of the last finished frame, and of the one being drawn.
static inline uint32_t *screen_front(Screen *screen) {
  return screen->frames[screen->front] + FRAME_MARGIN;
}
static inline uint32_t *screen_back(Screen *screen) {
  return screen->frames[!screen->front] + FRAME_MARGIN;
}
