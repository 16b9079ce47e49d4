#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// One barrier or two, watched continuously up to `market.time`, by the method of images. For one barrier this is the
/// formula of Merton (1973) and Reiner and Rubinstein (1991); for two, the series of Kunitomo and Ikeda (1992).
double barrierPrice(const FlatMarket& market, const Barrier& barrier);

/// How far outwards, in the log price, to move a continuous barrier or extreme so that it acts like one watched at
/// this interval (Broadie, Glasserman and Kou 1997).
double continuityShift(double volatility, double interval);

Barrier shiftedOutwards(Barrier barrier, double shift);

}  // namespace optionscope
