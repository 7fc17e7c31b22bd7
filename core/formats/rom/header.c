#include "formats/rom/header.h"

#include <string.h>

#include "cart/rare.h"
#include "formats/checksums.h"
#include "formats/identify.h"
#include "formats/rom/gbx.h"
#include "formats/rom/signatures.h"

enum { KIB = 1024, MIB = 1024 * KIB };
enum { RAM = 1 << 0, BATTERY = 1 << 1, CLOCK = 1 << 2, RUMBLE = 1 << 3, SAVE = RAM | BATTERY };

typedef struct {
  uint8_t code;
  uint8_t parts;
  const Mapper *mapper;
} CartridgeType;

static const CartridgeType types[] = {
    {0x00, 0, &no_mapper},
    {0x01, 0, &mbc1_mapper},
    {0x02, RAM, &mbc1_mapper},
    {0x03, SAVE, &mbc1_mapper},
    {0x05, RAM, &mbc2_mapper},
    {0x06, SAVE, &mbc2_mapper},
    {0x08, RAM, &no_mapper},
    {0x09, SAVE, &no_mapper},
    {0x0B, 0, &mmm01_mapper},
    {0x0C, RAM, &mmm01_mapper},
    {0x0D, SAVE, &mmm01_mapper},
    {0x0F, BATTERY | CLOCK, &mbc3_mapper},
    {0x10, SAVE | CLOCK, &mbc3_mapper},
    {0x11, 0, &mbc3_mapper},
    {0x12, RAM, &mbc3_mapper},
    {0x13, SAVE, &mbc3_mapper},
    {0x19, 0, &mbc5_mapper},
    {0x1A, RAM, &mbc5_mapper},
    {0x1B, SAVE, &mbc5_mapper},
    {0x1C, RUMBLE, &mbc5_mapper},
    {0x1D, RAM | RUMBLE, &mbc5_mapper},
    {0x1E, SAVE | RUMBLE, &mbc5_mapper},
    {0x20, SAVE, &mbc6_mapper},
    {0x22, SAVE, &mbc7_mapper},
    {0xFC, SAVE, &camera_mapper},
    {0xFD, SAVE | CLOCK, &tama5_mapper},
    {0xFE, SAVE | CLOCK, &huc3_mapper},
    {0xFF, SAVE, &huc1_mapper},
};

#define ADDRESS_OF(mapper, name) &(mapper),
static const Mapper *const mappers[] = {
    &no_mapper,   &mbc1_mapper,  &mbc1_multicart_mapper, &mbc2_mapper,
    &mbc3_mapper, &mbc30_mapper, &mbc5_mapper,           RARE_MAPPERS(ADDRESS_OF)};

static const DotclockError unknown_mapper = {"unknown-mapper", "There is no such mapper."};
static const DotclockError not_linked = {"mapper-not-linked", "The mapper is not loaded yet."};

const char *dotclock_mapper_name(size_t index) {
  // The last is the music player, which runs no ROM.
  return index < sizeof mappers / sizeof(const Mapper *) - 1 ? mappers[index]->name : NULL;
}

static const Mapper *find_mapper(const char *name) {
  for (size_t i = 0; dotclock_mapper_name(i); i++) {
    if (strcmp(name, mappers[i]->name) == 0) return mappers[i];
  }
  return NULL;
}

static const uint8_t ram_kib[] = {0, 2, 8, 32, 128, 64};

static const CartridgeType *find_type(const uint8_t *rom) {
  for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
    if (types[i].code == rom[HEADER_TYPE]) return &types[i];
  }
  return NULL;
}

// The logo is Nintendo's, so it is known here only by its checksum.
bool header_has_logo(const uint8_t *rom) {
  return crc32_of(rom + HEADER_LOGO, HEADER_TITLE - HEADER_LOGO) == 0x46195417;
}

uint8_t header_checksum(const uint8_t *rom) {
  uint8_t sum = 0;
  for (size_t at = HEADER_TITLE; at < HEADER_CHECKSUM; at++) sum -= rom[at] + 1;
  return sum;
}

uint32_t header_rom_size(const uint8_t *rom) {
  return rom[HEADER_ROM_SIZE] <= 8 ? (uint32_t)CART_BOOT_SIZE << rom[HEADER_ROM_SIZE] : 0;
}

bool header_has_known_fields(const uint8_t *rom) {
  return find_type(rom) && header_rom_size(rom) && rom[HEADER_RAM_SIZE] < sizeof ram_kib;
}

