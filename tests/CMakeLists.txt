find_package(doctest REQUIRED)

add_library(test_main OBJECT core/main.cpp)
target_include_directories(test_main PUBLIC core)
target_link_libraries(test_main PUBLIC optionscope optionscope_dependencies doctest::doctest)
target_compile_definitions(test_main PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  OPTIONSCOPE_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
# The library does the heavy work; optimising the tests would only lengthen the build.
target_compile_options(test_main PUBLIC -O0)

# Each folder is a program of its own, so that one can be built alone and several can run side by side.
file(GLOB test_folders RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/core" CONFIGURE_DEPENDS core/*)
foreach(folder IN LISTS test_folders)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/core/${folder}")
    file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS core/${folder}/*.cpp)
    add_executable(${folder}_tests ${test_sources})
    compile_by_folder(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE test_main)
    add_test(NAME ${folder} COMMAND ${folder}_tests)
    set_tests_properties(${folder} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 \\|")
  endif()
endforeach()
