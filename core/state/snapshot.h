// A raw copy of a machine, restored within the same API call: to undo a refused state, or after
// running ahead. Unlike a state, it also covers output to the host (sound, serial bytes, the save's
// revision). It leaves out the frame buffers. Each machine has room for one.
#pragma once

#include "dotclock.h"

size_t snapshot_size(const Dotclock *gb);
void snapshot_take(Dotclock *gb);
void snapshot_restore(Dotclock *gb);
void snapshot_restore_cartridge_ram(Dotclock *gb);

// Takes the snapshot, and turns off sound, tracing and the link port: what runs next has no effect.
void speculation_begin(Dotclock *gb);

// Restores the snapshot, but goes on showing the last frame that was finished since.
void speculation_end(Dotclock *gb);
