// IPS, BPS and UPS patches. Each reader walks its patch in the same way with or without a target,
// so the first call checks everything but the result's checksum before any memory is spent.
#include <string.h>

#include "bytes.h"
#include "formats/checksums.h"
#include "formats/identify.h"

static const DotclockError unrecognized = {"patch-unrecognized",
                                           "This is not an IPS, BPS or UPS patch."};
static const DotclockError damaged = {"patch-damaged", "The patch is damaged or cut off."};
static const DotclockError too_large = {"patch-too-large",
                                        "The patch is too large: the limit is 32 MiB."};
static const DotclockError result_too_large = {
    "patch-result-too-large", "The patch would make a ROM larger than the limit of 8 MiB."};
static const DotclockError wrong_rom = {
    "patch-wrong-rom", "The patch is for another ROM, or for another version of this one."};
static const DotclockError already_applied = {"patch-already-applied",
                                              "This ROM already has the patch."};

// A patch that was made on a ROM with a copier's header gives one with a header.
enum { RESULT_MAX = DOTCLOCK_ROM_MAX + 512 };

typedef struct {
  const uint8_t *at, *end; // the part of the patch still to be read
  bool overrun;
  const uint8_t *source;
  size_t source_size;
  uint8_t *target; // null while checking
  size_t target_size;
} Patcher;

// Null if the patch ends first.
static const uint8_t *take(Patcher *patcher, uint64_t size) {
  if (size > (size_t)(patcher->end - patcher->at)) {
    patcher->overrun = true;
    patcher->at = patcher->end;
    return NULL;
  }
  patcher->at += size;
  return patcher->at - size;
}

static uint32_t take_be(Patcher *patcher, size_t size) {
  const uint8_t *bytes = take(patcher, size);
  return bytes ? get_be(bytes, size) : 0;
}

// BPS and UPS: seven bits a byte, the last one marked, with no two spellings of one number.
static uint64_t take_number(Patcher *patcher) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 49; shift += 7) {
    uint32_t byte = take_be(patcher, 1);
    number += (uint64_t)(byte & 0x7F) << shift;
    if (byte & 0x80) return number;
    number += (uint64_t)0x80 << shift;
  }
  patcher->overrun = true;
  return 0;
}

static void copy_source(const Patcher *patcher) {
  if (!patcher->target) return;
  size_t kept = patcher->source_size;
  if (kept > patcher->target_size) kept = patcher->target_size;
  if (kept) memcpy(patcher->target, patcher->source, kept);
  memset(patcher->target + kept, 0, patcher->target_size - kept);
}

static const DotclockError *walk_ips(Patcher *patcher) {
  enum { END_MARK = 0x454F46 }; // "EOF"
  // A run of 8 bytes writes up to 64 KiB, so a patch could write over the ROM for minutes.
  enum { MOST_WRITTEN = 8 * RESULT_MAX };
  size_t reach = patcher->source_size, written = 0;
  copy_source(patcher);
  for (uint32_t offset; (offset = take_be(patcher, 3)) != END_MARK;) {
    size_t size = take_be(patcher, 2);
    bool is_run = size == 0;
    if (is_run) size = take_be(patcher, 2);
    const uint8_t *bytes = take(patcher, is_run ? 1 : size);
    written += size;
    if (patcher->overrun || written > MOST_WRITTEN) return &damaged;
    if (offset + size > reach) reach = offset + size;
    if (!patcher->target || offset >= patcher->target_size) continue;
    if (size > patcher->target_size - offset) size = patcher->target_size - offset;
    if (is_run)
      memset(patcher->target + offset, *bytes, size);
    else
      memcpy(patcher->target + offset, bytes, size);
  }
  // Three more bytes give a size to cut the result to.
  size_t cut = patcher->end - patcher->at == 3 ? take_be(patcher, 3) : reach;
  patcher->target_size = cut < reach ? cut : reach;
  return patcher->target_size > RESULT_MAX ? &result_too_large : DOTCLOCK_OK;
}

static bool walk_ups(Patcher *patcher) {
  copy_source(patcher);
  for (uint64_t offset = 0; patcher->at < patcher->end;) {
    offset += take_number(patcher);
    if (offset > UINT32_MAX) return false;
    uint8_t difference = 0;
    do {
      difference = (uint8_t)take_be(patcher, 1);
      if (patcher->target && offset < patcher->target_size) patcher->target[offset] ^= difference;
      offset++;
    } while (difference);
  }
  return true;
}

