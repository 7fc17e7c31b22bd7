// Dawn Dash: Dot the alarm clock has one minute of rooftops to run before sunrise.
// Variables start at zero: start.s copies no initial values.
#pragma once

#include "assets.h"
#include "hardware.h"

enum { PHASE_BOOTING, PHASE_TITLE, PHASE_PLAYING, PHASE_PAUSED, PHASE_OVER };

// At C0A0, for tests and scripts to read. docs/contributing.md promises this layout.
typedef struct {
  uint8_t phase;
  uint8_t hearts;
  uint16_t score;
  uint16_t high_score;
  uint8_t buttons;
  uint8_t frame;
  uint8_t seconds;
  uint8_t late_frames;
  uint8_t hero_y;
  uint8_t multiplier;
} Status;
extern Status status;

// main.c
enum { JUMP_BUTTONS = BUTTON_A | BUTTON_B | BUTTON_UP, PACE_COUNT = 4 };
extern uint8_t pressed; // buttons that went down in this frame
extern uint8_t pace;    // rises every quarter of a minute
void score_star(void);
void score_sheep(void);
void lose_heart(void);

// hero.c. Positions are those of OAM: x is 8 and y is 16 more than on the screen.
enum { HERO_X = 40 };
void hero_reset(void);
void hero_update(void);
void hero_draw(void);
uint16_t hero_speed(void); // 256ths of a pixel a frame

// course.c
enum { THING_STAR, THING_SHEEP, THING_CAT, THING_BAT, THING_SPARKLE, THING_NONE };
enum { NO_ROOF = 0xFF };
typedef struct {
  uint8_t thing;
  uint8_t y;
  uint8_t timer; // frames left of a sparkle or a sheep's squash
  uint8_t roof;  // the y of someone who stands here
} Cell;
extern uint16_t distance; // pixels
void course_start(void);
void course_reset(void);
void course_advance(uint16_t speed);
Cell *course_cell(uint8_t x);
uint8_t course_offset(uint8_t x); // how far into its cell x lies
void course_draw(void);

// screen.c
enum { BAND_COUNT = 13, SKY_BANDS = 10, TEXT_TOP = 3, TEXT_BOTTOM = 8 };
typedef struct {
  uint8_t last_line;
  uint8_t scroll;
  uint16_t sky;
} Band;
extern Band bands[BAND_COUNT];
void screen_start(void);
void screen_next_frame(void);
void put_tile(uint8_t *at, uint8_t tile, uint8_t palette);
void print(uint8_t x, uint8_t y, const char *text);
void print_centered(uint8_t y, const char *text);
void print_number(uint8_t *at, uint16_t number, uint8_t digits);
void clear_row(uint8_t y);
#define MAP_AT(x, y) (TILE_MAP + (y)*32 + (x))

// Set these, then draw a 16x16 picture, or a half and its mirror image.
extern uint8_t sprite_x, sprite_y;
void draw_sprite(uint8_t tile, uint8_t attributes);
void draw_mirrored(uint8_t tile, uint8_t attributes, uint8_t apart);

// palette.c
enum { PALETTE_SKY, PALETTE_TOWN, PALETTE_HOUSES };
enum { PALETTE_HERO, PALETTE_GOLD, PALETTE_SHEEP, PALETTE_CAT, PALETTE_BAT, PALETTE_SUN };
enum { LIGHT_SUNRISE = PACE_COUNT };
extern uint8_t light; // the time of night that the colours drift towards: a pace, or sunrise
void palette_start(void);
void palette_fade(void);
void palette_upload(void);

// sound.c
enum { EFFECT_JUMP, EFFECT_RING, EFFECT_STAR, EFFECT_SHEEP, EFFECT_HURT, EFFECT_TICK };
extern uint8_t frames_per_note;
void sound_start(void);
void sound_update(void);
void play_song(const uint8_t *notes, uint8_t tempo);
void play_effect(uint8_t effect, uint8_t pitch); // in steps of the pentatonic scale, up to 9

// save.c
void load_high_score(void);
void save_high_score(void);
