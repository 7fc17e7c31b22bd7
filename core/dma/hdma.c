#include "machine.h"

#include "bus/registers.h"
#include "ppu/dma_ports.h"

enum {
  BLOCK_BYTES = 16,
  TICKS_PER_BYTE = 2 * TICKS_PER_DOT, // at either speed
  BLOCK_TICKS = BLOCK_BYTES * TICKS_PER_BYTE,
  HDMA5_HBLANK = 0x80,
  HDMA5_LENGTH = 0x7F,
};

// Where the boot ROM's last transfer ended (measured: docboy's hdma_transfer_write_hdma5).
enum { SOURCE_AFTER_BOOT = 0xD430, DESTINATION_AFTER_BOOT = 0x99D0 };

void hdma_power_on(Dotclock *gb) {
  gb->hdma = (Hdma){.blocks_left = HDMA5_LENGTH};
  if (gb->boot_rom_mapped) return;
  gb->hdma.source = SOURCE_AFTER_BOOT;
  gb->hdma.destination = DESTINATION_AFTER_BOOT;
}

uint8_t hdma_read(Dotclock *gb) {
  return (gb->hdma.mode == HDMA_IDLE ? HDMA5_HBLANK : 0) | gb->hdma.blocks_left;
}

static bool is_cartridge(uint16_t address) {
  return address < MAP_VRAM || (address >= MAP_CARTRIDGE_RAM && address < MAP_WRAM);
}

// Only the cartridge and work RAM answer the DMA (measured: docboy's gdma_source_*).
static bool is_driven(uint16_t address) {
  return is_cartridge(address) || (address >= MAP_WRAM && address < MAP_ECHO);
}

static uint8_t read_source(Dotclock *gb, uint16_t address, uint8_t open_bus) {
  if (!is_driven(address)) return open_bus;
  return address >= MAP_WRAM ? *bus_wram(gb, address) : cart_read(gb, address);
}

// What the cartridge's data lines carry in this M-cycle, in which the CPU fetches its next opcode.
static uint8_t cartridge_bus(Dotclock *gb) {
  enum { ANY_CARTRIDGE_ADDRESS = 0 };
  if (oam_dma_conflicts(gb, ANY_CARTRIDGE_ADDRESS)) {
    return oam_dma_conflicting_read(gb, ANY_CARTRIDGE_ADDRESS);
  }
  return is_cartridge(gb->cpu.pc) ? cart_read(gb, gb->cpu.pc) : 0xFF;
}

// `residue` is on the data lines for the first byte, and has faded by the second (inferred
// from the same tests).
static void copy_by_bytes(Dotclock *gb, uint8_t residue) {
  const Hdma *hdma = &gb->hdma;
  int per_cycle = cycle_ticks(gb) / TICKS_PER_BYTE;
  uint8_t bytes[BLOCK_BYTES];
  for (int i = 0; i < BLOCK_BYTES; i++)
    bytes[i] = read_source(gb, hdma->source + i, i ? 0xFF : residue);
  for (int i = 0; i < BLOCK_BYTES; i++) {
    ppu_write_vram_by_dma(gb, hdma->destination + i, bytes[i]);
    // OAM takes one byte an M-cycle, the last.
    int last = i + per_cycle - 1;
    if (i % per_cycle == 0 && oam_dma_is_busy(gb))
      oam_dma_divert(gb, hdma->source + last, bytes[last]);
    gb->now += TICKS_PER_BYTE;
  }
}

static void copy_block(Dotclock *gb, uint8_t residue) {
  Hdma *hdma = &gb->hdma;
  // There is no page in reference mode, nor during an OAM DMA.
  const uint8_t *page = gb->bus.read_pages[hdma->source >> PAGE_BITS];
  if (page && is_driven(hdma->source) && ppu_leaves_vram_alone(gb, BLOCK_TICKS)) {
    ppu_store_vram(gb, hdma->destination, &page[hdma->source % PAGE_BYTES], BLOCK_BYTES);
    gb->now += BLOCK_TICKS;
  } else {
    copy_by_bytes(gb, residue);
  }
  hdma->source += BLOCK_BYTES;
  hdma->destination += BLOCK_BYTES;
}

// The destination is a 16-bit counter, of which VRAM sees 13. Its overflow ends the transfer
// (Pan Docs).
static void count_block(Hdma *hdma) {
  hdma->blocks_left = (hdma->blocks_left - 1) & HDMA5_LENGTH;
  if (hdma->blocks_left == HDMA5_LENGTH || hdma->destination == 0) hdma->mode = HDMA_IDLE;
}

