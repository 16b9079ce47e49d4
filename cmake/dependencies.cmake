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

add_library(optionscope_dependencies INTERFACE)
target_include_directories(optionscope_dependencies SYSTEM INTERFACE "${linked_headers}")
# WebAssembly emulates the long double that Boost.Math would otherwise compute in.
target_compile_definitions(optionscope_dependencies INTERFACE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
