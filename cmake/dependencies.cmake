# The core's libraries are header-only. Each is reached through a link in the build folder, because the host's whole
# include folder would hide Emscripten's own C library.
set(linked_headers "${PROJECT_BINARY_DIR}/linked-headers")
file(MAKE_DIRECTORY "${linked_headers}")

function(link_headers folder header package)
  find_path(OPTIONSCOPE_${folder}_PARENT "${folder}/${header}"
    PATHS /usr/include /usr/local/include /opt/homebrew/include
    PATH_SUFFIXES eigen3
    NO_CMAKE_FIND_ROOT_PATH)
  if(NOT OPTIONSCOPE_${folder}_PARENT)
    message(FATAL_ERROR "${folder}/${header} was not found. On Debian it comes with ${package}.")
  endif()
  file(CREATE_LINK "${OPTIONSCOPE_${folder}_PARENT}/${folder}" "${linked_headers}/${folder}" SYMBOLIC)
endfunction()

link_headers(boost version.hpp libboost-dev)
link_headers(Eigen Core libeigen3-dev)
link_headers(nlohmann json.hpp nlohmann-json3-dev)

# Joe and Kuo's direction numbers, from Boost.Random's table. Its last 2,600 dimensions would add 40 KB to the download,
# and after a Brownian bridge they hardly matter.
set(sobol_dimensions 1024)
file(READ "${linked_headers}/boost/random/detail/sobol_table.hpp" sobol_table)
function(take_numbers result array count)
  if(NOT sobol_table MATCHES "${array}\\[[^]]*\\] = {([^}]*)}")
    message(FATAL_ERROR "Boost's Sobol table has no ${array}.")
  endif()
  string(REGEX MATCHALL "[0-9]+" numbers "${CMAKE_MATCH_1}")
  list(SUBLIST numbers 0 ${count} numbers)
  list(JOIN numbers "," joined)
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()
math(EXPR sobol_start_count "15 * ${sobol_dimensions}")
take_numbers(sobol_polynomials sobol_a ${sobol_dimensions})
take_numbers(sobol_starts sobol_minit ${sobol_start_count})
file(CONFIGURE OUTPUT "${linked_headers}/joe_kuo.hpp" CONTENT [[
#pragma once
namespace joe_kuo {
inline constexpr unsigned dimensions = @sobol_dimensions@;
inline constexpr unsigned startsPerDimension = 15;
inline constexpr unsigned short polynomials[] = {@sobol_polynomials@};
inline constexpr unsigned short starts[] = {@sobol_starts@};
}
]] @ONLY)

add_library(optionscope_dependencies INTERFACE)
target_include_directories(optionscope_dependencies SYSTEM INTERFACE "${linked_headers}")
# WebAssembly emulates the long double that Boost.Math would otherwise compute in.
target_compile_definitions(optionscope_dependencies INTERFACE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
# Its exceptions would bring in streams and locales. A NaN instead is caught where results are checked.
foreach(kind DOMAIN OVERFLOW POLE EVALUATION ROUNDING)
  target_compile_definitions(optionscope_dependencies INTERFACE BOOST_MATH_${kind}_ERROR_POLICY=ignore_error)
endforeach()
