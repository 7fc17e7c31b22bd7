// The Game Boy Printer's side of the wire, as Pan Docs describes it. A packet is
//
//   88 33, command, compression, length (2), data, checksum (2), 00, 00
//
// and the printer answers its last two bytes with its device number and its status.
#include <stdlib.h>

#include "link/paper.h"
#include "machine.h"

enum {
  COMMAND_INITIALIZE = 0x01,
  COMMAND_PRINT = 0x02,
  COMMAND_DATA = 0x04,
  COMMAND_BREAK = 0x08,
  COMMAND_STATUS = 0x0F,
};

enum {
  STATUS_CHECKSUM_ERROR = 1 << 0,
  STATUS_PRINTING = 1 << 1,
  STATUS_IMAGE_FULL = 1 << 2,
  STATUS_UNPROCESSED_DATA = 1 << 3,
  STATUS_PACKET_ERROR = 1 << 4,
  STATUS_PAPER_JAM = 1 << 5,
};

enum {
  DEVICE_NUMBER = 0x81,
  LONGEST_DATA = 0x3FF,
  // Silence resets the printer. Documents give 100 and 250 ms; the longer refuses no game.
  TIMEOUT_TICKS = TICKS_PER_SECOND / 4,
  // Inferred: a screen takes about a second. The real head is slower, and games poll until it is
  // done.
  TICKS_PER_ROW = TICKS_PER_SECOND / 160,
};

// The byte of a packet that comes next.
typedef enum {
  MAGIC_88,
  MAGIC_33,
  COMMAND,
  COMPRESSION,
  LENGTH_LOW,
  LENGTH_HIGH,
  DATA,
  CHECKSUM_LOW,
  CHECKSUM_HIGH,
  DEVICE,
  STATUS,
} Field;

typedef struct {
  Field field;
  uint8_t command;
  bool compressed;
  uint16_t length;
  uint16_t received;
  uint16_t sum; // of the bytes, less the checksum once that has come
  uint8_t data[LONGEST_DATA];
} Packet;

struct DotclockPrinter {
  LinkPlug plug; // first, so that the plug is the printer
  Ticks now;
  Ticks silence;
  uint8_t shifter; // the reply leaves at the top as the next byte comes in
  uint8_t bits_shifted;
  Packet packet;

  uint8_t image[PRINTER_IMAGE_BYTES];
  size_t image_size;
  bool image_closed; // by an empty data packet

  Sheet sheet;
  unsigned sheets_left;
  Ticks sheet_progress;
  bool jammed;
  bool just_finished;
  Paper paper;
};

static void clear_image(DotclockPrinter *printer) {
  printer->image_size = 0;
  printer->image_closed = false;
}

static void run_motor(DotclockPrinter *printer, Ticks passed) {
  if (!printer->sheets_left) return;
  Ticks sheet_ticks = (Ticks)sheet_rows(&printer->sheet) * TICKS_PER_ROW;
  printer->sheet_progress += passed;
  while (printer->sheets_left && printer->sheet_progress >= sheet_ticks) {
    printer->jammed = !paper_print(&printer->paper, &printer->sheet);
    if (printer->jammed) {
      printer->sheet_progress = sheet_ticks;
      return;
    }
    printer->sheet_progress -= sheet_ticks;
    printer->just_finished = --printer->sheets_left == 0;
  }
}

static void catch_up(DotclockPrinter *printer, Ticks now) {
  // A loaded state moves the machine's time, and leaves the printer in mid-packet: a time-out.
  Ticks passed = now < printer->now ? TIMEOUT_TICKS : now - printer->now;
  printer->now = now;
  run_motor(printer, passed);
  printer->silence = earlier(printer->silence + passed, TIMEOUT_TICKS);
  if (printer->silence < TIMEOUT_TICKS) return;
  printer->shifter = 0;
  printer->bits_shifted = 0;
  printer->packet.field = MAGIC_88;
  clear_image(printer);
}

static bool append(DotclockPrinter *printer, uint8_t byte) {
  if (printer->image_size == sizeof printer->image) return false;
  printer->image[printer->image_size++] = byte;
  return true;
}

// A control byte below 80 is followed by that many literal bytes, plus one. From 80 up, its low
// seven bits, plus two, count the repeats of the next byte.
static bool append_compressed(DotclockPrinter *printer, const uint8_t *data, size_t size) {
  for (size_t at = 0; at < size;) {
    uint8_t control = data[at++];
    bool repeats = control & 0x80;
    size_t count = (control & 0x7FU) + (repeats ? 2 : 1);
    size_t consumed = repeats ? 1 : count;
    if (consumed > size - at) return false;
    for (size_t i = 0; i < count; i++) {
      if (!append(printer, data[repeats ? at : at + i])) return false;
    }
    at += consumed;
  }
  return true;
}

static bool receive_image(DotclockPrinter *printer) {
  const Packet *packet = &printer->packet;
  printer->image_closed = packet->length == 0;
  if (packet->compressed) return append_compressed(printer, packet->data, packet->length);
  for (size_t i = 0; i < packet->length; i++) {
    if (!append(printer, packet->data[i])) return false;
  }
  return true;
}

// No sheets means to feed the paper only. An image that was not closed is not printed.
static void start_printing(DotclockPrinter *printer) {
  const uint8_t *data = printer->packet.data;
  unsigned sheets = data[0];
  if (sheets && !printer->image_closed) return;
  printer->sheet = (Sheet){.tiles = printer->image,
                           .size = sheets ? printer->image_size : 0,
                           .margins = data[1],
                           .palette = data[2],
                           .exposure = data[3]};
  printer->sheets_left = sheets ? sheets : 1;
  printer->sheet_progress = 0;
  if (sheets) clear_image(printer);
}

