#pragma once

#include "optionscope/pricing/route.hpp"

namespace optionscope {

/// Least squares for a term sheet's choices.
RoutePtr choiceRoute(const Problem& problem);

/// The noise in a price from so many fresh paths under a fitted rule.
double noiseUnderRule(const Problem& problem, const Estimate& estimate, std::int64_t paths);

}  // namespace optionscope
