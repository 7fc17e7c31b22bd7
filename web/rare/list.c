// The mappers in this side module, for web/rare_mappers.c.
#include "../export.h"
#include "cart/rare.h"

EXPORT(rare_mappers) const Mapper *const *web_rare_mappers(void) {
#define ADDRESS_OF(mapper, name) &(mapper),
  static const Mapper *const mappers[] = {RARE_MAPPERS(ADDRESS_OF)};
  return mappers;
}
