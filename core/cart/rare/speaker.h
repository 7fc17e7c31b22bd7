// The piezo speaker in a HuC3 or TAMA5 cartridge. It is heard in both ears, past the console's
// mixer, so NR50 to NR52 do not touch it.
//
// Inferred: no document gives its pitches or rhythms. A tone here is a second long and has one to
// four beeps, at 2,048 or 4,096 Hz, which a clock's crystal divides to.
#pragma once

#include "cart/mapper.h"

enum { SPEAKER_TONES = 4, SPEAKER_ALARM_SECONDS = 10 };

// Begins tone 0 to 3, unless one is still sounding.
void speaker_play(Dotclock *gb, unsigned tone);

// For Mapper.add_sound and Mapper.serialize.
void speaker_add_sound(Dotclock *gb);
void speaker_serialize(Cart *cart, StateStream *stream);
