find_library(quantlib QuantLib REQUIRED)
add_executable(quantlib_peer quantlib_peer.cpp)
target_compile_features(quantlib_peer PRIVATE cxx_std_17)
target_link_libraries(quantlib_peer PRIVATE ${quantlib})

add_executable(native_peer native_peer.cpp)
target_link_libraries(native_peer PRIVATE optionscope optionscope_dependencies)
