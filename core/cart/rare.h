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
  X(wisdom_tree_mapper, "Wisdom Tree")

// Not const, so that they can be filled in.
#define DECLARE_MAPPER(mapper, name) extern Mapper mapper;
RARE_MAPPERS(DECLARE_MAPPER)

static inline bool mapper_is_linked(const Mapper *mapper) { return mapper->map; }
