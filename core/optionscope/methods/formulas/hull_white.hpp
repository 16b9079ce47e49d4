#pragma once

#include <array>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

/// A European option under Heston's model, as a power series in xi (Hull and White 1988; Lewis 2000, chapter 3): the
/// terms of order 0, 1 and 2. The first is Black-Scholes at the mean variance.
std::array<double, 3> hullWhiteTerms(const Problem& problem);

}  // namespace optionscope
