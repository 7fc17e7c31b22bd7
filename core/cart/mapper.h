// The interface that each file in mappers/ and rare/ implements, and what they share. A mapper
// keeps its registers in `Cart`, and derives the windows from them alone.
#pragma once

#include "bytes.h"
#include "cart/cart.h"
#include "machine.h"

// What a read gives when nothing on the cartridge drives the bus.
enum { CART_UNDRIVEN = 0xFF };

// A battery-backed clock, and its record at the end of a save.
typedef struct {
  void (*start)(Cart *cart); // optional: the state of a new cartridge, if not zero
  bool (*is_running)(const Cart *cart);
  void (*advance)(Cart *cart, uint64_t seconds);
  void (*serialize)(Cart *cart, StateStream *stream);

  uint8_t record_size, other_record_size; // the one that is written, and another that is read
  void (*write_record)(const Cart *cart, int64_t now, uint8_t *out);
  // Changes nothing and returns false if the record is not one.
  bool (*read_record)(Cart *cart, const uint8_t *record, size_t size, int64_t *written_at);
} CartClock;

typedef struct {
  char id[5];
  uint8_t size;
  void (*write)(const Cart *cart, int64_t now, uint8_t *out);
  void (*read)(Cart *cart, const uint8_t *block);
} BessBlock;

typedef struct {
  size_t count;
  uint16_t addresses[16];
  uint8_t values[16];
} RegisterWrites;

struct Mapper {
  const char *name;
  void (*write)(Dotclock *gb, uint16_t address, uint8_t value); // 0000-7FFF
  void (*map)(Cart *cart);

  // The rest is optional.
  uint8_t (*read_io)(Dotclock *gb, uint16_t address);              // wherever there is no window
  void (*write_io)(Dotclock *gb, uint16_t address, uint8_t value); // A000-BFFF, likewise
  void (*power_on)(Cart *cart);
  void (*catch_up)(Cart *cart, Ticks elapsed);
  void (*serialize)(Cart *cart, StateStream *stream); // its own registers, but not its clock
  void (*list_writes)(const Cart *cart, RegisterWrites *writes); // from power-on to this state
  void (*end_frame)(Dotclock *gb);
  void (*add_sound)(Dotclock *gb); // of its speaker, before each flush of the synthesiser
  // For a file whose header is not the usual one: corrects what was read from that.
  const DotclockError *(*read_header)(const uint8_t *file, CartBoard *board);
  void (*unpack)(Cart *cart);  // makes the image, from a file that is not one
  void (*start)(Dotclock *gb); // after power-on, in place of a program at 0100
  const CartClock *clock;
  const BessBlock *bess;

  // Traits, each 0 where it does not apply.
  uint32_t most_rom;                // if it cannot address all of DOTCLOCK_ROM_MAX
  uint32_t built_in_ram;            // whatever the header says
  uint32_t stored_size;             // of RAM and the memories after it in a save
  uint32_t short_save_size;         // of a save that other emulators write, whole though shorter
  uint8_t rom_bank_bits, ram_banks; // where one file serves two chips or boards
  bool nibble_cells;                // its RAM is four bits wide
  bool word_cells;                  // its RAM is 16 bits wide, so that a save has a byte order
  bool tilt, camera, infrared;
  bool hides_header;       // the file has none in the usual place, to be checked
  bool may_have_flash;     // batteryless boards copy this mapper: see flash.h
  const Mapper *multicart; // the same chip on a board with several games
  const Mapper *larger;    // the same chip with more address lines
};

extern const Mapper no_mapper, mbc1_mapper, mbc1_multicart_mapper, mbc2_mapper, mbc3_mapper,
    mbc30_mapper, mbc5_mapper;

// Shows 8 KiB in one of the four ROM windows; null leaves it to read_io().
static inline void cart_map_window(Cart *cart, size_t window, const uint8_t *bytes) {
  cart->rom_windows[window] = bytes;
  for (size_t half = 0; half < 2; half++) {
    size_t page = window * 2 + half;
    bool direct = bytes && !(cart->patched_pages >> page & 1);
    cart->rom_pages[page] = direct ? bytes + half * CART_PAGE_SIZE : NULL;
  }
}

typedef enum { ROM_AT_0000, ROM_AT_4000 } RomArea;

// Address lines that the ROM does not have are not connected, so banks wrap. So does RAM.
void cart_map_rom(Cart *cart, RomArea area, size_t bank);
void cart_map_ram_page(Cart *cart, size_t window, bool shown, size_t page);
void cart_map_ram(Cart *cart, bool shown, size_t bank);

// Lets the bus read a RAM bank whose writes go to write_io().
void cart_map_ram_read_only(Cart *cart, size_t bank);

static inline bool enables_ram(uint8_t value) { return (value & 0x0F) == 0x0A; }

// Every change to battery data goes through here.
static inline void cart_store(Cart *cart, uint8_t *cell, uint8_t value) {
  cart->save_revision += *cell != value;
  *cell = value;
}

// Serializes battery data, and counts it as changed only if a load brings other bytes.
void cart_serialize_stored(Cart *cart, StateStream *stream, uint8_t *bytes, size_t size);

// A clock, or a camera, must be caught up before it is read or set.
static inline bool cart_is_caught_up(const Dotclock *gb) {
  return gb->cart.caught_up_at == gb->now;
}

void cart_set_motor(Dotclock *gb, bool on);

void add_write(RegisterWrites *writes, uint16_t address, unsigned value);

// RAM enable at 0000, the ROM bank at 2000 and the RAM bank at 4000.
void list_common_writes(const Cart *cart, RegisterWrites *writes);

// Nibbles are saved two to a byte, the even one low.
void pack_nibbles(const uint8_t *nibbles, size_t count, uint8_t *out);
void unpack_nibbles(const uint8_t *packed, size_t count, uint8_t *nibbles);
