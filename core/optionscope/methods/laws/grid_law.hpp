#pragma once

#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// The law of a model with a lognormal volatility, from its forward equation on two grids, extrapolated. It takes a few
/// milliseconds, and docs/models.md has its accuracy. Null for other models, or with cash dividends.
PriceLawPtr gridLawOf(const Problem& problem, double time);

}  // namespace optionscope
