// The four sound channels.
#pragma once

#include "machine.h"

typedef struct {
  bool on, left, right;
  uint8_t volume;      // 0 to 15
  uint32_t millihertz; // of the tone; for noise, of its shift register's clock
  int length;          // in 256ths of a second until it stops, or -1
} ChannelView;

ChannelView sound_channel(Dotclock *gb, int channel);

// Takes a bit for each channel out of the mix. The machine does not notice.
void sound_mute(Dotclock *gb, uint8_t channels);
