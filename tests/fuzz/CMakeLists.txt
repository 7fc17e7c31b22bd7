# Each *_fuzz.c is one libFuzzer program, under ASan and UBSan. Needs clang: see docs/contributing.md.
add_core(dotclock-fuzzed -O2 -g -fsanitize=fuzzer-no-link,address,undefined
         -fno-sanitize-recover=all)

# Tracing comparisons finds magic numbers in parsers. In the emulation it only costs time.
set(HOT_SOURCES ${CORE_SOURCES})
list(FILTER HOT_SOURCES INCLUDE REGEX
     "/core/((cpu|ppu|apu|system)/.*|sgb/(screen|border)\\.c|state/(picture|greys|stream)\\.c)$")
set_source_files_properties(${HOT_SOURCES} PROPERTIES COMPILE_OPTIONS
                                                      -fno-sanitize-coverage=trace-cmp)
# The checksum of a state would take most of an input's time, and has no path for one to choose.
set_source_files_properties(${PROJECT_SOURCE_DIR}/core/state/checksum.c
                            PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)

file(GLOB SUPPORT CONFIGURE_DEPENDS ../core/*.c)
list(FILTER SUPPORT EXCLUDE REGEX "(_test|/test)\\.c$")
add_library(fuzz-support STATIC ${SUPPORT})
target_include_directories(fuzz-support PUBLIC ../core)
target_link_libraries(fuzz-support PUBLIC dotclock-fuzzed)

file(GLOB TARGETS CONFIGURE_DEPENDS *_fuzz.c)
foreach(source ${TARGETS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source} fuzz.c)
  target_link_libraries(${name} fuzz-support)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()

list(FILTER DEBUGGER_SOURCES INCLUDE REGEX
     "/(symbols/.*|text|disassembler|io_registers|memory|expression|values)\\.c$")
target_sources(symbols_fuzz PRIVATE ${DEBUGGER_SOURCES})
