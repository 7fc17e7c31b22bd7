// The Pocket Camera's controller and its M64282FP sensor. RAM is out of reach while a picture is
// taken, so the picture is developed into it at the start, and only the wait is left to run.
// The registers, timing and filters are Antonio Niño Díaz's findings, as Pan Docs gives them.
#include <string.h>

#include "cart/rare.h"

enum { CONTROL, EDGE_MODE, EXPOSURE_HIGH, EXPOSURE_LOW, EDGE_RATIO, OUTPUT_LEVEL, THRESHOLDS };
enum { CONTROL_BUSY = 0x01, CONTROL_BITS = 0x07 };
enum { EDGE_EXCLUSIVE = 0x80, EDGE_VERTICAL = 0x40, EDGE_HORIZONTAL = 0x20 };
enum { RATIO_EXTRACT = 0x80, RATIO_INVERT = 0x08 };
enum { BANK_REGISTERS = 0x10, PICTURE_AT = 0x100 };
enum { WIDTH = DOTCLOCK_CAMERA_WIDTH, HEIGHT = DOTCLOCK_CAMERA_HEIGHT };

// In M-cycles. The sensor skips two rows in its exclusive mode.
enum { READOUT_CYCLES = 32446, EXTRA_ROWS_CYCLES = 512, EXPOSURE_STEP_CYCLES = 16 };
enum { LONGEST_CAPTURE_TICKS = 8 * (READOUT_CYCLES + EXTRA_ROWS_CYCLES + 16 * 0xFFFF) };

// Inferred, to make a webcam's picture look right: the sensor's output is counted from MIDDLE on
// the scale of the thresholds. Black gives DARK_OUTPUT, and at UNIT_EXPOSURE each step of grey adds
// one. Gain is left out, as a webcam applies its own.
enum { MIDDLE = 128, DARK_OUTPUT = -16, UNIT_EXPOSURE = 0x1800 };

enum { WANTED_FRAMES = 180 };

static bool is_busy(const Cart *cart) { return cart->camera.registers[CONTROL] & CONTROL_BUSY; }
static bool shows_registers(const Cart *cart) { return cart->ram_bank & BANK_REGISTERS; }

static void map(Cart *cart) {
  cart_map_rom(cart, ROM_AT_0000, 0);
  cart_map_rom(cart, ROM_AT_4000, cart->rom_bank);
  bool shown = !shows_registers(cart) && !is_busy(cart);
  if (shown && !cart->ram_enabled)
    cart_map_ram_read_only(cart, cart->ram_bank);
  else
    cart_map_ram(cart, shown, cart->ram_bank);
}

static void write_mapper(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  switch (address & 0x6000) {
  case 0x0000: cart->ram_enabled = enables_ram(value); break;
  case 0x2000: cart->rom_bank = value & 0x3F; break;
  case 0x4000: cart->ram_bank = value & 0x1F; break;
  default: break;
  }
  cart_catch_up(gb);
  map(cart);
}

static int clamp(int value, int low, int high) {
  if (value < low) return low;
  return value > high ? high : value;
}

static int exposure(const Camera *camera) {
  return camera->registers[EXPOSURE_HIGH] << 8 | camera->registers[EXPOSURE_LOW];
}

static int sensed(const Cart *cart, int x, int y) {
  int grey = cart->picture[clamp(y, 0, HEIGHT - 1) * WIDTH + clamp(x, 0, WIDTH - 1)];
  int output = DARK_OUTPUT + grey * exposure(&cart->camera) / UNIT_EXPOSURE;
  if (output >= MIDDLE) output = MIDDLE - 1;
  return cart->camera.registers[EDGE_RATIO] & RATIO_INVERT ? -1 - output : output;
}

// Adds, or keeps only, how a pixel differs from its neighbours.
static int sharpened(const Cart *cart, int x, int y) {
  static const uint8_t ratio_quarters[] = {2, 3, 4, 5, 8, 12, 16, 20};
  const uint8_t *registers = cart->camera.registers;
  int pixel = sensed(cart, x, y);
  int edge = 0;
  if (registers[EDGE_MODE] & EDGE_HORIZONTAL) {
    edge += 2 * pixel - sensed(cart, x - 1, y) - sensed(cart, x + 1, y);
  }
  if (registers[EDGE_MODE] & EDGE_VERTICAL) {
    edge += 2 * pixel - sensed(cart, x, y - 1) - sensed(cart, x, y + 1);
  }
  edge = edge * ratio_quarters[registers[EDGE_RATIO] >> 4 & 7] / 4;
  return registers[EDGE_RATIO] & RATIO_EXTRACT ? edge : pixel + edge;
}

