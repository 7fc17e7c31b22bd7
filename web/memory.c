// Room in the module's memory for the bytes that JavaScript passes in, and the numbers that it
// reads.
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "export.h"

EXPORT(allocate) void *web_allocate(size_t size) { return malloc(size ? size : 1); }

EXPORT(release) void web_release(void *block) { free(block); }

// The list begins with its length.
const int32_t *web_numbers(const int32_t *values, size_t size) {
  static int32_t list[32];
  list[0] = (int32_t)(size / sizeof *values);
  memcpy(list + 1, values, size);
  return list;
}

#ifdef __wasm__
// The bytes in use, by which tests find leaks that are too small to grow the memory.
EXPORT(allocated) size_t web_allocated(void) { return mallinfo().uordblks; }
#endif
