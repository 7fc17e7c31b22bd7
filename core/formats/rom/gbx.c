#include "formats/rom/gbx.h"

#include <string.h>

#include "cart/rare.h"
#include "formats/rom/header.h"

// Numbers are big-endian. These count from the footer's start,
enum { BATTERY_AT = 4, RUMBLE_AT = 5, TIMER_AT = 6, RAM_SIZE_AT = 12 };
// and these back from its end.
enum { SIZE_FROM_END = 16, MAJOR_VERSION_FROM_END = 12, MAGIC_FROM_END = 4 };
enum { SMALLEST_FOOTER = 64, LARGEST_FOOTER = 4096 };

static const struct {
  char id[5];
  const Mapper *mapper;
} ids[] = {
    {"ROM", &no_mapper},           {"MBC1", &mbc1_mapper},        {"MB1M", &mbc1_multicart_mapper},
    {"MBC2", &mbc2_mapper},        {"MBC3", &mbc3_mapper},        {"MBC5", &mbc5_mapper},
    {"MBC6", &mbc6_mapper},        {"MBC7", &mbc7_mapper},        {"MMM1", &mmm01_mapper},
    {"CAMR", &camera_mapper},      {"HUC1", &huc1_mapper},        {"HUC3", &huc3_mapper},
    {"TAM5", &tama5_mapper},       {"M161", &m161_mapper},        {"WISD", &wisdom_tree_mapper},
    {"SAM1", &sachen_mmc1_mapper}, {"SAM2", &sachen_mmc2_mapper}, {"TPP1", &tpp1_mapper},
};

size_t gbx_footer_size(const uint8_t *file, size_t size) {
  if (size < SMALLEST_ROM || memcmp(file + size - MAGIC_FROM_END, "GBX!", 4) != 0) return 0;
  uint32_t stated = get_be(file + size - SIZE_FROM_END, 4);
  bool fits =
      stated >= SMALLEST_FOOTER && stated <= LARGEST_FOOTER && stated <= size - SMALLEST_ROM;
  return fits ? stated : 0;
}

GbxFooter gbx_read(const uint8_t *file, size_t size) {
  const uint8_t *at = file + size - gbx_footer_size(file, size);
  GbxFooter footer = {NULL, at[BATTERY_AT], at[RUMBLE_AT], at[TIMER_AT], 0};
  if (get_be(file + size - MAJOR_VERSION_FROM_END, 4) != 1) return footer;
  for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
    if (memcmp(at, ids[i].id, 4) == 0) footer.mapper = ids[i].mapper;
  }
  // A chip's size is a power of two.
  uint32_t stated = get_be(at + RAM_SIZE_AT, 4);
  footer.ram_size = stated ? 1 : 0;
  while (footer.ram_size < stated && footer.ram_size < CART_RAM_MAX) footer.ram_size *= 2;
  return footer;
}
