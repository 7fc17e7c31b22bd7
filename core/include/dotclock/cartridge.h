// Cartridges and their files: ROMs, patches, battery saves and cheats.
// Times are Unix seconds, and 0 is an unknown time.
#pragma once

#include "machine.h"

enum {
  DOTCLOCK_ROM_MAX = 8 << 20,
  DOTCLOCK_PATCH_MAX = 32 << 20,
  DOTCLOCK_SAVE_MAX = 2 << 20,
  DOTCLOCK_CHEAT_FILE_MAX = 4 << 20,
};

// Files

// What a file is, by its content: "rom" (GBS music too), "patch", "state", "cheats", "zip", "gzip",
// "7z", "rar", "rzip", "other-archive", "other-patch", "gba", "html", "git-lfs", "image", "text",
// "empty" or "unknown". A battery save has no signature, so "save" means an otherwise unknown file
// with a save's size.
const char *dotclock_identify_file(const uint8_t *bytes, size_t size);

// The hardware that a ROM runs on: what its header says, corrected where that cannot be right.
typedef struct {
  const char *mapper; // such as "MBC3", or "none"
  char title[17];     // printable ASCII
  bool color;         // has a Color mode
  bool color_only;
  bool sgb;
  bool battery, clock, rumble, tilt, camera, infrared;
  uint32_t ram_size;
  uint32_t rom_offset;    // 512 after a copier's header, else 0
  uint32_t rom_size;      // without a copier's header
  uint32_t header_offset; // of the 32 KiB that boot, in the ROM: not 0 only for MMM01
  uint32_t file_size;     // without a copier's header, and with any GBX footer
  bool pocket;            // built for the Analogue Pocket's LCD registers
  struct {
    uint8_t tracks; // 0 unless it is a GBS music file
    uint8_t first_track;
    char title[33], author[33], copyright[33]; // as in the file, which names no encoding
  } music;
} DotclockCartridgeInfo;

// Refuses what dotclock_create() would refuse, and says what the file is instead.
const DotclockError *dotclock_describe_rom(const uint8_t *bytes, size_t size,
                                           DotclockCartridgeInfo *info);

// The model that shows the most of a game. Unlike DOTCLOCK_MODEL_AUTO, it may be a Super Game Boy.
DotclockModel dotclock_preferred_model(const DotclockCartridgeInfo *info);

typedef struct {
  const char *code;
  bool harmless; // no hardware or emulator looks at it
  char message[160];
} DotclockRomProblem;

enum { DOTCLOCK_ROM_PROBLEMS_MAX = 10 };

// What is wrong with a ROM's header, and what is done about it. Returns how many.
size_t dotclock_rom_problems(const uint8_t *bytes, size_t size,
                             DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX]);

// The names that DotclockConfig.mapper takes, from index 0 until null.
const char *dotclock_mapper_name(size_t index);

// As dotclock_describe_rom() and dotclock_rom_problems(), for a choice of DotclockConfig.mapper.
const DotclockError *dotclock_describe_rom_as(const uint8_t *bytes, size_t size, const char *mapper,
                                              DotclockCartridgeInfo *info);
size_t dotclock_rom_problems_as(const uint8_t *bytes, size_t size, const char *mapper,
                                DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX]);

void dotclock_sha256(const uint8_t *bytes, size_t size, uint8_t digest[32]);

// Applies an IPS, BPS or UPS patch. Call it first with no `out`: that checks the patch, its source
// and the limits, and sets `out_size`. A copier's header is dropped unless the patch expects one.
const DotclockError *dotclock_patch_rom(const uint8_t *rom, size_t rom_size, const uint8_t *patch,
                                        size_t patch_size, uint8_t *out, size_t *out_size);

// The cartridge in a machine

const DotclockCartridgeInfo *dotclock_cartridge(const Dotclock *gb);

// The machine's copy of the ROM, of DotclockCartridgeInfo.rom_size bytes.
const uint8_t *dotclock_rom(const Dotclock *gb);

// The track of a music file that is playing, from 1; 0 for a game. Left and Right change it too.
unsigned dotclock_track(const Dotclock *gb);

// Resets the machine into a track. False, with nothing done, if the file has no such track.
bool dotclock_play_track(Dotclock *gb, unsigned track);

typedef enum {
  DOTCLOCK_SAVE_RAM_ONLY = 1 << 0,   // leave out the clock when writing
  DOTCLOCK_SAVE_SWAP_BYTES = 1 << 1, // MBC7: the file has the high byte of each word first
  // For writing:
  DOTCLOCK_SAVE_PACK_NIBBLES = 1 << 2,      // MBC2: two cells to a byte, for mGBA
  DOTCLOCK_SAVE_BESS_CLOCK = 1 << 3,        // HuC3: the short record, for SameBoy
  DOTCLOCK_SAVE_RTC_FILE = 1 << 4,          // MBC3: Gambatte's .rtc file, in place of the save
  DOTCLOCK_SAVE_LIBRETRO_RTC_FILE = 1 << 5, // the same for its libretro core
} DotclockSaveOption;

