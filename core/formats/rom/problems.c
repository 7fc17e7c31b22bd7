// Says what is wrong with a header, with the figures that its author needs.
#include "cart/mapper.h"
#include "formats/rom/header.h"

typedef struct {
  DotclockRomProblem *problems;
  size_t count;
  const char *mapper;
} Report;

static char *put_text(char *out, const char *text) {
  while (*text) *out++ = *text++;
  return out;
}

static char *put_digits(char *out, uint32_t number, uint32_t base, unsigned least) {
  unsigned count = 0;
  for (uint32_t rest = number; rest || count < least; rest /= base) count++;
  for (unsigned i = count; i--; number /= base) out[i] = "0123456789ABCDEF"[number % base];
  return out + count;
}

static char *put_size(char *out, uint32_t size) {
  if (size % 1024) return put_text(put_digits(out, size, 10, 1), " bytes");
  if (size % (1 << 20)) return put_text(put_digits(out, size >> 10, 10, 1), " KiB");
  return put_text(put_digits(out, size >> 20, 10, 1), " MiB");
}

// In `format`, %b, %w and %s take the next figure as a byte, a word or a size, and %m is the
// mapper. This keeps printf out of the WebAssembly.
static DotclockRomProblem *add(Report *report, const char *code, const char *format, uint32_t first,
                               uint32_t second) {
  DotclockRomProblem *problem = &report->problems[report->count++];
  problem->code = code;
  problem->harmless = false;
  char *out = problem->message;
  for (; *format; format++) {
    if (*format != '%') {
      *out++ = *format;
    } else if (*++format == 'm') {
      out = put_text(out, report->mapper);
    } else {
      unsigned digits = *format == 'w' ? 4 : 2;
      out =
          *format == 's' ? put_size(out, first) : put_digits(put_text(out, "$"), first, 16, digits);
      first = second;
    }
  }
  *out = '\0';
  return problem;
}

static void report_hardware(Report *report, const Header *header, const uint8_t *rom) {
  const DotclockCartridgeInfo *info = &header->board.info;
  if (header->corrections & CORRECTED_GBX_UNKNOWN) {
    add(report, "gbx-unknown", "The GBX footer's mapper or version is unknown. It runs as %m.", 0,
        0);
  }
  if (header->corrections & CORRECTED_UNKNOWN_TYPE) {
    add(report, "unknown-type", "The cartridge type %b is unknown. It runs as %m.",
        rom[HEADER_TYPE], 0);
  }
  if (header->corrections & CORRECTED_ROM_BEYOND_MAPPER) {
    add(report, "rom-beyond-mapper",
        "The cartridge type %b cannot address %s of ROM. It runs as %m.", rom[HEADER_TYPE],
        info->rom_size);
  }
  if (header->corrections & CORRECTED_RAM_SIZE_MISSING) {
    add(report, "ram-size-missing", "The cartridge type %b has RAM, but its size is 0. It gets %s.",
        rom[HEADER_TYPE], info->ram_size);
  }
  if (header->corrections & CORRECTED_RAM_SIZE_UNKNOWN) {
    add(report, "ram-size-unknown",
        info->ram_size ? "The RAM size code %b is unknown. It gets %s."
                       : "The RAM size code %b is unknown. It gets no RAM.",
        rom[HEADER_RAM_SIZE], info->ram_size);
  }
  if (header->corrections & CORRECTED_RAM_NOT_IN_TYPE) {
    add(report, "ram-not-in-type",
        "The cartridge type %b has no RAM, but the header asks for %s. It gets that, with a "
        "battery.",
        rom[HEADER_TYPE], info->ram_size);
  }
  if (header->corrections & CORRECTED_RAM_BESIDE_MBC2 && !header->mapper_replaced) {
    add(report, "mapper-doubtful",
        "The header says MBC2, but also asks for RAM (code %b), which no MBC2 has. If the game "
        "does "
        "not start, choose another mapper, such as MBC1.",
        rom[HEADER_RAM_SIZE], 0);
  }
}

static void report_size(Report *report, uint32_t size, const uint8_t *rom) {
  uint32_t stated = header_rom_size(rom);
  if (!stated) {
    add(report, "rom-size", "The ROM size code %b is unknown. The file's size, %s, is used.",
        rom[HEADER_ROM_SIZE], size);
  } else if (stated != size) {
    add(report, "rom-size",
        size < stated ? "The header says %s of ROM, but the file has only %s. It may be cut off."
                      : "The header says %s of ROM, but the file has %s. All of it is used.",
        stated, size);
  }
}

static void report_checks(Report *report, const Header *header, const uint8_t *image) {
  const uint8_t *rom = image + header->board.info.header_offset;
  if (!header_has_logo(rom) && !header->board.info.pocket) {
    add(report, "logo", "The logo in the header is wrong. A real Game Boy would not start it.", 0,
        0);
  }
  if (header_checksum(rom) != rom[HEADER_CHECKSUM]) {
    add(report, "header-checksum",
        "The header checksum is %b, but should be %b. A real Game Boy would not start it.",
        rom[HEADER_CHECKSUM], header_checksum(rom));
  }
  if (rom[HEADER_SGB_FLAG] == 3 && !header->board.info.sgb) {
    add(report, "sgb-licensee",
        "The Super Game Boy flag has no effect, because the old licensee code is %b, not $33.",
        rom[HEADER_OLD_LICENSEE], 0);
  }
  if (header->board.info.rom_size < HEADER_END) return;
  uint16_t sum = (uint16_t)(0U - rom[HEADER_GLOBAL_CHECKSUM] - rom[HEADER_GLOBAL_CHECKSUM + 1]);
  for (size_t i = 0; i < header->board.info.rom_size; i++) sum += image[i];
  uint32_t stated = get_be(rom + HEADER_GLOBAL_CHECKSUM, 2);
  if (sum != stated) {
    add(report, "global-checksum",
        "The global checksum is %w, but should be %w. No Game Boy checks it.", stated, sum)
        ->harmless = true;
  }
}

size_t dotclock_rom_problems(const uint8_t *bytes, size_t size,
                             DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX]) {
  return dotclock_rom_problems_as(bytes, size, NULL, problems);
}

size_t dotclock_rom_problems_as(const uint8_t *bytes, size_t size, const char *mapper,
                                DotclockRomProblem problems[DOTCLOCK_ROM_PROBLEMS_MAX]) {
  Header header;
  if (header_read(bytes, size, mapper, &header)) return 0;
  Report report = {.problems = problems, .mapper = header.board.info.mapper};
  const uint8_t *image = bytes + header.board.info.rom_offset;
  if (header.board.info.rom_offset) {
    add(&report, "copier-header", "The file starts with a copier's header of %s, which is skipped.",
        header.board.info.rom_offset, 0);
  }
  report_hardware(&report, &header, header.board.header);
  if (!header.overruled) report_size(&report, header.board.info.rom_size, header.board.header);
  if (!header.board.mapper->hides_header) report_checks(&report, &header, image);
  return report.count;
}