// An MMM01 boots from its last 32 KiB, and the header at the front is that of one of its games.
// Some menus call themselves a plain MBC3.
static uint32_t find_header(const uint8_t *rom, uint32_t size) {
  if (size < 2 * CART_BOOT_SIZE || size % CART_BOOT_SIZE) return 0;
  const uint8_t *menu = rom + size - CART_BOOT_SIZE;
  const CartridgeType *type = find_type(menu);
  const CartridgeType *front = find_type(rom);
  if (!type || header_checksum(menu) != menu[HEADER_CHECKSUM]) return 0;
  if (header_has_logo(rom) && !header_has_logo(menu)) return 0;
  bool holds_mbc1_game = front && (front->mapper == &mbc1_mapper || front->mapper == &no_mapper);
  bool is_menu = type->mapper == &mmm01_mapper ||
                 (type->code == 0x11 && holds_mbc1_game && header_rom_size(menu) == size);
  return is_menu ? size - CART_BOOT_SIZE : 0;
}

// Each game of a multicart has its own header, 256 KiB apart.
static bool is_multicart(const uint8_t *rom, uint32_t size) {
  return size == MIB && header_has_logo(rom + MIB / 4);
}

static const Mapper *plausible_mapper(const DotclockCartridgeInfo *info) {
  return info->color || info->rom_size > 512 * KIB ? &mbc5_mapper : &mbc1_mapper;
}

static uint32_t most_rom(const Mapper *mapper) {
  if (mapper->larger) mapper = mapper->larger;
  return mapper->most_rom ? mapper->most_rom : DOTCLOCK_ROM_MAX;
}

static const Mapper *large_enough(const Mapper *mapper, uint32_t rom_size, uint32_t ram_size) {
  bool exceeds =
      ram_size > mapper->ram_banks * (uint32_t)CART_RAM_BANK_SIZE || rom_size > mapper->most_rom;
  return mapper->larger && exceeds ? mapper->larger : mapper;
}

static const Mapper *choose_mapper(const uint8_t *rom, const CartridgeType *type, Header *header) {
  const DotclockCartridgeInfo *info = &header->board.info;
  if (info->header_offset) return &mmm01_mapper;
  const Mapper *mapper = find_unlisted_mapper(rom, info->rom_size);
  if (mapper) return mapper;
  if (!type || info->rom_size > most_rom(type->mapper)) {
    header->corrections |= type ? CORRECTED_ROM_BEYOND_MAPPER : CORRECTED_UNKNOWN_TYPE;
    return plausible_mapper(info);
  }
  mapper = type->mapper;
  if (mapper->multicart && is_multicart(rom, info->rom_size)) return mapper->multicart;
  uint8_t ram_code = rom[HEADER_RAM_SIZE];
  return large_enough(mapper, info->rom_size,
                      ram_code < sizeof ram_kib ? ram_kib[ram_code] * KIB : 0);
}

// Where the type and the size disagree, the cartridge gets RAM: a game that has none never looks.
static void choose_ram(const uint8_t *rom, const CartridgeType *type, Header *header) {
  DotclockCartridgeInfo *info = &header->board.info;
  unsigned parts = type ? type->parts : 0;
  uint8_t code = rom[HEADER_RAM_SIZE];
  info->battery = parts & BATTERY;
  info->ram_size = header->board.mapper->built_in_ram;
  if (code && header->board.mapper->nibble_cells) header->corrections |= CORRECTED_RAM_BESIDE_MBC2;
  if (info->ram_size) return;
  if (code >= sizeof ram_kib) {
    header->corrections |= CORRECTED_RAM_SIZE_UNKNOWN;
    info->ram_size = parts & RAM ? 32 * KIB : 0;
  } else if (!code && parts & RAM) {
    header->corrections |= CORRECTED_RAM_SIZE_MISSING;
    info->ram_size = 8 * KIB;
  } else {
    info->ram_size = ram_kib[code] * KIB;
    if (!code || parts & RAM) return;
    if (type) header->corrections |= CORRECTED_RAM_NOT_IN_TYPE;
    info->battery = true;
  }
}

static void read_title(const uint8_t *rom, char *title) {
  size_t limit = rom[HEADER_CGB_FLAG] & 0x80 ? 15 : 16;
  size_t length = 0;
  for (size_t i = 0; i < limit && rom[HEADER_TITLE + i]; i++) {
    uint8_t c = rom[HEADER_TITLE + i];
    bool printable = c > ' ' && c < 0x7F;
    if (printable || length) title[length++] = (char)(printable ? c : ' ');
  }
  while (length && title[length - 1] == ' ') length--;
  title[length] = '\0';
}

static void read_labels(const uint8_t *rom, DotclockCartridgeInfo *info) {
  read_title(rom, info->title);
  info->color = rom[HEADER_CGB_FLAG] & 0x80;
  info->color_only = rom[HEADER_CGB_FLAG] == 0xC0;
  info->sgb = rom[HEADER_SGB_FLAG] == 3 && rom[HEADER_OLD_LICENSEE] == 0x33;
  info->pocket = has_pocket_logo(rom);
}

