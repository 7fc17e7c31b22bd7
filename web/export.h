// Marks a function that JavaScript calls, as `core.name(...)`:
//
//   EXPORT(reset) void web_reset(Dotclock *gb) { dotclock_reset(gb); }
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __wasm__
#define EXPORT(name) __attribute__((used, export_name(#name)))
#else
#define EXPORT(name)
#endif

// Returns several values as a list that readNumbers() in js/engine/core.js reads, so that
// JavaScript knows no struct's layout. The list holds until the next one is made.
#define NUMBERS(...)                                                                               \
  web_numbers((const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}))
const int32_t *web_numbers(const int32_t *values, size_t size);
