// What the host gives to an MBC7's accelerometer and a Pocket Camera's sensor.
#include <string.h>

#include "machine.h"

enum { ONE_GRAVITY = 0x70, MOST_GRAVITIES = 4 };

static int16_t sensor_steps(float gravities) {
  if (gravities >= -MOST_GRAVITIES && gravities <= MOST_GRAVITIES) {
    return (int16_t)(gravities * ONE_GRAVITY);
  }
  // Not a number counts as level.
  return (int16_t)(((gravities > 0) - (gravities < 0)) * MOST_GRAVITIES * ONE_GRAVITY);
}

void dotclock_set_tilt(Dotclock *gb, float x, float y) {
  gb->cart.tilt_x = sensor_steps(x);
  gb->cart.tilt_y = sensor_steps(y);
}

bool dotclock_wants_picture(const Dotclock *gb) { return gb->cart.picture_wanted_frames > 0; }

void dotclock_set_picture(Dotclock *gb, const uint8_t *greys) {
  if (gb->cart.info.camera)
    memcpy(gb->cart.picture, greys, (size_t)DOTCLOCK_CAMERA_WIDTH * DOTCLOCK_CAMERA_HEIGHT);
}