// Outside the exclusive mode, the control register picks a negative, a positive, or the
// difference from the next row.
static int filtered(const Cart *cart, int x, int y) {
  const uint8_t *registers = cart->camera.registers;
  int pixel = sharpened(cart, x, y);
  if (registers[EDGE_MODE] & EDGE_EXCLUSIVE) return pixel;
  switch (registers[CONTROL] >> 1 & 3) {
  case 0: return -pixel;
  case 1: return pixel;
  default: return pixel - sharpened(cart, x, y + 1);
  }
}

// Three thresholds for each place in a 4 x 4 pattern give both the contrast and the dithering.
static unsigned shade(const Cart *cart, int x, int y) {
  const uint8_t *thresholds = &cart->camera.registers[THRESHOLDS + (y % 4 * 4 + x % 4) * 3];
  int level = clamp(MIDDLE + filtered(cart, x, y), 0, 255);
  unsigned passed = 0;
  while (passed < 3 && level >= thresholds[passed]) passed++;
  return 3 - passed;
}

static void develop(Cart *cart) {
  for (int y = 0; y < HEIGHT; y++) {
    for (int left = 0; left < WIDTH; left += 8) {
      unsigned low = 0;
      unsigned high = 0;
      for (int x = left; x < left + 8; x++) {
        unsigned value = shade(cart, x, y);
        low = low << 1 | (value & 1);
        high = high << 1 | value >> 1;
      }
      uint8_t *row = &cart->ram[PICTURE_AT + (y / 8 * WIDTH + left + y % 8) * 2];
      cart_store(cart, row, (uint8_t)low);
      cart_store(cart, row + 1, (uint8_t)high);
    }
  }
}

// The sensor is clocked by the CPU, so it is twice as quick in double speed.
static void begin_capture(Dotclock *gb) {
  Cart *cart = &gb->cart;
  Camera *camera = &cart->camera;
  assert(cart_is_caught_up(gb));
  Ticks cycles = READOUT_CYCLES + (Ticks)EXPOSURE_STEP_CYCLES * exposure(camera);
  if (!(camera->registers[EDGE_MODE] & EDGE_EXCLUSIVE)) cycles += EXTRA_ROWS_CYCLES;
  camera->capture_left = cycles * (gb->double_speed ? 4 : 8);
  cart->picture_wanted_frames = WANTED_FRAMES;
  develop(cart);
}

// A capture stands still while its bit is clear, and goes on when it is set again.
static void catch_up(Cart *cart, Ticks elapsed) {
  Camera *camera = &cart->camera;
  if (!is_busy(cart)) return;
  camera->capture_left = elapsed < camera->capture_left ? camera->capture_left - elapsed : 0;
  if (!camera->capture_left) camera->registers[CONTROL] &= ~CONTROL_BUSY;
}

// When a capture ends, RAM has no window until the next write to the mapper, and is reached here.
static uint8_t *ram_cell(Cart *cart, uint16_t address) {
  return &cart->ram[(cart->ram_bank * CART_RAM_BANK_SIZE + address - 0xA000) & cart->ram_mask];
}

static uint8_t read_io(Dotclock *gb, uint16_t address) {
  Cart *cart = &gb->cart;
  cart_catch_up(gb);
  if (shows_registers(cart)) return address % 0x80 == CONTROL ? cart->camera.registers[CONTROL] : 0;
  return is_busy(cart) ? 0 : *ram_cell(cart, address);
}

static void write_io(Dotclock *gb, uint16_t address, uint8_t value) {
  Cart *cart = &gb->cart;
  Camera *camera = &cart->camera;
  cart_catch_up(gb);
  if (!shows_registers(cart)) {
    if (cart->ram_enabled && !is_busy(cart)) cart_store(cart, ram_cell(cart, address), value);
    return;
  }
  size_t index = address % 0x80;
  if (index >= sizeof camera->registers) return;
  camera->registers[index] = index == CONTROL ? value & CONTROL_BITS : value;
  if (is_busy(cart) && !camera->capture_left) begin_capture(gb);
}

static void power_on(Cart *cart) { cart->camera = (Camera){.capture_left = 0}; }

static void serialize_fields(Cart *cart, StateStream *stream) {
  serialize_bytes(stream, cart->camera.registers, sizeof cart->camera.registers);
  serialize_i64(stream, &cart->camera.capture_left, 0, LONGEST_CAPTURE_TICKS);
}

Mapper camera_mapper = {
    .name = "Pocket Camera",
    .write = write_mapper,
    .map = map,
    .read_io = read_io,
    .write_io = write_io,
    .power_on = power_on,
    .catch_up = catch_up,
    .serialize = serialize_fields,
    .list_writes = list_common_writes,
    .built_in_ram = 128 << 10,
    .camera = true,
};
