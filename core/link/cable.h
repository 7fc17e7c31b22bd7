// What cable.c and cable_state.c share.
#pragma once

#include "link/serial.h"

// The first Super Game Boy's clock is faster, so the cable counts in a unit that divides both.
typedef int64_t CableTime;

typedef struct {
  LinkPlug plug;
  CableTime tick;    // the length of this machine's tick
  CableTime elapsed; // since the frame began
} CableEnd;

struct DotclockCable {
  CableEnd ends[2];
  CableTime infrared_until;
  CableTime high_speed_until;
  uint8_t leader; // the end that has, or is expected to have, the high-speed clock
};
