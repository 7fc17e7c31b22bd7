// The Color's VRAM DMA: all at once (general purpose), or 16 bytes each time that STAT's mode
// becomes 0. It takes the bus between two instructions, and the CPU stands still while it copies.
#pragma once

#include "clock/clock.h"
#include "dotclock.h"
#include "state/stream.h"

typedef enum { HDMA_IDLE, HDMA_GENERAL, HDMA_HBLANK } HdmaMode;

typedef enum {
  HDMA_NO_REQUEST,
  HDMA_DUE,       // at the end of this instruction
  HDMA_HELD,      // it met HALT or STOP, and waits for the CPU to wake
  HDMA_CUT_SHORT, // it met the switch to double speed, and is the transfer's last
} HdmaRequest;

typedef struct {
  uint16_t source, destination;
  uint8_t blocks_left; // less one, as HDMA5 shows it
  uint8_t mode;        // an HdmaMode
  uint8_t request;     // an HdmaRequest
  bool saw_mode_0;     // STAT's mode at the last check, which is not made while the CPU sleeps
} Hdma;

void hdma_power_on(Dotclock *gb);
uint8_t hdma_read(Dotclock *gb);
void hdma_write(Dotclock *gb, uint16_t address, uint8_t value);

// Between instructions: copies what is due, which moves `gb->now` on.
void hdma_catch_up(Dotclock *gb);

// Call it before a write that changes STAT's mode at an unusual time.
void hdma_before_mode_change(Dotclock *gb);

// Call it as HALT or STOP goes to sleep. Returns whether a block was about to begin: the CPU has
// then fetched its next opcode, and kept PC behind.
bool hdma_pause(Dotclock *gb);
void hdma_resume(Dotclock *gb);
void hdma_speed_switched(Dotclock *gb);

void hdma_serialize(Dotclock *gb, StateStream *stream);
