// The mappers that few cartridges have, in rare/. Most builds link them like the others. The
// WebAssembly core has only their names until a game needs one: see web/rare_mappers.c.
#pragma once

#include "cart/mapper.h"

#define RARE_MAPPERS(X)                                                                            \
  X(mbc6_mapper, "MBC6")                                                                           \
  X(mbc7_mapper, "MBC7")                                                                           \
  X(mmm01_mapper, "MMM01")                                                                         \
  X(huc1_mapper, "HuC1")                                                                           \
  X(huc3_mapper, "HuC3")                                                                           \
  X(tama5_mapper, "TAMA5")                                                                         \
  X(camera_mapper, "Pocket Camera")                                                                \
  X(wisdom_tree_mapper, "Wisdom Tree")                                                             \
  X(m161_mapper, "M161")                                                                           \
  X(ems_mapper, "EMS")                                                                             \
  X(sachen_mmc1_mapper, "Sachen MMC1")                                                             \
  X(sachen_mmc2_mapper, "Sachen MMC2")                                                             \
  X(tpp1_mapper, "TPP1")                                                                           \
  X(gbs_mapper, "GBS")

// Not const, so that they can be filled in.
#define DECLARE_MAPPER(mapper, name) extern Mapper mapper;
RARE_MAPPERS(DECLARE_MAPPER)

static inline bool mapper_is_linked(const Mapper *mapper) { return mapper->map; }

// Sachen's mappers swap A0 with A6 and A1 with A4 in 0100-01FF. A7 chooses between two logos.
enum { SACHEN_OTHER_LOGO = 0x80 };
static inline size_t sachen_scramble(size_t address) {
  size_t differing = ((address ^ address >> 6) & 1) * 0x41 | ((address ^ address >> 3) & 2) * 9;
  return address ^ differing;
}
