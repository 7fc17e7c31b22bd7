// The link and infrared ports.
#pragma once

#include "machine.h"
#include "state.h"

enum { DOTCLOCK_SERIAL_LOG_SIZE = 16384 };

// The bytes that the machine began to send since the last call, whether or not anything is plugged
// in. Bytes beyond DOTCLOCK_SERIAL_LOG_SIZE are dropped. The pointer holds until the next run.
size_t dotclock_take_serial(Dotclock *gb, const uint8_t **bytes);

// Whether a cable or a printer is plugged in.
bool dotclock_link_port_in_use(const Dotclock *gb);

// A link cable between two machines of any model, whose infrared ports also face each other.
// The pair is deterministic: it depends only on the two machines and their buttons in each frame.
//
// A cable and its machines may be destroyed in any order. Between frames, either machine may be
// reset or load a state. If the two are then in the same phase of the frame, or are when they are
// plugged in, the second gains some lines after the next frame that leaves the port quiet.
typedef struct DotclockCable DotclockCable;

const DotclockError *dotclock_cable_create(Dotclock *first, Dotclock *second,
                                           DotclockCable **created);
void dotclock_cable_destroy(DotclockCable *cable);

// Runs both machines until the first one ends a frame. Once a machine is destroyed, runs the other.
void dotclock_cable_run_frame(DotclockCable *cable);

// A state of both machines and the cable. It works like dotclock_save_state(), and returns 0 once a
// machine is destroyed.
size_t dotclock_cable_save_state(DotclockCable *cable, DotclockSaveOptions options, uint8_t *out,
                                 size_t capacity);

// A refusal changes nothing.
const DotclockError *dotclock_cable_load_state(DotclockCable *cable, const uint8_t *bytes,
                                               size_t size);

// Where the ordinary state of machine 0 or 1 lies within the state of a pair.
const DotclockError *dotclock_cable_state_span(const uint8_t *bytes, size_t size, unsigned machine,
                                               size_t *start, size_t *length);

// The Game Boy Printer. It works while its machine runs, and is not part of a state.
// A printer and its machine may be destroyed in any order.
typedef struct DotclockPrinter DotclockPrinter;

enum { DOTCLOCK_PRINT_WIDTH = 160 };

const DotclockError *dotclock_printer_create(Dotclock *gb, DotclockPrinter **created);
void dotclock_printer_destroy(DotclockPrinter *printer);

// Whether a picture is being received or printed.
bool dotclock_printer_is_busy(DotclockPrinter *printer);

// The oldest finished print: returns its height, or 0 if there is none. `greys` has a byte a dot,
// 255 for white, and holds until the next run or call on this printer. A print is finished by a
// bottom margin. With too many prints untaken, the printer reports a paper jam.
size_t dotclock_printer_take_print(DotclockPrinter *printer, const uint8_t **greys);

// Finishes whatever has been printed without a bottom margin.
void dotclock_printer_tear_off(DotclockPrinter *printer);
