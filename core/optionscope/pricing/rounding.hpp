#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The most that rounding leaves in a Greek that is found by differences.
double roundingOf(Greek greek, std::size_t asset, const Estimate& estimate, const Problem& problem);

/// Sets to 0 whatever is no larger than the rounding error of the arithmetic that found it. That error is in proportion
/// to the values that were subtracted, so the small Greeks of an option that is worth little are kept.
void clearRoundingNoise(Result& result, const Problem& problem);

}  // namespace optionscope
