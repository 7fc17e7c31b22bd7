// The exports behind js/engine/link-cable.js and printer.js.
#include "dotclock.h"
#include "export.h"

EXPORT(cable_create)
const DotclockError *web_cable_create(Dotclock *first, Dotclock *second, DotclockCable **created) {
  return dotclock_cable_create(first, second, created);
}

EXPORT(cable_destroy) void web_cable_destroy(DotclockCable *cable) {
  dotclock_cable_destroy(cable);
}

EXPORT(cable_run_frame)
void web_cable_run_frame(DotclockCable *cable, Dotclock *first, Dotclock *second, bool draw) {
  dotclock_set_drawing(first, draw);
  dotclock_set_drawing(second, draw);
  dotclock_cable_run_frame(cable);
}

EXPORT(cable_save_state)
size_t web_cable_save_state(DotclockCable *cable, unsigned parts, double now, uint8_t *out,
                            size_t capacity) {
  DotclockSaveOptions options = {parts, (int64_t)now};
  return dotclock_cable_save_state(cable, options, out, capacity);
}

EXPORT(cable_load_state)
const DotclockError *web_cable_load_state(DotclockCable *cable, const uint8_t *bytes, size_t size) {
  return dotclock_cable_load_state(cable, bytes, size);
}

EXPORT(cable_state_span)
const DotclockError *web_cable_state_span(const uint8_t *bytes, size_t size, unsigned machine,
                                          size_t span[2]) {
  return dotclock_cable_state_span(bytes, size, machine, &span[0], &span[1]);
}

EXPORT(printer_create)
const DotclockError *web_printer_create(Dotclock *gb, DotclockPrinter **created) {
  return dotclock_printer_create(gb, created);
}

EXPORT(printer_destroy) void web_printer_destroy(DotclockPrinter *printer) {
  dotclock_printer_destroy(printer);
}

EXPORT(printer_is_busy) bool web_printer_is_busy(DotclockPrinter *printer) {
  return dotclock_printer_is_busy(printer);
}

EXPORT(printer_take_print)
size_t web_printer_take_print(DotclockPrinter *printer, const uint8_t **greys) {
  return dotclock_printer_take_print(printer, greys);
}

EXPORT(printer_tear_off) void web_printer_tear_off(DotclockPrinter *printer) {
  dotclock_printer_tear_off(printer);
}
