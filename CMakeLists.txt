cmake_minimum_required(VERSION 3.25)
project(Optionscope VERSION 0.1.0 LANGUAGES CXX)

option(OPTIONSCOPE_TESTS "Build the doctest suite" ${PROJECT_IS_TOP_LEVEL})
option(OPTIONSCOPE_BENCH "Build the benchmark's peer, which needs QuantLib" OFF)
option(OPTIONSCOPE_FUZZ "Build the libFuzzer targets, which need Clang" OFF)
option(OPTIONSCOPE_QUICK_LINK "Link the WebAssembly without wasm-opt, for tests only" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_EXTENSIONS OFF)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow)
endif()

include(cmake/dependencies.cmake)

# Compiles each folder as one unit, which takes a third of the time. File-local names must differ within a folder.
function(compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.cpp)
add_library(optionscope STATIC ${core_sources})
compile_by_folder(optionscope)
add_library(Optionscope::optionscope ALIAS optionscope)
target_include_directories(optionscope PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core>")
target_compile_features(optionscope PUBLIC cxx_std_20)
target_link_libraries(optionscope PRIVATE "$<BUILD_INTERFACE:optionscope_dependencies>")

# Fused multiply-adds would change the last digits from one processor to the next.
target_compile_options(optionscope PRIVATE -ffp-contract=off)

# GCC 12 warns falsely of optional variants, and of copies between short lists.
target_compile_options(optionscope PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-stringop-overflow;-Wno-array-bounds>")

function(optimise_folders level)
  foreach(folder IN LISTS ARGN)
    set_source_files_properties("${PROJECT_BINARY_DIR}/CMakeFiles/optionscope.dir/Unity/unity_${folder}_cxx.cxx"
      PROPERTIES COMPILE_OPTIONS "${level}")
  endforeach()
endfunction()

# These folders are much of the code and none of the time.
set(glue_folders json analysis positions fitting workings pricing valuation schema)

if(EMSCRIPTEN)
  target_compile_options(optionscope PUBLIC -msimd128 -fwasm-exceptions)
  target_compile_options(optionscope PRIVATE -fno-rtti)
  # Emscripten's -Os and -Oz turn inlining off, which is both larger and slower.
  optimise_folders("-Oz;-finline-functions" ${glue_folders})
  optimise_folders("-Os;-finline-functions" contracts controls early_exercise formulas fourier grids laws rollback simulation trees)
  add_subdirectory(wasm)
  if(OPTIONSCOPE_QUICK_LINK)
    # The last level given counts, and Emscripten optimises at the link only from -O2.
    target_link_options(core_module PRIVATE -O1)
  endif()
else()
  # This lowers the level. It must not raise that of an unoptimised build.
  optimise_folders("$<$<CONFIG:Release,RelWithDebInfo>:-O1>" ${glue_folders})
  include(cmake/install.cmake)
  if(OPTIONSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()

if(OPTIONSCOPE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

if(OPTIONSCOPE_BENCH)
  add_subdirectory(tests/bench)
endif()
