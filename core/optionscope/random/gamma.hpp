#pragma once

#include "optionscope/math/column.hpp"
#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Gamma variates with this shape, above 0, and a scale of 1 (Marsaglia and Tsang 2000).
void fillGamma(RandomStream& stream, double shape, Column& out);

/// Exponential variates with a mean of 1.
void fillExponential(RandomStream& stream, Column& out);

}  // namespace optionscope
