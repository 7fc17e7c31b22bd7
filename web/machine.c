// The exports behind js/engine/game-boy.js.
#include "dotclock.h"
#include "export.h"

// Where the last call left the result that it could not return.
static const void *result;

EXPORT(result) const void *web_result(void) { return result; }

EXPORT(create)
const DotclockError *web_create(const uint8_t *rom, size_t rom_size, const uint8_t *boot_rom,
                                size_t boot_rom_size, DotclockModel model, uint32_t sample_rate,
                                bool reference, const char *mapper) {
  DotclockConfig config = {
      .rom = rom,
      .rom_size = rom_size,
      .boot_rom = boot_rom,
      .boot_rom_size = boot_rom_size,
      .model = model,
      .sample_rate = sample_rate,
      .reference = reference,
      .mapper = mapper,
  };
  Dotclock *gb = NULL;
  const DotclockError *error = dotclock_create(&config, &gb);
  result = gb;
  return error;
}

EXPORT(destroy) void web_destroy(Dotclock *gb) { dotclock_destroy(gb); }

EXPORT(reset) void web_reset(Dotclock *gb) { dotclock_reset(gb); }

EXPORT(model) DotclockModel web_model(const Dotclock *gb) { return dotclock_model(gb); }

EXPORT(frame_rate) double web_frame_rate(const Dotclock *gb) {
  return (double)dotclock_ticks_per_second(gb) / DOTCLOCK_TICKS_PER_FRAME;
}

EXPORT(ticks) double web_ticks(const Dotclock *gb) { return (double)dotclock_ticks(gb); }

// Runs to the end of the frame, or to another of the DotclockStop reasons in `stop_at`.
EXPORT(run_frame) unsigned web_run_frame(Dotclock *gb, bool draw, unsigned stop_at) {
  dotclock_set_drawing(gb, draw);
  unsigned reasons = 0;
  while (!reasons)
    reasons = dotclock_run(gb, 2 * DOTCLOCK_TICKS_PER_FRAME, stop_at | DOTCLOCK_STOP_FRAME);
  if (!draw) dotclock_set_drawing(gb, true);
  return reasons;
}

EXPORT(pixels) const uint8_t *web_pixels(const Dotclock *gb) { return dotclock_pixels(gb); }

EXPORT(set_buttons)
void web_set_buttons(Dotclock *gb, unsigned player, unsigned held, unsigned position) {
  dotclock_set_buttons_at(gb, player, (uint8_t)held, (uint8_t)position);
}

EXPORT(watches_buttons) bool web_watches_buttons(const Dotclock *gb) {
  return dotclock_watches_buttons(gb);
}

EXPORT(link_port_in_use) bool web_link_port_in_use(const Dotclock *gb) {
  return dotclock_link_port_in_use(gb);
}

// The address, opcode and bank, or null while the CPU runs.
EXPORT(crash) const int32_t *web_crash(Dotclock *gb) {
  DotclockCrash crash;
  return dotclock_crash(gb, &crash) ? NUMBERS(crash.address, crash.opcode, crash.bank) : NULL;
}

EXPORT(registers) const int32_t *web_registers(const Dotclock *gb) {
  DotclockRegisters r;
  dotclock_registers(gb, &r);
  return NUMBERS(r.a, r.f, r.b, r.c, r.d, r.e, r.h, r.l, r.sp, r.pc);
}

EXPORT(peek) unsigned web_peek(Dotclock *gb, unsigned address) {
  return dotclock_peek(gb, (uint16_t)address);
}

EXPORT(set_sample_rate) void web_set_sample_rate(Dotclock *gb, uint32_t rate) {
  dotclock_set_sample_rate(gb, rate);
}

EXPORT(take_audio) size_t web_take_audio(Dotclock *gb) {
  const float *samples = NULL;
  size_t frames = dotclock_take_audio(gb, &samples);
  result = samples;
  return frames;
}

EXPORT(forecast_audio) size_t web_forecast_audio(Dotclock *gb, size_t frames) {
  const float *samples = NULL;
  frames = dotclock_forecast_audio(gb, frames, &samples);
  result = samples;
  return frames;
}

EXPORT(take_serial) size_t web_take_serial(Dotclock *gb) {
  const uint8_t *bytes = NULL;
  size_t size = dotclock_take_serial(gb, &bytes);
  result = bytes;
  return size;
}

EXPORT(set_color_palette) void web_set_color_palette(Dotclock *gb, DotclockPalette palette) {
  dotclock_set_color_palette(gb, palette);
}