// Finds the ROM in its file, and copies its header. Returns the GBX footer, if there is one.
static GbxFooter locate_rom(const uint8_t *file, size_t size, CartBoard *board) {
  DotclockCartridgeInfo *info = &board->info;
  info->rom_offset = (uint32_t)copier_header_size(file, size);
  info->rom_size = info->file_size = (uint32_t)size - info->rom_offset;
  GbxFooter footer = {0};
  if (is_gbs(file, size)) return footer;
  info->rom_size -= gbx_footer_size(file, size);
  if (info->rom_size != info->file_size) footer = gbx_read(file, size);
  const uint8_t *rom = file + info->rom_offset;
  if (!footer.mapper)
    info->header_offset = find_header(rom, info->rom_size);
  else if (footer.mapper == &mmm01_mapper && info->rom_size % CART_BOOT_SIZE == 0)
    info->header_offset = info->rom_size - CART_BOOT_SIZE;
  memset(board->header, 0xFF, HEADER_END);
  memcpy(board->header, rom + info->header_offset,
         info->rom_size < HEADER_END ? info->rom_size : HEADER_END);
  return footer;
}

// RAM, the battery, the clock and the motor: from the header, then the mapper, then the footer.
static const DotclockError *choose_parts(const uint8_t *file, const GbxFooter *footer,
                                         Header *header) {
  CartBoard *board = &header->board;
  DotclockCartridgeInfo *info = &board->info;
  const Mapper *mapper = board->mapper;
  const CartridgeType *type = find_type(board->header);
  choose_ram(board->header, type, header);
  // Where the type is not this mapper's, it cannot say whether there is a clock.
  info->clock = (type && type->parts & CLOCK) || header->mapper_replaced;
  info->rumble = type && type->parts & RUMBLE;
  if (mapper->read_header) {
    const DotclockError *error = mapper->read_header(file + info->rom_offset, board);
    if (error) return error;
    read_labels(board->header, info);
  }
  if (footer->mapper) {
    info->ram_size = mapper->built_in_ram ? mapper->built_in_ram : footer->ram_size;
    // An EEPROM keeps its data without a battery.
    info->battery = footer->battery || mapper->word_cells;
    info->rumble = footer->rumble;
    info->clock = footer->clock;
  }
  header->overruled = footer->mapper || mapper->read_header;
  if (header->overruled) header->corrections = 0;
  if (!footer->mapper && !mapper->unpack && info->rom_size != info->file_size)
    header->corrections |= CORRECTED_GBX_UNKNOWN;
  board->stored_size = mapper->stored_size ? mapper->stored_size : info->ram_size;
  info->clock = info->clock && mapper->clock;
  info->battery = info->battery && (info->ram_size || info->clock);
  info->tilt = mapper->tilt;
  info->camera = mapper->camera;
  info->infrared = mapper->infrared;
  return DOTCLOCK_OK;
}

const DotclockError *header_read(const uint8_t *file, size_t size, const char *mapper_name,
                                 Header *header) {
  const DotclockError *error = refuse_unless_rom(file, size);
  if (error) return error;
  memset(header, 0, sizeof *header);
  DotclockCartridgeInfo *info = &header->board.info;
  GbxFooter footer = locate_rom(file, size, &header->board);
  read_labels(header->board.header, info);

  const Mapper *mapper = &gbs_mapper;
  if (!is_gbs(file, size)) {
    const uint8_t *rom = file + info->rom_offset + info->header_offset;
    const Mapper *likeliest = footer.mapper
                                  ? large_enough(footer.mapper, info->rom_size, footer.ram_size)
                                  : choose_mapper(rom, find_type(rom), header);
    mapper = mapper_name ? find_mapper(mapper_name) : likeliest;
    header->mapper_replaced = mapper != likeliest;
  }
  if (!mapper) return &unknown_mapper;
  if (!mapper_is_linked(mapper)) return &not_linked;
  header->board.mapper = mapper;
  info->mapper = mapper->name;
  return choose_parts(file, &footer, header);
}

const DotclockError *dotclock_describe_rom(const uint8_t *bytes, size_t size,
                                           DotclockCartridgeInfo *info) {
  return dotclock_describe_rom_as(bytes, size, NULL, info);
}

const DotclockError *dotclock_describe_rom_as(const uint8_t *bytes, size_t size, const char *mapper,
                                              DotclockCartridgeInfo *info) {
  Header header;
  const DotclockError *error = header_read(bytes, size, mapper, &header);
  if (!error) *info = header.board.info;
  return error;
}

DotclockModel dotclock_preferred_model(const DotclockCartridgeInfo *info) {
  if (info->color) return DOTCLOCK_MODEL_CGB_E;
  return info->sgb ? DOTCLOCK_MODEL_SGB : DOTCLOCK_MODEL_DMG;
}
