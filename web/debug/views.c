// The exports behind js/debug/views.js and search.js.
#include "debug/io_registers.h"
#include "debug/views/search.h"
#include "debug/views/sound.h"
#include "debug/views/video.h"
#include "json.h"
#include "ppu/internal.h"

EXPORT(draw_tiles) void web_draw_tiles(const Debugger *d, int palette, uint32_t *out) {
  video_draw_tiles(d->gb, palette, out);
}

EXPORT(draw_map) void web_draw_map(const Debugger *d, uint16_t address, uint32_t *out) {
  video_draw_map(d->gb, address, out);
}

EXPORT(draw_object) void web_draw_object(const Debugger *d, unsigned index, uint32_t *out) {
  video_draw_object(d->gb, index, out);
}

static void write_rgb(const char *key, uint32_t rgba) {
  Text text = {0};
  text_format(&text, "#%02X%02X%02X", rgba & 0xFF, rgba >> 8 & 0xFF, rgba >> 16 & 0xFF);
  json_string(key, text.chars);
}

static void write_tile_use(const Debugger *d, TileUse use) {
  json_place("entry", d->symbols, use.entry);
  json_place("tile", d->symbols, use.tile);
  json_number("tileNumber", use.number);
  json_number("attributes", use.attributes);
  json_number("palette", use.palette);
  json_bool("xFlip", use.attributes & ATTRIBUTE_X_FLIP);
  json_bool("yFlip", use.attributes & ATTRIBUTE_Y_FLIP);
  json_bool("priority", use.attributes & ATTRIBUTE_PRIORITY);
}

EXPORT(map_cell) const char *web_map_cell(const Debugger *d, uint16_t address) {
  json_object(NULL);
  write_tile_use(d, video_map_cell(d->gb, address));
  return json_take();
}

EXPORT(objects) const char *web_objects(const Debugger *d) {
  enum { LEFT = 8, TOP = 16 };
  oam_dma_catch_up(d->gb);
  int height = (int)video_object_height(d->gb);
  json_array(NULL);
  for (size_t index = 0; index < OAM_OBJECTS; index++) {
    int y = d->gb->ppu.oam[index * 4] - TOP, x = d->gb->ppu.oam[index * 4 + 1] - LEFT;
    json_object(NULL);
    json_number("index", (int64_t)index);
    json_number("x", x);
    json_number("y", y);
    json_number("height", height);
    json_bool("onScreen", x > -LEFT && x < DOTCLOCK_WIDTH && y > -height && y < DOTCLOCK_HEIGHT);
    write_tile_use(d, video_object(d->gb, index));
    json_end();
  }
  return json_take();
}

EXPORT(palettes) const char *web_palettes(const Debugger *d) {
  enum { FIRST_OBJECT = OBJECT_COLORS / 4 };
  Dotclock *gb = d->gb;
  json_array(NULL);
  for (unsigned palette = 0; palette < PALETTE_COLORS / 4; palette++) {
    if (!gb->cgb_mode && palette && palette / 2 != FIRST_OBJECT / 2) continue;
    Text name = {0};
    if (gb->cgb_mode)
      text_format(&name, "%s %u", palette < FIRST_OBJECT ? "BG" : "OBJ", palette % FIRST_OBJECT);
    else
      text_add(&name, io_register_at(video_color_place(gb, palette, 0))->name);
    json_object(NULL);
    json_number("index", palette);
    json_string("name", name.chars);
    json_array("colors");
    for (unsigned color = 0; color < 4; color++) {
      Place place = video_color_place(gb, palette, color);
      unsigned low = place_read(gb, place);
      json_object(NULL);
      write_rgb("rgb", gb->ppu.colors[palette * 4 + color]);
      json_number("value", gb->cgb_mode ? (place_read(gb, place + 1) << 8 | low) & 0x7FFF
                                        : low >> 2 * color & 3);
      json_place("place", NULL, place);
      json_end();
    }
    json_end();
    json_end();
  }
  return json_take();
}

static void write_layer(const Debugger *d, const PixelLayer *layer) {
  write_tile_use(d, layer->use);
  json_place("row", d->symbols, layer->row);
  json_number("color", layer->color);
  json_place("colorPlace", NULL, layer->color_place);
  write_rgb("rgb", layer->rgba);
}

EXPORT(pixel) const char *web_pixel(Debugger *d, uint8_t x, uint8_t y) {
  PixelOrigin pixel = {.x = x, .y = y};
  if (!video_find_pixel(d, &pixel)) {
    json_null(NULL);
    return json_take();
  }
  json_object(NULL);
  json_number("x", x);
  json_number("y", y);
  json_number("ticks", pixel.at);
  json_string("layer", pixel.object_shows ? "object" : pixel.in_window ? "window" : "background");
  write_rgb("rgb", pixel.object_shows ? pixel.object.rgba : pixel.background.rgba);
  json_object("background");
  write_layer(d, &pixel.background);
  json_end();
  if (!pixel.has_object) {
    json_null("object");
    return json_take();
  }
  json_object("object");
  json_number("index", pixel.object_index);
  write_layer(d, &pixel.object);
  return json_take();
}

