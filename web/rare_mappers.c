// Stand-ins for the rare mappers, which have only a name. A ROM that needs one is refused, upon
// which js/engine/rare-mappers.js links the side module of web/rare/, and has them filled in from
// it.
#include "cart/rare.h"
#include "export.h"

#define STAND_IN(mapper, its_name) Mapper mapper = {.name = (its_name)};
RARE_MAPPERS(STAND_IN)

EXPORT(link_rare_mappers) void web_link_rare_mappers(const Mapper *const *linked) {
#define ADDRESS_OF(mapper, name) &(mapper),
  static Mapper *const stand_ins[] = {RARE_MAPPERS(ADDRESS_OF)};
  for (size_t i = 0; i < sizeof stand_ins / sizeof(Mapper *); i++) *stand_ins[i] = *linked[i];
}
