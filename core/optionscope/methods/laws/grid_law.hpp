#pragma once

#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// The law of a model with a lognormal volatility, from its forward equation on two grids, extrapolated. It takes a few
/// milliseconds, and its options are good to about 1e-5 of the forward while ν² × time is below 1. Null for other
/// models, or with cash dividends.
PriceLawPtr gridLawOf(const Problem& problem, double time);

}  // namespace optionscope
