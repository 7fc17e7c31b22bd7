// Telling files apart by their content.
#pragma once

#include "dotclock.h"

typedef enum {
  FILE_ROM,
  FILE_EMPTY,
  FILE_PATCH,
  FILE_STATE,
  FILE_CHEATS,
  FILE_ZIP,
  FILE_GZIP,
  FILE_7Z,
  FILE_RAR,
  FILE_RZIP,
  FILE_OTHER_ARCHIVE,
  FILE_OTHER_PATCH,
  FILE_GBA,
  FILE_HTML,
  FILE_GIT_LFS,
  FILE_IMAGE,
  FILE_TEXT,
  // These two have no signature, and come last.
  FILE_SAVE,
  FILE_UNKNOWN,
} FileKind;

FileKind identify_file(const uint8_t *bytes, size_t size);

// Why a file does not run, by what it is instead; DOTCLOCK_OK if it does.
const DotclockError *refuse_unless_rom(const uint8_t *bytes, size_t size);

// The refusal of a file that is a patch in a format that is not read.
extern const DotclockError *const UNSUPPORTED_PATCH;

// 512 if a copier's header comes before the ROM, else 0.
size_t copier_header_size(const uint8_t *bytes, size_t size);

// Whether `text` occurs in `bytes`.
bool contains_text(const uint8_t *bytes, size_t size, const char *text);
