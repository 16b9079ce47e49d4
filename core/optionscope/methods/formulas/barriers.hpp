#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// One barrier or two, watched continuously up to `market.time`, by the method of images. For one barrier this is the
/// formula of Merton (1973) and Reiner and Rubinstein (1991); for two, the series of Kunitomo and Ikeda (1992).
double barrierPrice(const FlatMarket& market, const Barrier& barrier);

/// The same for a one-touch or a no-touch, which is the rebate of a barrier option that pays nothing else.
double touchPrice(const FlatMarket& market, const Touch& touch);

/// How far outwards, in the log price, to move a continuous barrier or extreme so that it acts like one watched at
/// this interval (Broadie, Glasserman and Kou 1997).
double continuityShift(double volatility, double interval);

/// For a barrier option or a touch.
template <class Terms>
Terms shiftedOutwards(Terms terms, double shift) {
    if (terms.lower) *terms.lower *= std::exp(-shift);
    if (terms.upper) *terms.upper *= std::exp(shift);
    return terms;
}

}  // namespace optionscope
