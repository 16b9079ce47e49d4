find_package(doctest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS core/*.cpp)
add_executable(core_tests ${test_sources})
compile_by_folder(core_tests)
target_include_directories(core_tests PRIVATE core)
target_link_libraries(core_tests PRIVATE optionscope optionscope_dependencies doctest::doctest)
target_compile_definitions(core_tests PRIVATE
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  OPTIONSCOPE_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
# The library does the heavy work; optimising the tests would only lengthen the build.
target_compile_options(core_tests PRIVATE -O0)

# One ctest entry for each folder of the core, so that they can run side by side.
file(GLOB test_folders RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/core" CONFIGURE_DEPENDS core/*)
foreach(folder IN LISTS test_folders)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/core/${folder}")
    add_test(NAME ${folder} COMMAND core_tests "--source-file=*tests/core/${folder}/*")
    set_tests_properties(${folder} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 \\|")
  endif()
endforeach()
