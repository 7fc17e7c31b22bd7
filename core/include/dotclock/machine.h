// Creating, running and inspecting one machine.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Dotclock Dotclock;

enum {
  DOTCLOCK_WIDTH = 160,
  DOTCLOCK_HEIGHT = 144,
  // Time is counted in ticks: half a dot, or one clock of a CPU in double speed.
  DOTCLOCK_TICKS_PER_FRAME = 2 * 70224,
};

// A refusal: a stable code such as "rom-too-large" and a sentence that names the cause.
// Functions that can refuse return a pointer to a constant one, or DOTCLOCK_OK.
typedef struct {
  const char *code;
  const char *message;
} DotclockError;
#define DOTCLOCK_OK ((const DotclockError *)0)

typedef enum {
  DOTCLOCK_MODEL_AUTO, // a Color for a game with a Color mode, else a Game Boy
  DOTCLOCK_MODEL_DMG,
  DOTCLOCK_MODEL_MGB,
  DOTCLOCK_MODEL_SGB,
  DOTCLOCK_MODEL_SGB2,
  DOTCLOCK_MODEL_CGB_C,
  DOTCLOCK_MODEL_CGB_D,
  DOTCLOCK_MODEL_CGB_E,
  DOTCLOCK_MODEL_AGB,
  DOTCLOCK_MODEL_COUNT,
} DotclockModel;

typedef enum {
  DOTCLOCK_BUTTON_A = 1 << 0,
  DOTCLOCK_BUTTON_B = 1 << 1,
  DOTCLOCK_BUTTON_SELECT = 1 << 2,
  DOTCLOCK_BUTTON_START = 1 << 3,
  DOTCLOCK_BUTTON_RIGHT = 1 << 4,
  DOTCLOCK_BUTTON_LEFT = 1 << 5,
  DOTCLOCK_BUTTON_UP = 1 << 6,
  DOTCLOCK_BUTTON_DOWN = 1 << 7,
} DotclockButton;

typedef struct {
  const uint8_t *rom; // copied
  size_t rom_size;
  const uint8_t *boot_rom; // optional, copied: 256 bytes, or 2,304 for a Color
  size_t boot_rom_size;
  DotclockModel model;
  uint32_t sample_rate; // 0 makes no sound
  bool reference;       // switches every shortcut off: slow, and the same in every result
  const char *mapper;   // optional, for a ROM whose header is wrong: see dotclock_mapper_name()
} DotclockConfig;

const DotclockError *dotclock_create(const DotclockConfig *config, Dotclock **created);
void dotclock_destroy(Dotclock *gb);

// Switches the machine off and on. Battery RAM and the cartridge's clock are kept.
void dotclock_reset(Dotclock *gb);

// Never DOTCLOCK_MODEL_AUTO.
DotclockModel dotclock_model(const Dotclock *gb);

// 8,388,608, except on the first Super Game Boy, which runs 2.4% fast.
uint32_t dotclock_ticks_per_second(const Dotclock *gb);

// Ticks since the machine was created.
int64_t dotclock_ticks(const Dotclock *gb);

// Why a run ended, as flags. None means that the time ran out.
typedef enum {
  DOTCLOCK_STOP_FRAME = 1 << 0,      // vertical blank began, or a frame's time passed without it
  DOTCLOCK_STOP_BREAKPOINT = 1 << 1, // LD B,B was executed
  DOTCLOCK_STOP_PAUSED = 1 << 2,     // a debugger holds the machine; it need not be asked for
} DotclockStop;

// Runs whole instructions until `ticks` have passed or one of the `stop_at` flags comes true.
unsigned dotclock_run(Dotclock *gb, uint32_t ticks, unsigned stop_at);
void dotclock_run_frame(Dotclock *gb);

// While off, frames that begin are not drawn and dotclock_pixels() keeps its picture. The
// machine behaves the same.
void dotclock_set_drawing(Dotclock *gb, bool drawing);

// What a Color's boot ROM gives a monochrome game when these buttons are held at its logo.
typedef enum {
  DOTCLOCK_PALETTE_AUTO,       // none: it chooses by the game's title
  DOTCLOCK_PALETTE_BROWN,      // Up
  DOTCLOCK_PALETTE_RED,        // Up, A
  DOTCLOCK_PALETTE_DARK_BROWN, // Up, B
  DOTCLOCK_PALETTE_BLUE,       // Left
  DOTCLOCK_PALETTE_DARK_BLUE,  // Left, A
  DOTCLOCK_PALETTE_GREY,       // Left, B
  DOTCLOCK_PALETTE_PASTEL,     // Down
  DOTCLOCK_PALETTE_ORANGE,     // Down, A
  DOTCLOCK_PALETTE_YELLOW,     // Down, B
  DOTCLOCK_PALETTE_GREEN,      // Right
  DOTCLOCK_PALETTE_DARK_GREEN, // Right, A
  DOTCLOCK_PALETTE_INVERTED,   // Right, B
  DOTCLOCK_PALETTE_COUNT,
} DotclockPalette;

// Draws a monochrome game on a Color in this palette from now on. The game cannot tell: the choice
// is no part of a state, and outlasts a reset. An unknown number means AUTO.
void dotclock_set_color_palette(Dotclock *gb, DotclockPalette palette);

// The last finished frame as RGBA bytes. The pointer holds until the next run.
const uint8_t *dotclock_pixels(const Dotclock *gb);

// All that is held, as DotclockButton flags. Players 1 to 3 exist on a Super Game Boy only.
void dotclock_set_buttons(Dotclock *gb, unsigned player, uint8_t held);

enum { DOTCLOCK_FRAME_POSITIONS = 256 };

// The same, but the change comes `position` 256ths of a frame's time from now. Until then it is
// part of the machine's state. If the player's last change is still waiting, that one happens at
// once.
void dotclock_set_buttons_at(Dotclock *gb, unsigned player, uint8_t held, uint8_t position);

// Between frames: whether the game would notice when in a frame a button changes, because it waits
// for the joypad interrupt or polls P1. Any other game sees a change soonest at position 0.
bool dotclock_watches_buttons(const Dotclock *gb);

typedef struct {
  uint8_t a, f, b, c, d, e, h, l;
  uint16_t sp, pc;
} DotclockRegisters;

void dotclock_registers(const Dotclock *gb, DotclockRegisters *registers);

typedef struct {
  uint16_t address;
  uint8_t opcode;
  int16_t bank; // of the ROM, or -1 if the address is not in ROM
} DotclockCrash;

// Whether an illegal opcode has locked the CPU, as it does until a reset. If so, fills in `crash`.
bool dotclock_crash(Dotclock *gb, DotclockCrash *crash);

// One byte of the address space, with no side effect and whoever holds the bus.
uint8_t dotclock_peek(Dotclock *gb, uint16_t address);