static void stop_printing(DotclockPrinter *printer) {
  printer->sheets_left = 0;
  printer->jammed = false;
  clear_image(printer);
  paper_cut(&printer->paper);
}

// Returns whether the packet is valid. While the head reads the image, nothing may change it.
static bool run_command(DotclockPrinter *printer) {
  const Packet *packet = &printer->packet;
  bool printing = printer->sheets_left;
  if (packet->length > LONGEST_DATA) return false;
  switch (packet->command) {
  case COMMAND_INITIALIZE: clear_image(printer); return true;
  case COMMAND_DATA: return printing || receive_image(printer);
  case COMMAND_PRINT:
    if (packet->length != 4) return false;
    if (!printing) start_printing(printer);
    return true;
  case COMMAND_BREAK: stop_printing(printer); return true;
  case COMMAND_STATUS: return true;
  default: return false;
  }
}

static uint8_t status_of(const DotclockPrinter *printer) {
  if (printer->jammed) return STATUS_PAPER_JAM | STATUS_IMAGE_FULL;
  if (printer->sheets_left) return STATUS_PRINTING | STATUS_IMAGE_FULL;
  bool full = printer->just_finished || printer->image_size == sizeof printer->image;
  return (full ? STATUS_IMAGE_FULL : 0) | (printer->image_size ? STATUS_UNPROCESSED_DATA : 0);
}

// The status tells of the time before the packet, except that initializing shows at once.
static uint8_t finish_packet(DotclockPrinter *printer) {
  uint8_t status = status_of(printer);
  if (printer->packet.sum) return status | STATUS_CHECKSUM_ERROR;
  printer->just_finished = false;
  if (!run_command(printer)) return status | STATUS_PACKET_ERROR;
  return printer->packet.command == COMMAND_INITIALIZE ? status_of(printer) : status;
}

// Returns the field that follows.
static Field receive_field(Packet *packet, uint8_t byte) {
  if (packet->field >= COMMAND && packet->field <= DATA) packet->sum += byte;
  switch (packet->field) {
  case MAGIC_88: return byte == 0x88 ? MAGIC_33 : MAGIC_88;
  case MAGIC_33:
    packet->sum = 0;
    packet->received = 0;
    if (byte == 0x33) return COMMAND;
    return byte == 0x88 ? MAGIC_33 : MAGIC_88;
  case COMMAND: packet->command = byte; return COMPRESSION;
  case COMPRESSION: packet->compressed = byte & 1; return LENGTH_LOW;
  case LENGTH_LOW: packet->length = byte; return LENGTH_HIGH;
  case LENGTH_HIGH:
    packet->length |= (uint16_t)(byte << 8);
    return packet->length ? DATA : CHECKSUM_LOW;
  case DATA:
    if (packet->received < LONGEST_DATA) packet->data[packet->received] = byte;
    return ++packet->received < packet->length ? DATA : CHECKSUM_LOW;
  case CHECKSUM_LOW: packet->sum -= byte; return CHECKSUM_HIGH;
  case CHECKSUM_HIGH: packet->sum -= (uint16_t)(byte << 8); return DEVICE;
  case DEVICE: return STATUS;
  default: return MAGIC_88;
  }
}

// Returns the byte to send while the next one comes in.
static uint8_t receive_byte(DotclockPrinter *printer, uint8_t byte) {
  Packet *packet = &printer->packet;
  packet->field = receive_field(packet, byte);
  if (packet->field == DEVICE) return DEVICE_NUMBER;
  return packet->field == STATUS ? finish_packet(printer) : 0;
}

static bool take_clock(LinkPlug *plug, bool high, bool sent, Ticks when) {
  DotclockPrinter *printer = (DotclockPrinter *)plug;
  catch_up(printer, when);
  printer->silence = 0;
  bool reply = printer->shifter >> 7;
  if (!high) return reply;
  printer->shifter = (uint8_t)(printer->shifter << 1 | sent);
  if (++printer->bits_shifted == 8) {
    printer->bits_shifted = 0;
    printer->shifter = receive_byte(printer, printer->shifter);
  }
  return reply;
}

static void catch_up_with_machine(DotclockPrinter *printer) {
  Dotclock *gb = printer->plug.gb;
  if (!gb) return;
  serial_catch_up(gb);
  catch_up(printer, gb->now);
}

const DotclockError *dotclock_printer_create(Dotclock *gb, DotclockPrinter **created) {
  static const DotclockError no_memory = {"out-of-memory", "There is no memory for a printer."};
  *created = NULL;
  const DotclockError *error = serial_check_free(gb);
  if (error) return error;
  DotclockPrinter *printer = calloc(1, sizeof *printer);
  if (!printer) return &no_memory;
  printer->plug.clock = take_clock;
  printer->now = gb->now;
  serial_plug(gb, &printer->plug);
  *created = printer;
  return DOTCLOCK_OK;
}

void dotclock_printer_destroy(DotclockPrinter *printer) {
  if (printer && printer->plug.gb) serial_unplug(printer->plug.gb);
  free(printer);
}

bool dotclock_printer_is_busy(DotclockPrinter *printer) {
  catch_up_with_machine(printer);
  bool receiving = printer->image_size || printer->packet.field == DATA;
  return printer->plug.gb && (receiving || printer->sheets_left);
}

size_t dotclock_printer_take_print(DotclockPrinter *printer, const uint8_t **greys) {
  catch_up_with_machine(printer);
  return paper_take(&printer->paper, greys);
}

void dotclock_printer_tear_off(DotclockPrinter *printer) {
  catch_up_with_machine(printer);
  paper_cut(&printer->paper);
}
