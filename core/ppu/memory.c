// VRAM and OAM as the CPU finds them.
#include "ppu/internal.h"

#include "bus/registers.h"
#include "ppu/dma_ports.h"

uint8_t *ppu_vram(Dotclock *gb, uint16_t address) {
  return &gb->ppu.vram[gb->ppu.vbk * VRAM_BANK_BYTES + address % VRAM_BANK_BYTES];
}

uint8_t ppu_read_vram(Dotclock *gb, uint16_t address) {
  if (!is_between_lines(gb) && status_is_locked(gb, &gb->timing->lock.vram_read)) return 0xFF;
  return *ppu_vram(gb, address);
}

void ppu_write_vram(Dotclock *gb, uint16_t address, uint8_t value) {
  if (!is_between_lines(gb) && !draw_unless_locked(gb, &gb->timing->lock.vram_write)) return;
  *ppu_vram(gb, address) = value;
  ppu_forget_tiles(&gb->ppu);
}

// CPU CGB C and D have RAM behind FEA0-FEFF, some of it mirrored. cgb-acid-hell tells them by it.
uint8_t *ppu_oam_byte(Dotclock *gb, uint16_t address) {
  if (address < MAP_UNUSABLE) return &gb->ppu.oam[address - MAP_OAM];
  if (gb->model != DOTCLOCK_MODEL_CGB_C && gb->model != DOTCLOCK_MODEL_CGB_D) return NULL;
  if (gb->model == DOTCLOCK_MODEL_CGB_C)
    address &= ~0x18;
  else if (address >= 0xFEC0)
    address |= 0xF0;
  return &gb->ppu.unusable[address - MAP_UNUSABLE];
}

uint8_t ppu_read_unusable(Dotclock *gb, uint16_t address) {
  const uint8_t *ram = ppu_oam_byte(gb, address);
  if (ram) return *ram;
  return gb->quirks->color ? (address >> 4 & 0x0F) * 0x11 : 0;
}

uint8_t ppu_read_oam(Dotclock *gb, uint16_t address) {
  if (status_is_locked(gb, &gb->timing->lock.oam_read)) return 0xFF;
  return address < MAP_UNUSABLE ? gb->ppu.oam[address - MAP_OAM] : ppu_read_unusable(gb, address);
}

void ppu_write_oam(Dotclock *gb, uint16_t address, uint8_t value) {
  const LocksTiming *locks = &gb->timing->lock;
  if (status_is_locked(gb, &locks->oam_write)) {
    Ticks at = gb->now - gb->ppu.line_start;
    if (at < locks->oam_gap || at >= locks->oam_gap_end) return;
  }
  ppu_draw_until(gb, gb->now);
  uint8_t *byte = ppu_oam_byte(gb, address);
  if (byte) *byte = value;
}
