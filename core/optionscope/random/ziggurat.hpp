#pragma once

#include <span>

#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Exact standard normals by the ziggurat method (Marsaglia and Tsang 2000). Their number must be a multiple of 8.
void fillByZiggurat(RandomStream& stream, std::span<double> normals);

}  // namespace optionscope
