// The debugger answers JavaScript in JSON, so that no struct's layout is written down twice. An
// export writes one value and returns json_take(). `key` is null outside an object.
#pragma once

#include "../export.h"
#include "debug/debugger.h"

void json_object(const char *key);
void json_array(const char *key);
void json_end(void);
void json_number(const char *key, int64_t value);
void json_bool(const char *key, bool value);
void json_null(const char *key);
void json_string(const char *key, const char *string); // null for null
void json_slice(const char *key, Slice slice);

// Ends whatever is open. The text holds until the next is begun, and is null if memory ran out.
const char *json_take(void);
// An answer that js/debug/module.js throws.
const char *json_error(const char *code, const char *message);

// The fields of js/debug/types.js's Place, and the object itself. The second adds `source`.
void json_place_fields(const Symbols *symbols, Place place);
void json_place(const char *key, const Symbols *symbols, Place place);

#ifdef __wasm__
#define IMPORT(name) __attribute__((import_module("env"), import_name(#name)))
#else
#define IMPORT(name)
#endif
