// A side module is linked without a C library. These are the functions that the debugger needs of
// one, besides malloc() and free(), which the core exports.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

size_t strlen(const char *s) {
  size_t size = 0;
  while (s[size]) size++;
  return size;
}

int memcmp(const void *s1, const void *s2, size_t n) {
  const unsigned char *a = s1, *b = s2;
  for (size_t i = 0; i < n; i++)
    if (a[i] != b[i]) return a[i] - b[i];
  return 0;
}

void *calloc(size_t nmemb, size_t size) {
  void *block = size && nmemb > SIZE_MAX / size ? NULL : malloc(nmemb * size);
  return block ? __builtin_memset(block, 0, nmemb * size) : NULL;
}

typedef int Compare(const void *, const void *);

static void swap(char *a, char *b, size_t size) {
  for (size_t i = 0; i < size; i++) {
    char kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

static void sift_down(char *heap, size_t at, size_t count, size_t size, Compare *compare) {
  for (size_t child; (child = 2 * at + 1) < count; at = child) {
    if (child + 1 < count && compare(heap + child * size, heap + (child + 1) * size) < 0) child++;
    if (compare(heap + at * size, heap + child * size) >= 0) return;
    swap(heap + at * size, heap + child * size, size);
  }
}

// A heapsort, which no file can make slow.
void qsort(void *base, size_t nmemb, size_t size, Compare *compar) {
  for (size_t at = nmemb / 2; at-- > 0;) sift_down(base, at, nmemb, size, compar);
  while (nmemb-- > 1) {
    swap(base, (char *)base + nmemb * size, size);
    sift_down(base, 0, nmemb, size, compar);
  }
}