// Moves a BPS copy's cursor by the next signed number. One before the start wraps to a huge value.
static uint64_t move_cursor(Patcher *patcher, uint64_t cursor) {
  uint64_t number = take_number(patcher);
  return number & 1 ? cursor - (number >> 1) : cursor + (number >> 1);
}

static bool walk_bps(Patcher *patcher) {
  enum { SOURCE_READ, TARGET_READ, SOURCE_COPY, TARGET_COPY };
  take(patcher, take_number(patcher)); // metadata
  uint64_t source_cursor = 0;
  uint64_t target_cursor = 0;
  size_t written = 0;
  while (patcher->at < patcher->end) {
    uint64_t action = take_number(patcher);
    uint64_t size = (action >> 2) + 1;
    if (size > patcher->target_size - written) return false;
    const uint8_t *from = NULL;
    if ((action & 3) == TARGET_READ) {
      from = take(patcher, size);
    } else if ((action & 3) == TARGET_COPY) {
      target_cursor = move_cursor(patcher, target_cursor);
      if (target_cursor >= written) return false;
      if (patcher->target) from = patcher->target + target_cursor;
      target_cursor += size;
    } else {
      uint64_t offset = written;
      if ((action & 3) == SOURCE_COPY) {
        offset = move_cursor(patcher, source_cursor);
        source_cursor = offset + size;
      }
      if (offset > patcher->source_size || size > patcher->source_size - offset) return false;
      from = patcher->source + offset;
    }
    // Byte by byte, because a copy from the target may overlap itself to repeat a pattern.
    if (patcher->target && from) {
      for (size_t i = 0; i < size; i++) patcher->target[written + i] = from[i];
    }
    written += (size_t)size;
  }
  return written == patcher->target_size;
}

// BPS and UPS begin with the sizes of the source and the target, and end with their checksums
// and the patch's own.
static const DotclockError *walk_checked(Patcher *patcher, const uint8_t *patch, size_t header) {
  if (patcher->end - patcher->at < 12) return &damaged;
  const uint8_t *checksums = patcher->end -= 12;
  if (crc32_of(patch, (size_t)(checksums + 8 - patch)) != get_le(checksums + 8, 4)) return &damaged;
  uint64_t source_size = take_number(patcher);
  uint64_t target_size = take_number(patcher);
  if (patcher->overrun) return &damaged;
  if (target_size > RESULT_MAX) return &result_too_large;
  patcher->target_size = (size_t)target_size;

  if (header && source_size == patcher->source_size + header) {
    patcher->source -= header;
    patcher->source_size += header;
  }
  uint32_t source_crc = crc32_of(patcher->source, patcher->source_size);
  if (source_size != patcher->source_size || source_crc != get_le(checksums, 4)) {
    return source_crc == get_le(checksums + 4, 4) ? &already_applied : &wrong_rom;
  }
  bool whole = patch[0] == 'B' ? walk_bps(patcher) : walk_ups(patcher);
  if (!whole || patcher->overrun) return &damaged;
  if (!patcher->target) return DOTCLOCK_OK;
  bool right = crc32_of(patcher->target, patcher->target_size) == get_le(checksums + 4, 4);
  return right ? DOTCLOCK_OK : &damaged;
}

const DotclockError *dotclock_patch_rom(const uint8_t *rom, size_t rom_size, const uint8_t *patch,
                                        size_t patch_size, uint8_t *out, size_t *out_size) {
  if (identify_file(patch, patch_size) == FILE_OTHER_PATCH) return UNSUPPORTED_PATCH;
  bool is_ips = patch_size >= 5 && memcmp(patch, "PATCH", 5) == 0;
  bool is_checked = patch_size >= 4 && (!memcmp(patch, "BPS1", 4) || !memcmp(patch, "UPS1", 4));
  if (!is_ips && !is_checked) return &unrecognized;
  if (patch_size > DOTCLOCK_PATCH_MAX) return &too_large;
  size_t header = copier_header_size(rom, rom_size);
  Patcher patcher = {
      .at = patch + (is_ips ? 5 : 4),
      .end = patch + patch_size,
      .source = rom + header,
      .source_size = rom_size - header,
      .target_size = out ? *out_size : 0,
  };
  patcher.target = out;
  const DotclockError *error = is_ips ? walk_ips(&patcher) : walk_checked(&patcher, patch, header);
  if (!error) *out_size = patcher.target_size;
  return error;
}
