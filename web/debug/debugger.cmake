# The debugger: a side module, so that it works on any machine as it is.
file(GLOB DEBUGGER_WEB_SOURCES CONFIGURE_DEPENDS web/debug/*.c)
add_side_module(
  debugger OPTIMIZE -O2 SOURCES ${DEBUGGER_SOURCES} ${DEBUGGER_WEB_SOURCES}
  IMPORTS malloc free machine_run cpu_step cpu_dispatch_interrupt interrupts_pending bus_poke
          boot_rom_covers cart_rom_bank_at status_is_locked ppu_draw_until palettes_refresh
          oam_dma_catch_up oam_dma_conflicts apu_catch_up channels_run mixer_reroute dotclock_peek
          dotclock_save_state dotclock_load_state dotclock_set_buttons_at dotclock_set_sample_rate
          dotclock_hold_clock dotclock_trace)
# Or the compiler would turn these functions into calls of themselves.
set_source_files_properties(web/debug/libc.c PROPERTIES COMPILE_OPTIONS "-fno-builtin;-fno-lto")
