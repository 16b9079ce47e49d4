#pragma once

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// The value of what the maximum (`direction` +1) or minimum (-1) will add beyond `level`, which the spot has not
/// passed. Continuous monitoring (Goldman, Sosin and Gatto 1979; Conze and Viswanathan 1991).
double extremeBeyond(const FlatMarket& market, double direction, double level);

double lookbackPrice(const FlatMarket& market, const Lookback& lookback);

}  // namespace optionscope
