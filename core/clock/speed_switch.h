// The STOP instruction, which also switches a Color between its two speeds.
#pragma once

#include "dotclock.h"

// Executes STOP, after its opcode was fetched.
void stop_execute(Dotclock *gb);

// Enters STOP mode, which is what STOP does when nothing is in its way.
void stop_clocks(Dotclock *gb);

// Restarts the clocks after STOP, when a button is down.
void stop_wake(Dotclock *gb);
