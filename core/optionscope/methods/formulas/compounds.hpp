#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// Geske's (1979) value, as the integral of the payoff over the price when the holder decides, at `market.time`.
/// The rates and the volatility of `later` hold from then on.
double compoundPrice(const FlatMarket& market, const FlatMarket& later, const Compound& compound);

/// What the holder faces on deciding, if the standard normal that sets the price then is z.
struct CompoundDecision {
    double price = 0;
    double option = 0;  ///< the underlying option's value
    double gain = 0;    ///< from exercise, which may be negative
};
CompoundDecision compoundDecisionAt(double z, const FlatMarket& market, const FlatMarket& later,
                                    const Compound& compound);

}  // namespace optionscope
