// The exports behind js/engine/states.js and rewind.js.
#include "dotclock.h"
#include "export.h"

EXPORT(save_state)
size_t web_save_state(Dotclock *gb, unsigned parts, double now, uint8_t *out, size_t capacity) {
  return dotclock_save_state(gb, (DotclockSaveOptions){parts, (int64_t)now}, out, capacity);
}

EXPORT(load_state)
const DotclockError *web_load_state(Dotclock *gb, const uint8_t *bytes, size_t size,
                                    bool keep_battery) {
  return dotclock_load_state(gb, bytes, size, keep_battery ? DOTCLOCK_LOAD_KEEP_BATTERY : 0);
}

EXPORT(state_model)
const DotclockError *web_state_model(const uint8_t *bytes, size_t size, DotclockModel *model) {
  return dotclock_state_model(bytes, size, model);
}

EXPORT(power_on_noise) void web_power_on_noise(uint8_t *bytes, size_t size) {
  dotclock_power_on_noise(bytes, size);
}

EXPORT(run_ahead) void web_run_ahead(Dotclock *gb, unsigned frames) {
  dotclock_run_ahead(gb, frames);
}

EXPORT(rewind_create)
const DotclockError *web_rewind_create(Dotclock *gb, size_t max_bytes, DotclockRewind **created) {
  return dotclock_rewind_create(gb, max_bytes, created);
}

EXPORT(rewind_destroy) void web_rewind_destroy(DotclockRewind *rewind) {
  dotclock_rewind_destroy(rewind);
}

EXPORT(rewind_record) void web_rewind_record(DotclockRewind *rewind) {
  dotclock_rewind_record(rewind);
}

EXPORT(rewind_step) bool web_rewind_step(DotclockRewind *rewind) {
  return dotclock_rewind_step(rewind);
}

EXPORT(rewind_clear) void web_rewind_clear(DotclockRewind *rewind) {
  dotclock_rewind_clear(rewind);
}

EXPORT(rewind_seconds) double web_rewind_seconds(const DotclockRewind *rewind, const Dotclock *gb) {
  return (double)dotclock_rewind_ticks(rewind) / dotclock_ticks_per_second(gb);
}
