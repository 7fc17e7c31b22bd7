// The exports behind js/engine/cartridge.js, rom-files.js and cheats.js.
#include <stddef.h>

#include "export.h"
#include "machine.h"

// What the last call found, for the calls that list it.
static DotclockCartridgeInfo described;
static DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX];
static DotclockCheatList parsed;

#define ADDRESS(pointer) ((int32_t)(intptr_t)(pointer))

// JavaScript's numbers may be anything. Not a number counts as 0.
static int64_t whole_seconds(double seconds) {
  if (!(seconds > 0)) return 0;
  return seconds < 1e15 ? (int64_t)seconds : (int64_t)1e15;
}

EXPORT(identify_file) const char *web_identify_file(const uint8_t *bytes, size_t size) {
  return dotclock_identify_file(bytes, size);
}

EXPORT(mapper_name) const char *web_mapper_name(size_t index) {
  return dotclock_mapper_name(index);
}

EXPORT(describe_rom)
const DotclockError *web_describe_rom(const uint8_t *bytes, size_t size, const char *mapper) {
  return dotclock_describe_rom_as(bytes, size, mapper, &described);
}

EXPORT(described_rom) const int32_t *web_described_rom(void) {
  const DotclockCartridgeInfo *info = &described;
  return NUMBERS(ADDRESS(info->title), ADDRESS(info->mapper), (int32_t)info->rom_size,
                 (int32_t)info->ram_size, (int32_t)info->rom_offset, (int32_t)info->header_offset,
                 dotclock_preferred_model(info), info->color, info->color_only, info->sgb,
                 info->battery, info->clock, info->rumble, info->tilt, info->camera,
                 info->infrared);
}

EXPORT(described_music) const int32_t *web_described_music(void) {
  return NUMBERS(described.music.tracks, described.music.first_track,
                 ADDRESS(described.music.title), ADDRESS(described.music.author),
                 ADDRESS(described.music.copyright));
}

EXPORT(rom_problems)
size_t web_rom_problems(const uint8_t *bytes, size_t size, const char *mapper) {
  return dotclock_rom_problems_as(bytes, size, mapper, problems);
}

EXPORT(rom_problem) const int32_t *web_rom_problem(size_t index) {
  const DotclockRomProblem *problem = &problems[index];
  return NUMBERS(ADDRESS(problem->code), ADDRESS(problem->message), problem->harmless);
}

EXPORT(sha256) void web_sha256(const uint8_t *bytes, size_t size, uint8_t *digest) {
  dotclock_sha256(bytes, size, digest);
}

EXPORT(patch_rom)
const DotclockError *web_patch_rom(const uint8_t *rom, size_t rom_size, const uint8_t *patch,
                                   size_t patch_size, uint8_t *out, size_t *out_size) {
  return dotclock_patch_rom(rom, rom_size, patch, patch_size, out, out_size);
}

// The file that the machine was made from, to be described.
EXPORT(rom) const uint8_t *web_rom(const Dotclock *gb) { return gb->cart.file; }

EXPORT(mapper) const char *web_mapper(const Dotclock *gb) { return dotclock_cartridge(gb)->mapper; }

EXPORT(rom_size) size_t web_rom_size(const Dotclock *gb) {
  return dotclock_cartridge(gb)->file_size;
}

EXPORT(track) unsigned web_track(const Dotclock *gb) { return dotclock_track(gb); }

EXPORT(play_track) bool web_play_track(Dotclock *gb, unsigned track) {
  return dotclock_play_track(gb, track);
}

EXPORT(save_size) size_t web_save_size(const Dotclock *gb, unsigned options) {
  return dotclock_save_size(gb, options);
}

EXPORT(write_save) void web_write_save(Dotclock *gb, double now, unsigned options, uint8_t *out) {
  dotclock_write_save(gb, whole_seconds(now), options, out);
}

EXPORT(load_save)
const DotclockError *web_load_save(Dotclock *gb, const uint8_t *bytes, size_t size, double now,
                                   unsigned options, unsigned *notes) {
  return dotclock_load_save(gb, bytes, size, whole_seconds(now), options, notes);
}

EXPORT(save_note_text) const char *web_save_note_text(DotclockSaveNote note) {
  return dotclock_save_note_text(note);
}

// Kept within JavaScript's small integers, so that reading it never allocates.
EXPORT(save_revision) uint32_t web_save_revision(const Dotclock *gb) {
  return dotclock_save_revision(gb) & 0x3FFFFFFF;
}

EXPORT(advance_clock) void web_advance_clock(Dotclock *gb, double seconds) {
  dotclock_advance_clock(gb, whole_seconds(seconds));
}

EXPORT(hold_clock) void web_hold_clock(Dotclock *gb, bool held) { dotclock_hold_clock(gb, held); }

EXPORT(rumble) float web_rumble(const Dotclock *gb) { return dotclock_rumble(gb); }

EXPORT(set_tilt) void web_set_tilt(Dotclock *gb, float x, float y) { dotclock_set_tilt(gb, x, y); }

EXPORT(wants_picture) bool web_wants_picture(const Dotclock *gb) {
  return dotclock_wants_picture(gb);
}

EXPORT(set_picture) void web_set_picture(Dotclock *gb, const uint8_t *greys) {
  dotclock_set_picture(gb, greys);
}

EXPORT(parse_cheats)
const DotclockError *web_parse_cheats(const char *text, size_t size, bool among_shark) {
  return among_shark ? dotclock_parse_cheats_among(text, size, true, &parsed)
                     : dotclock_parse_cheats(text, size, &parsed);
}

// How many codes were parsed, and the start and size of the text that was refused.
EXPORT(parsed_cheats) const int32_t *web_parsed_cheats(void) {
  return NUMBERS((int32_t)parsed.count, (int32_t)parsed.refused.start,
                 (int32_t)parsed.refused.size);
}

EXPORT(parsed_cheat) const char *web_parsed_cheat(size_t index) { return parsed.codes[index].text; }

// Switches on the codes that were last parsed, or none.
EXPORT(set_cheats) void web_set_cheats(Dotclock *gb, bool on) {
  dotclock_set_cheats(gb, on ? &parsed : NULL);
}

EXPORT(decode_text) size_t web_decode_text(const uint8_t *bytes, size_t size, char *out) {
  return dotclock_decode_text(bytes, size, out);
}
