// What a build's files say of a ROM: names, lines of source, and the variables and types of C.
//
//   Symbols *symbols = symbols_create();
//   symbols_read(symbols, text);   // for each .sym, .noi, .map and .cdb, in any order
//   symbols_index(symbols);        // before anything is looked up
//
// Any text can be read: a line that makes no sense is skipped and counted.
#pragma once

#include "debug/place.h"
#include "debug/text.h"

// Equal strings have the same Name, and the empty one is 0.
typedef uint32_t Name;
typedef uint32_t TypeId; // 0 for none

// Where several symbols share a place, the first kind names it.
typedef enum {
  SYMBOL_FUNCTION, // of C
  SYMBOL_GLOBAL,
  SYMBOL_INTERNAL, // made by a toolchain
  SYMBOL_LOCAL,    // Parent.local
  SYMBOL_CONSTANT, // looks like an address, but is a length, a bank or a mapper's register
} SymbolKind;

typedef struct {
  Place place;
  Name name;
  uint8_t kind;  // a SymbolKind
  bool is_c;     // and so has no underscore before it
  Name module;   // of a static function or variable
  uint32_t head; // the index of the nearest symbol at or before it that is not local
} Symbol;

typedef struct {
  Place place;
  Name file;
  uint32_t number;
  uint32_t block; // of C, as SDCC numbers them
  uint8_t size;   // of its instruction, or 0 for C, whose line lasts until the next
} SourceLine;

typedef enum {
  TYPE_INTEGER,
  TYPE_FLOAT,
  TYPE_POINTER,
  TYPE_ARRAY,
  TYPE_STRUCT,
  TYPE_CODE
} TypeKind;

typedef struct {
  uint8_t kind; // a TypeKind
  bool is_signed;
  uint8_t first_bit, bits; // of a bit field
  uint32_t size, count;    // bytes, and an array's elements
  TypeId target;           // of a pointer or an array
  Name module, name;       // of a struct
} Type;

typedef struct {
  Name module, owner, name;
  TypeId type;
  uint32_t offset;
} Member;

typedef enum { IN_MEMORY, ON_STACK, IN_REGISTERS } Storage;

typedef struct {
  Name name;
  Name module;   // 0 for a global
  Name function; // 0 unless it is local
  Name link;     // under which the linker gives its place
  TypeId type;
  uint8_t storage;   // a Storage
  int32_t offset;    // from SP as the function is entered
  char registers[5]; // least significant first
  uint32_t block;
  uint32_t next; // with the same name: its index plus one
} Variable;

typedef struct {
  uint32_t offset;   // in `chars`
  uint32_t symbol;   // the best of this name: its index plus one
  uint32_t variable; // the first of this name, likewise
  Place start, end;  // of a link name such as G$main; only functions have an end
} NameEntry;

#define LIST(Item)                                                                                 \
  struct {                                                                                         \
    Item *items;                                                                                   \
    uint32_t count, capacity;                                                                      \
  }

typedef struct {
  LIST(char) chars;
  LIST(NameEntry) names;
  Name *slots; // a hash table of the names
  uint32_t slot_count;

  LIST(Symbol) symbols;   // by place, with the constants last
  uint32_t label_count;   // of those that are not constants
  LIST(SourceLine) lines; // by place, and the one to show last
  LIST(Type) types;
  LIST(Member) members;
  LIST(Variable) variables;
  bool out_of_memory;
} Symbols;

typedef struct {
  uint32_t read, skipped;
  uint32_t first_skipped; // counted from 1
} LineCounts;

Symbols *symbols_create(void);
void symbols_destroy(Symbols *symbols);

// Tells the format from the text.
LineCounts symbols_read(Symbols *symbols, Slice text);
void symbols_index(Symbols *symbols);

// Finds the labels of an assembly file among the symbols, and counts instructions on from each
// while they agree with the ROM. Returns how many lines it placed. Index before and after.
uint32_t symbols_read_assembly(Symbols *symbols, Slice file, Slice text, const uint8_t *rom,
                               size_t rom_size);

// Lookups. `symbols` may be null.
const char *name_text(const Symbols *symbols, Name name);
Name name_find(const Symbols *symbols, Slice text);
// Also finds `_main` for "main".
const Symbol *symbol_named(const Symbols *symbols, Slice name);
// The nearest at or before a place, in its region of the memory map.
const Symbol *symbol_before(const Symbols *symbols, Place place);
// The same, but not a local label. `end`, if given, gets the address of the next such symbol.
const Symbol *function_at(const Symbols *symbols, Place place, uint32_t *end);
const SourceLine *line_at(const Symbols *symbols, Place place);
// The first code of that line of a file, or else of the next line that has any.
const SourceLine *line_named(const Symbols *symbols, Slice file, uint32_t number);
// Writes "Main" or "Main+3". False if no symbol is near.
bool describe_place(const Symbols *symbols, Place place, Text *text);

// For the readers.
Name name_add(Symbols *symbols, Slice text);
Place linked_place(uint32_t bank, uint16_t address);
void symbol_add(Symbols *symbols, Slice name, Place place);
bool list_reserve(Symbols *symbols, void *list, size_t item_size, size_t more);
#define LIST_ADD(symbols, list, item)                                                              \
  (list_reserve(symbols, &(symbols)->list, sizeof *(symbols)->list.items, 1) &&                    \
   ((symbols)->list.items[(symbols)->list.count++] = (item), true))

// cdb.c
// A name with a dollar in it, by which SDCC passes a line or a C symbol through its linker.
bool cdb_read_link(Symbols *symbols, Slice name, Place place);
bool cdb_read_record(Symbols *symbols, Slice line, Name *module);
void cdb_add_symbols(Symbols *symbols);