EXPORT(io) const char *web_io(const Debugger *d) {
  json_array(NULL);
  for (const IoRegister *io = IO_REGISTERS; io < IO_REGISTERS + IO_REGISTER_COUNT; io++) {
    if (io->address > REG_WX && io->address != REG_IE && !d->gb->cgb_mode) continue;
    uint8_t value = dotclock_peek(d->gb, io->address);
    json_object(NULL);
    json_number("address", io->address);
    json_string("name", io->name);
    json_string("group", io->group);
    json_number("value", value);
    json_array("fields");
    IoField field;
    for (Slice fields = slice_of(io->fields); take_io_field(&fields, value, &field);) {
      Text number = {0};
      text_format(&number, "%u", field.value);
      json_object(NULL);
      json_slice("name", field.name);
      json_number("value", field.value);
      json_slice("text", slice_size(field.meaning) ? field.meaning : slice_of(number.chars));
      json_end();
    }
    json_end();
    json_end();
  }
  return json_take();
}

EXPORT(channels) const char *web_channels(const Debugger *d) {
  static const char *const NAMES[] = {"Pulse 1", "Pulse 2", "Wave", "Noise"};
  json_array(NULL);
  for (int channel = 0; channel < APU_CHANNELS; channel++) {
    ChannelView view = sound_channel(d->gb, channel);
    json_object(NULL);
    json_string("name", NAMES[channel]);
    json_bool("on", view.on);
    json_bool("muted", d->gb->apu.synth.muted >> channel & 1);
    json_bool("left", view.left);
    json_bool("right", view.right);
    json_number("volume", view.volume);
    json_number("millihertz", view.millihertz);
    json_number("length", view.length);
    json_end();
  }
  return json_take();
}

EXPORT(wave_byte) unsigned web_wave_byte(const Debugger *d, unsigned index) {
  return d->gb->apu.wave_ram[index % WAVE_RAM_SIZE];
}

EXPORT(mute) void web_mute(Debugger *d, unsigned channel, bool muted) {
  sound_mute(d->gb, (d->gb->apu.synth.muted & ~(1 << channel)) | muted << channel);
}

static const char *event_kind(const FrameEvent *event) {
  uint16_t address = event->address;
  if (event->is_interrupt) return "interrupt";
  if (address < MAP_IO) return address < MAP_VRAM ? "mapper" : address < MAP_OAM ? "vram" : "oam";
  if (address >= REG_APU_FIRST && address <= REG_APU_LAST) return "sound";
  bool is_palette =
      (address >= REG_BGP && address <= REG_OBP1) || (address >= REG_BCPS && address <= REG_OCPD);
  if (is_palette) return "palette";
  if (address == REG_DMA || (address >= REG_HDMA1 && address <= REG_HDMA5)) return "dma";
  return (address >= REG_LCDC && address <= REG_WX) || address == REG_VBK ? "video" : "other";
}

static void write_event(const Debugger *d, const FrameEvent *event, bool is_earlier) {
  static const char *const INTERRUPTS[] = {"VBlank", "STAT", "Timer", "Serial", "Joypad"};
  const IoRegister *io = io_register_at(event->address);
  unsigned interrupt = (event->address - 0x40U) / 8;
  json_object(NULL);
  json_string("kind", event_kind(event));
  if (event->line == LINE_COUNT)
    json_null("line");
  else
    json_number("line", event->line);
  json_number("dot", event->dot);
  json_number("address", event->address);
  json_number("value", event->value);
  json_string("name", event->is_interrupt && interrupt < INTERRUPT_COUNT ? INTERRUPTS[interrupt]
                      : io                                               ? io->name
                                                                         : NULL);
  json_place("at", d->symbols, event->by);
  json_number("frame", d->now.frame - is_earlier);
  json_end();
}

// Frames begin with the vertical blank.
static unsigned dots_into_frame(unsigned line, unsigned dot) {
  return (line + LINE_COUNT - VBLANK_LINE) % LINE_COUNT * (LINE_TICKS / TICKS_PER_DOT) + dot;
}

// One turn of the beam, up to now: the end of the last frame, then this one so far.
EXPORT(frame_events) const char *web_frame_events(const Debugger *d) {
  uint8_t line;
  uint16_t dot;
  debugger_beam(d->gb, &line, &dot);
  bool has_begun = d->gb->now > d->now.frame_began_at && line != LINE_COUNT;
  json_array(NULL);
  for (int earlier_one = 1; earlier_one >= 0; earlier_one--) {
    const FrameEvents *events = &d->events[(d->now.frame + earlier_one) % 2];
    for (const FrameEvent *event = events->items; event < events->items + events->count; event++) {
      bool is_passed = dots_into_frame(event->line, event->dot) < dots_into_frame(line, dot);
      if (!earlier_one || !has_begun || !is_passed) write_event(d, event, earlier_one);
    }
  }
  return json_take();
}

EXPORT(search_create) Search *web_search_create(const Debugger *d, unsigned size) {
  return search_create(d->gb, size);
}

EXPORT(search_narrow)
uint32_t web_search_narrow(const Debugger *d, Search *search, Comparison comparison,
                           int32_t number) {
  search_narrow(search, d->gb, comparison, number);
  return search->count;
}

EXPORT(search_count) uint32_t web_search_count(const Search *search) { return search->count; }

EXPORT(search_results)
const char *web_search_results(const Debugger *d, const Search *search, uint32_t most) {
  json_array(NULL);
  for (uint32_t i = 0; i < search->count && i < most; i++) {
    const Candidate *candidate = &search->candidates[i];
    json_object(NULL);
    json_place_fields(d->symbols, candidate->place);
    json_number("value", search_value(search, d->gb, candidate->place));
    json_number("previous", candidate->previous);
    json_end();
  }
  return json_take();
}

EXPORT(search_cheat) uint32_t web_search_cheat(const Debugger *d, Place place, uint8_t value) {
  if (place_bank(place) == ANY_BANK) place = place_now(d->gb, place_address(place));
  return search_cheat(d->gb, place, value);
}
