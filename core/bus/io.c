#include "machine.h"

#include "bus/registers.h"

enum { FF75_BITS = 0x70 };

static bool is_apu(uint16_t address) { return address >= REG_APU_FIRST && address <= REG_APU_LAST; }

// Whether a register from FF4C to FF7F answers on this machine, in its present mode
// (measured: mooneye's unused_hwio-C).
static bool has_color_register(const Dotclock *gb, uint16_t address) {
  switch (address) {
  case REG_VBK:
  case REG_BCPS:
  case REG_OCPS:
  case REG_FF72:
  case REG_FF73:
  case REG_FF75:
  case REG_PCM12:
  case REG_PCM34: return gb->quirks->color;
  default: return gb->cgb_mode;
  }
}

static uint8_t read_color_register(Dotclock *gb, uint16_t address) {
  switch (address) {
  case REG_KEY1: return gb->double_speed << 7 | 0x7E | gb->speed_switch_armed;
  case REG_HDMA5: return hdma_read(gb);
  case REG_RP: return infrared_read(gb);
  case REG_VBK:
  case REG_BCPS:
  case REG_BCPD:
  case REG_OCPS:
  case REG_OCPD:
  case REG_OPRI: return ppu_read(gb, address);
  case REG_SVBK: return gb->memory.svbk | ~(WRAM_BANKS - 1);
  case REG_FF72:
  case REG_FF73:
  case REG_FF74: return gb->io.spare[address - REG_FF72];
  case REG_FF75: return gb->io.spare[address - REG_FF72] | ~FF75_BITS;
  case REG_PCM12:
  case REG_PCM34: return apu_read(gb, address);
  default: return 0xFF;
  }
}

bool io_tells_next_change(const Dotclock *gb, uint16_t address) {
  if (address == REG_SC || address == REG_RP) return !gb->serial.plug;
  if (address < REG_LCDC) return address == REG_P1 || address == REG_IF;
  return address != REG_BCPD && address != REG_OCPD && address != REG_PCM12 && address != REG_PCM34;
}

uint8_t io_read(Dotclock *gb, uint16_t address) {
  if (address == REG_IE) return gb->interrupts.enabled;
  if (address >= MAP_HRAM) return gb->memory.hram[address - MAP_HRAM];
  if (address > REG_WX) {
    return has_color_register(gb, address) ? read_color_register(gb, address) : 0xFF;
  }
  if (address == REG_DMA) return gb->oam_dma.page;
  if (address >= REG_LCDC) return ppu_read(gb, address);
  if (is_apu(address)) return apu_read(gb, address);
  switch (address) {
  case REG_P1: return joypad_read(gb);
  case REG_SB:
  case REG_SC: return serial_read(gb, address);
  case REG_DIV:
  case REG_TIMA:
  case REG_TMA:
  case REG_TAC: return timer_read(gb, address);
  case REG_IF: return interrupts_read_if(gb);
  default: return 0xFF;
  }
}

static void write_color_register(Dotclock *gb, uint16_t address, uint8_t value) {
  switch (address) {
  case REG_KEY0:
    if (gb->boot_rom_mapped) gb->io.key0 = value;
    break;
  case REG_KEY1: gb->speed_switch_armed = value & 1; break;
  case REG_HDMA1:
  case REG_HDMA2:
  case REG_HDMA3:
  case REG_HDMA4:
  case REG_HDMA5: hdma_write(gb, address, value); break;
  case REG_RP: infrared_write(gb, value); break;
  case REG_VBK:
  case REG_BCPS:
  case REG_OCPS:
  case REG_OPRI: ppu_write(gb, address, value); break;
  case REG_SVBK:
    oam_dma_catch_up(gb);
    gb->memory.svbk = value % WRAM_BANKS;
    bus_map(gb);
    break;
  case REG_FF72:
  case REG_FF73:
  case REG_FF74:
  case REG_FF75: gb->io.spare[address - REG_FF72] = value; break;
  default: break;
  }
}

// Unmapping the boot ROM also fixes the mode that it chose in KEY0 (Pan Docs).
static void write_bank(Dotclock *gb, uint8_t value) {
  if (!gb->boot_rom_mapped || !(value & 1)) return;
  gb->boot_rom_mapped = false;
  if (boot_key0_selects_compatibility(gb->io.key0)) ppu_enter_compatibility_mode(gb);
  bus_map(gb);
}

static void write_system_register(Dotclock *gb, uint16_t address, uint8_t value) {
  switch (address) {
  case REG_P1: joypad_write(gb, value); break;
  case REG_SB:
  case REG_SC: serial_write(gb, address, value); break;
  case REG_DIV:
  case REG_TIMA:
  case REG_TMA:
  case REG_TAC: timer_write(gb, address, value); break;
  case REG_IF: interrupts_write_if(gb, value); break;
  default: break;
  }
}

// Not inlined, so that a write to a palette, of which there may be thousands a frame, stays light.
__attribute__((noinline)) static void write_other(Dotclock *gb, uint16_t address, uint8_t value) {
  if (address == REG_IE)
    interrupts_write_ie(gb, value);
  else if (address >= MAP_HRAM)
    gb->memory.hram[address - MAP_HRAM] = value;
  else if (address < REG_APU_FIRST)
    write_system_register(gb, address, value);
  else if (is_apu(address))
    apu_write(gb, address, value);
  else if (address == REG_DMA)
    oam_dma_start(gb, value);
  else if (address <= REG_WX)
    ppu_write(gb, address, value);
  else if (address == REG_BANK)
    write_bank(gb, value);
  else if (has_color_register(gb, address))
    write_color_register(gb, address, value);
}

void io_write(Dotclock *gb, uint16_t address, uint8_t value) {
  if ((address == REG_BCPD || address == REG_OCPD) && gb->cgb_mode)
    palettes_write_data(gb, address == REG_OCPD, value);
  else
    write_other(gb, address, value);
}

void io_restore(Dotclock *gb, uint8_t key0) { gb->io = (Io){.key0 = key0}; }

void io_serialize(Dotclock *gb, StateStream *stream) {
  serialize_u8(stream, &gb->io.key0, 0xFF);
  serialize_bytes(stream, gb->io.spare, sizeof gb->io.spare);
}
