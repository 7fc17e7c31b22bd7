// What the LCD shows while a music file plays: its title, its author and the track.
#pragma once

#include "dotclock.h"

void gbs_draw_screen(Dotclock *gb);
