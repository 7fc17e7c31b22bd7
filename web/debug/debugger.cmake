# The debugger: a side module that js/debug/module.js links to either core, whose memory it shares.
file(GLOB DEBUGGER_WEB_SOURCES CONFIGURE_DEPENDS web/debug/*.c)
add_executable(debugger ${DEBUGGER_SOURCES} ${DEBUGGER_WEB_SOURCES})
set_target_properties(debugger PROPERTIES SUFFIX .wasm)
target_include_directories(debugger PRIVATE core core/include)
set(options -O2 -fPIC -fvisibility=hidden -mbulk-memory -msign-ext -mnontrapping-fptoint -DNDEBUG)
if(NOT DOTCLOCK_QUICK)
  list(APPEND options -flto)
endif()
target_compile_options(debugger PRIVATE ${options})
target_link_options(debugger PRIVATE ${options} -sSIDE_MODULE=2 ${bigint})
# Or the compiler would turn these functions into calls of themselves.
set_source_files_properties(web/debug/libc.c PROPERTIES COMPILE_OPTIONS "-fno-builtin;-fno-lto")

# All that it calls in the core.
set(imports
    malloc free machine_run cpu_step cpu_dispatch_interrupt interrupts_pending bus_poke
    boot_rom_covers cart_rom_bank_at status_is_locked ppu_draw_until palettes_refresh
    oam_dma_catch_up oam_dma_conflicts apu_catch_up channels_run mixer_reroute dotclock_peek
    dotclock_save_state dotclock_load_state dotclock_set_buttons_at dotclock_set_sample_rate
    dotclock_hold_clock dotclock_trace)
list(TRANSFORM imports PREPEND _)
list(JOIN imports , imports)
foreach(core dotclock dotclock-scalar)
  target_link_options(${core} PRIVATE -sALLOW_TABLE_GROWTH -sEXPORTED_FUNCTIONS=${imports})
endforeach()
