#include "debug/io_registers.h"

#define ON "=off/on"
#define INTERRUPTS "00 VBlank" ON ";11 STAT" ON ";22 Timer" ON ";33 Serial" ON ";44 Joypad" ON
#define DUTY "76 Duty=12.5%/25%/50%/75%"
#define ENVELOPE "74 Volume;33 Envelope=down/up;20 Pace"
#define LENGTH "66 Length timer" ON
#define SHADES "10 Colour 0;32 Colour 1;54 Colour 2;76 Colour 3"
#define PALETTE_INDEX "77 Increment" ON ";53 Palette;21 Colour;00 Byte=low/high"

const IoRegister IO_REGISTERS[] = {
    {0xFF00, "P1", "Joypad", "55 Buttons=selected/off;44 D-pad=selected/off;30 Lines"},
    {0xFF01, "SB", "Serial", ""},
    {0xFF02, "SC", "Serial", "77 Transfer" ON ";11 Speed=normal/high;00 Clock=external/internal"},
    {0xFF04, "DIV", "Timer", ""},
    {0xFF05, "TIMA", "Timer", ""},
    {0xFF06, "TMA", "Timer", ""},
    {0xFF07, "TAC", "Timer", "22 Timer" ON ";10 M-cycles a step=256/4/16/64"},
    {0xFF0F, "IF", "Interrupts", INTERRUPTS},
    {0xFF10, "NR10", "Sound", "64 Sweep pace;33 Direction=up/down;20 Step"},
    {0xFF11, "NR11", "Sound", DUTY},
    {0xFF12, "NR12", "Sound", ENVELOPE},
    {0xFF13, "NR13", "Sound", ""},
    {0xFF14, "NR14", "Sound", LENGTH},
    {0xFF16, "NR21", "Sound", DUTY},
    {0xFF17, "NR22", "Sound", ENVELOPE},
    {0xFF18, "NR23", "Sound", ""},
    {0xFF19, "NR24", "Sound", LENGTH},
    {0xFF1A, "NR30", "Sound", "77 DAC" ON},
    {0xFF1B, "NR31", "Sound", ""},
    {0xFF1C, "NR32", "Sound", "65 Volume=mute/100%/50%/25%"},
    {0xFF1D, "NR33", "Sound", ""},
    {0xFF1E, "NR34", "Sound", LENGTH},
    {0xFF20, "NR41", "Sound", ""},
    {0xFF21, "NR42", "Sound", ENVELOPE},
    {0xFF22, "NR43", "Sound", "74 Shift;33 LFSR=15 bits/7 bits;20 Divider"},
    {0xFF23, "NR44", "Sound", LENGTH},
    {0xFF24, "NR50", "Sound", "64 Left volume;20 Right volume"},
    {0xFF25, "NR51", "Sound", "74 Left channels;30 Right channels"},
    {0xFF26, "NR52", "Sound",
     "77 Sound" ON ";00 Pulse 1" ON ";11 Pulse 2" ON ";22 Wave" ON ";33 Noise" ON},
    {0xFF40, "LCDC", "Video",
     "77 LCD" ON ";66 Window map=$9800/$9C00;55 Window" ON ";44 Tiles=$8800/$8000;"
     "33 Background map=$9800/$9C00;22 Object size=8x8/8x16;11 Objects" ON ";00 Background" ON},
    {0xFF41, "STAT", "Video",
     "66 LYC interrupt" ON ";55 Mode 2 interrupt" ON ";44 Mode 1 interrupt" ON
     ";33 Mode 0 interrupt" ON ";22 LY equals LYC=no/yes;10 Mode=HBlank/VBlank/OAM scan/drawing"},
    {0xFF42, "SCY", "Video", ""},
    {0xFF43, "SCX", "Video", ""},
    {0xFF44, "LY", "Video", ""},
    {0xFF45, "LYC", "Video", ""},
    {0xFF46, "DMA", "DMA", ""},
    {0xFF47, "BGP", "Video", SHADES},
    {0xFF48, "OBP0", "Video", SHADES},
    {0xFF49, "OBP1", "Video", SHADES},
    {0xFF4A, "WY", "Video", ""},
    {0xFF4B, "WX", "Video", ""},
    {0xFF4C, "KEY0", "System", ""},
    {0xFF4D, "KEY1", "System", "77 Speed=normal/double;00 Switch=off/armed"},
    {0xFF4F, "VBK", "Video", "00 Bank"},
    {0xFF50, "BANK", "System", ""},
    {0xFF51, "HDMA1", "DMA", ""},
    {0xFF52, "HDMA2", "DMA", ""},
    {0xFF53, "HDMA3", "DMA", ""},
    {0xFF54, "HDMA4", "DMA", ""},
    {0xFF55, "HDMA5", "DMA", "77 Transfer=running/idle;60 Blocks left, less one"},
    {0xFF56, "RP", "Serial", "76 Reading=off/off/off/on;11 Light=seen/none;00 LED" ON},
    {0xFF68, "BCPS", "Video", PALETTE_INDEX},
    {0xFF69, "BCPD", "Video", ""},
    {0xFF6A, "OCPS", "Video", PALETTE_INDEX},
    {0xFF6B, "OCPD", "Video", ""},
    {0xFF6C, "OPRI", "Video", "00 Object priority=by index/by X"},
    {0xFF70, "SVBK", "System", "20 Bank"},
    {0xFF76, "PCM12", "Sound", "30 Pulse 1;74 Pulse 2"},
    {0xFF77, "PCM34", "Sound", "30 Wave;74 Noise"},
    {0xFFFF, "IE", "Interrupts", INTERRUPTS},
};
const size_t IO_REGISTER_COUNT = sizeof IO_REGISTERS / sizeof *IO_REGISTERS;

const IoRegister *io_register_at(uint16_t address) {
  for (size_t i = 0; i < IO_REGISTER_COUNT && IO_REGISTERS[i].address <= address; i++)
    if (IO_REGISTERS[i].address == address) return &IO_REGISTERS[i];
  return NULL;
}

const IoRegister *io_register_named(Slice name) {
  for (size_t i = 0; i < IO_REGISTER_COUNT; i++) {
    Slice rest = name;
    take(&rest, "r");
    if (take(&rest, IO_REGISTERS[i].name) && (!slice_size(rest) || slice_is(rest, "_REG")))
      return &IO_REGISTERS[i];
  }
  return NULL;
}

bool take_io_field(Slice *fields, uint8_t value, IoField *field) {
  Slice text = take_until(fields, ';'), bits = take_word(&text);
  if (!slice_size(bits)) return false;
  unsigned high = bits.at[0] - '0', low = bits.at[1] - '0';
  field->value = (value & ((2U << high) - 1)) >> low;
  field->name = slice_trim(take_until(&text, '='));
  for (unsigned i = 0; i <= field->value; i++) field->meaning = take_until(&text, '/');
  return true;
}