// The size of the .sav file: 0 without a battery. It grows when a game first writes to flash ROM.
size_t dotclock_save_size(const Dotclock *gb, unsigned options);
void dotclock_write_save(Dotclock *gb, int64_t now, unsigned options, uint8_t *out);

// What was done to make a save fit, as flags.
typedef enum {
  DOTCLOCK_SAVE_TRIMMED = 1 << 0,       // padding was dropped
  DOTCLOCK_SAVE_CUT = 1 << 1,           // data was dropped
  DOTCLOCK_SAVE_FILLED = 1 << 2,        // the file was short
  DOTCLOCK_SAVE_UNPACKED = 1 << 3,      // MBC2, two cells to a byte
  DOTCLOCK_SAVE_NO_CLOCK = 1 << 4,      // the clock was left as it is
  DOTCLOCK_SAVE_CLOCK_ONLY = 1 << 5,    // a .rtc file: RAM was left as it is
  DOTCLOCK_SAVE_CLOCK_DAMAGED = 1 << 6, // the clock was left as it is
  DOTCLOCK_SAVE_FUTURE = 1 << 7,        // written later than `now`
} DotclockSaveNote;

// Loads a .sav, .srm or .rtc file, and advances the clock by the time from its writing to `now`.
// A refused file changes nothing.
const DotclockError *dotclock_load_save(Dotclock *gb, const uint8_t *bytes, size_t size,
                                        int64_t now, unsigned options, unsigned *notes);
const char *dotclock_save_note_text(DotclockSaveNote note);

// Changes when battery data does: a write of a new value, setting the clock, or loading other
// data. The clock's own ticking is no change, since a save records when it was written.
uint32_t dotclock_save_revision(const Dotclock *gb);

// The clock follows emulated time. This adds time that passed while the machine did not run.
void dotclock_advance_clock(Dotclock *gb, int64_t seconds);

// While the clock is held, emulated time does not move it. For a host that runs faster than life.
void dotclock_hold_clock(Dotclock *gb, bool held);

// The share of the last frame for which the motor was on, from 0 to 1.
float dotclock_rumble(const Dotclock *gb);

// In units of gravity. Positive is the right edge, or the bottom edge, lowered.
void dotclock_set_tilt(Dotclock *gb, float x, float y);

enum { DOTCLOCK_CAMERA_WIDTH = 128, DOTCLOCK_CAMERA_HEIGHT = 112 };

// Whether the game has started a picture in the last three seconds.
bool dotclock_wants_picture(const Dotclock *gb);

// What the camera sees from now on, in rows from the top, 0 being black. It is copied.
void dotclock_set_picture(Dotclock *gb, const uint8_t *greys);

// Cheats

enum { DOTCLOCK_CHEATS_MAX = 256 };

typedef enum {
  DOTCLOCK_CHEAT_GENIE,         // reads of `address` give `value`
  DOTCLOCK_CHEAT_GENIE_COMPARE, // the same, where the ROM holds `condition`
  DOTCLOCK_CHEAT_SHARK,         // `value` is written each frame; `condition` is the bank byte
} DotclockCheatKind;

typedef struct {
  uint8_t kind; // DotclockCheatKind
  uint8_t value;
  uint8_t condition;
  uint16_t address;
  char text[12]; // in its usual spelling
} DotclockCheat;

typedef struct {
  uint32_t start, size;
} DotclockSpan;

typedef struct {
  DotclockCheat codes[DOTCLOCK_CHEATS_MAX];
  uint32_t count;
  DotclockSpan refused; // after a refusal, the part of the text that it is about
} DotclockCheatList;

// Reads Game Genie and GameShark codes from UTF-8 text, as people type them.
const DotclockError *dotclock_parse_cheats(const char *text, size_t size, DotclockCheatList *list);

// The same for a part of a collection. Among GameShark codes, nine digits in a row that begin like
// one are refused as a typing error.
const DotclockError *dotclock_parse_cheats_among(const char *text, size_t size, bool among_shark,
                                                 DotclockCheatList *list);

// Replaces the codes that are on with parsed ones; null switches all off. Codes outlast a reset
// and are no part of a state.
void dotclock_set_cheats(Dotclock *gb, const DotclockCheatList *list);

// Converts UTF-8, UTF-16, UTF-32 or Windows-1252 to UTF-8. `out` holds 3 * size bytes.
size_t dotclock_decode_text(const uint8_t *bytes, size_t size, char *out);

typedef struct {
  DotclockSpan name, code; // in the text
  bool present, enabled;
} DotclockCheatEntry;

// Reads the decoded text of a libretro .cht file into `entries`, by each cheat's number. Where a
// number is used again, the cheats from there on follow the earlier ones.
const DotclockError *dotclock_read_cheat_file(const char *text, size_t size,
                                              DotclockCheatEntry *entries, size_t capacity);