static void serve_request(Dotclock *gb) {
  Hdma *hdma = &gb->hdma;
  oam_dma_catch_up(gb);
  uint8_t residue = is_driven(hdma->source) ? 0xFF : cartridge_bus(gb);
  // The CPU hands the bus over in an opcode fetch, which HALT and STOP have made already.
  // The opcode is kept only if it is in VRAM, since elsewhere it reads the same afterwards
  // (measured: Gambatte's hdma_pc_7ffe).
  if (hdma->request == HDMA_DUE) {
    if (gb->cpu.pc >= MAP_VRAM && gb->cpu.pc < MAP_CARTRIDGE_RAM && !gb->cpu.prefetched)
      cpu_prefetch(gb);
    gb->now += cycle_ticks(gb);
  }
  do {
    copy_block(gb, residue);
    residue = 0xFF;
    if (hdma->request == HDMA_CUT_SHORT)
      hdma->mode = HDMA_IDLE;
    else
      count_block(hdma);
  } while (hdma->mode == HDMA_GENERAL);
  hdma->request = HDMA_NO_REQUEST;
  machine_catch_up(gb);
}

// Requests a block if the mode has become 0. Returns when to look again.
static Ticks watch_mode(Dotclock *gb) {
  Hdma *hdma = &gb->hdma;
  if (hdma->mode != HDMA_HBLANK || gb->cpu.sleep != CPU_AWAKE) return NEVER;
  Ticks next;
  bool mode_0 = ppu_signals_mode_0(gb, &next);
  if (mode_0 && !hdma->saw_mode_0 && !hdma->request) hdma->request = HDMA_DUE;
  hdma->saw_mode_0 = mode_0;
  return next;
}

void hdma_catch_up(Dotclock *gb) {
  Hdma *hdma = &gb->hdma;
  Ticks next = watch_mode(gb);
  while (hdma->request && (gb->cpu.sleep == CPU_AWAKE || hdma->request == HDMA_CUT_SHORT)) {
    serve_request(gb);
    // A mode 0 that began during the block is missed (measured: Gambatte's
    // hdma_transition_ei_halt_late_unhalt).
    if (hdma->mode == HDMA_HBLANK) hdma->saw_mode_0 = true;
    next = watch_mode(gb);
  }
  schedule(gb, EVENT_HDMA, next);
}

void hdma_before_mode_change(Dotclock *gb) {
  if (gb->hdma.mode != HDMA_HBLANK) return;
  watch_mode(gb);
  schedule(gb, EVENT_HDMA, gb->now);
}

bool hdma_pause(Dotclock *gb) {
  watch_mode(gb);
  if (!gb->hdma.request) return false;
  gb->hdma.request = HDMA_HELD;
  cpu_prefetch(gb);
  return true;
}

void hdma_resume(Dotclock *gb) {
  if (gb->hdma.mode != HDMA_IDLE) schedule(gb, EVENT_HDMA, gb->now);
}

void hdma_speed_switched(Dotclock *gb) {
  if (gb->hdma.request == HDMA_HELD && gb->double_speed) gb->hdma.request = HDMA_CUT_SHORT;
  hdma_resume(gb);
}

// A block that was already requested outlives the cancellation of its transfer (measured:
// Gambatte's hdma_late_disable tests).
static void write_control(Dotclock *gb, uint8_t value) {
  Hdma *hdma = &gb->hdma;
  watch_mode(gb);
  hdma->blocks_left = value & HDMA5_LENGTH;
  if (value & HDMA5_HBLANK) {
    if (hdma->mode != HDMA_HBLANK) hdma->saw_mode_0 = false;
    hdma->mode = HDMA_HBLANK;
  } else if (hdma->mode == HDMA_HBLANK) {
    hdma->mode = HDMA_IDLE;
  } else {
    hdma->mode = HDMA_GENERAL;
    hdma->request = HDMA_DUE;
  }
  schedule(gb, EVENT_HDMA, gb->now);
}

void hdma_write(Dotclock *gb, uint16_t address, uint8_t value) {
  Hdma *hdma = &gb->hdma;
  switch (address) {
  case REG_HDMA1: hdma->source = value << 8 | (hdma->source & 0xFF); break;
  case REG_HDMA2: hdma->source = (hdma->source & 0xFF00) | (value & 0xF0); break;
  case REG_HDMA3: hdma->destination = value << 8 | (hdma->destination & 0xFF); break;
  case REG_HDMA4: hdma->destination = (hdma->destination & 0xFF00) | (value & 0xF0); break;
  default: write_control(gb, value); break;
  }
}

void hdma_serialize(Dotclock *gb, StateStream *stream) {
  Hdma *hdma = &gb->hdma;
  if (!stream_is_loading(stream)) {
    watch_mode(gb);
    if (hdma->mode != HDMA_HBLANK || gb->cpu.sleep == CPU_LOCKED) hdma->saw_mode_0 = false;
  }
  serialize_u16(stream, &hdma->source, 0xFFFF);
  serialize_u16(stream, &hdma->destination, 0xFFFF);
  stream_require(stream, (hdma->source | hdma->destination) % BLOCK_BYTES == 0);
  serialize_u8(stream, &hdma->blocks_left, HDMA5_LENGTH);
  serialize_u8(stream, &hdma->mode, HDMA_HBLANK);
  serialize_u8(stream, &hdma->request, HDMA_CUT_SHORT);
  serialize_bool(stream, &hdma->saw_mode_0);
}
