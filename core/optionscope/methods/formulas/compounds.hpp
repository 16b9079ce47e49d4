#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// Geske's (1979) value, as the integral of the payoff over the price when the holder decides, at `market.time`.
/// The rates and the volatility of `later` hold from then on.
double compoundPrice(const FlatMarket& market, const FlatMarket& later, const Compound& compound);

}  // namespace optionscope
