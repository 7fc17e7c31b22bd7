#include "link/infrared.h"

#include "machine.h"

enum {
  RP_LED = 1 << 0,
  RP_DARK = 1 << 1,
  RP_UNUSED = 0x3C,
  RP_READ_ENABLE = 0xC0,
  // The Color's sensor adapts to steady light: after about 3 ms (Pan Docs).
  FADE_TICKS = 25166,
};

static bool is_lit(const Infrared *infrared) {
  return (infrared->rp & RP_LED) || infrared->cartridge_led;
}

// Returns the machine that shines on this one, if any. Games time the pulses by counting cycles,
// so a read asks the cable to keep the two machines close.
static const Dotclock *look_for_light(Dotclock *gb) {
  const LinkPlug *plug = gb->serial.plug;
  if (!plug || !plug->facing) return NULL;
  if (!gb->peeking) serial_announce(gb, LINK_INFRARED);
  return is_lit(&plug->facing->gb->infrared) ? plug->facing->gb : NULL;
}

static void set_leds(Dotclock *gb, uint8_t rp, bool cartridge_led) {
  Infrared *infrared = &gb->infrared;
  bool was_lit = is_lit(infrared);
  infrared->rp = rp;
  infrared->cartridge_led = cartridge_led;
  if (is_lit(infrared) != was_lit) infrared->lit_since = was_lit ? 0 : gb->now;
}

uint8_t infrared_read(Dotclock *gb) {
  if (!gb->cgb_mode) return 0xFF;
  uint8_t rp = gb->infrared.rp | RP_UNUSED;
  const Dotclock *source = (rp & RP_READ_ENABLE) == RP_READ_ENABLE ? look_for_light(gb) : NULL;
  bool light = source && source->now - source->infrared.lit_since < FADE_TICKS;
  return light ? rp : rp | RP_DARK;
}

void infrared_write(Dotclock *gb, uint8_t value) {
  if (gb->cgb_mode) set_leds(gb, value & (RP_READ_ENABLE | RP_LED), gb->infrared.cartridge_led);
}

void infrared_set_cartridge_led(Dotclock *gb, bool on) { set_leds(gb, gb->infrared.rp, on); }

bool infrared_sees_light(Dotclock *gb) { return look_for_light(gb) != NULL; }

void infrared_power_on(Dotclock *gb) { gb->infrared = (Infrared){0}; }

void infrared_serialize(Dotclock *gb, StateStream *stream) {
  Infrared *infrared = &gb->infrared;
  serialize_u8(stream, &infrared->rp, 0xFF);
  serialize_bool(stream, &infrared->cartridge_led);
  serialize_i64(stream, &infrared->lit_since, 0, gb->now);
  stream_require(stream, !(infrared->rp & (RP_UNUSED | RP_DARK)));
}
