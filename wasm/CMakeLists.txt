add_executable(core_module bindings.cpp)
target_link_libraries(core_module PRIVATE optionscope)
set_target_properties(core_module PROPERTIES OUTPUT_NAME core)
target_link_options(core_module PRIVATE
  -O3 -msimd128 -fwasm-exceptions --bind
  -sMODULARIZE -sFILESYSTEM=0 -sALLOW_MEMORY_GROWTH
  # From 3.1.27 Emscripten gives 64 KB, which a deeply nested payoff nearly fills, and an overflow is silent.
  # 3.1.25 renamed the setting STACK_SIZE, and kept this name as an alias.
  -sTOTAL_STACK=2MB
  # The loader hands over the bytes, so the glue needs nothing of Node or of workers.
  -sENVIRONMENT=web -sINCOMING_MODULE_JS_API=wasmBinary
  # Keeps Embind from needing 'unsafe-eval'.
  -sDYNAMIC_EXECUTION=0)
