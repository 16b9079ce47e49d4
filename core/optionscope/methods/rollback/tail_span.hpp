#pragma once

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// Whether a jump may take the price to zero.
bool mayBeRuined(const Model& model);

/// The log returns that a leg's paths all but never leave, under a model with a characteristic function. Infinite if
/// its payoff grows too fast to have a price.
Range tailSpanOf(const Problem& leg);

}  // namespace optionscope
