#pragma once

#include <span>

#include "optionscope/methods/trees/moves.hpp"

// Benninga, Steinmetz and Stroughair (1993), section 4: successive trees err on opposite sides, so the geometric mean
// of their prices is nearer the limit than either.

namespace optionscope {

/// The steps of the next larger tree. A Leisen-Reimer tree takes only odd numbers.
constexpr int nextLargerSteps(Tree tree, int steps) { return steps + (tree == Tree::leisenReimer ? 2 : 1); }

/// Of two estimates, with their Greeks.
Estimate geometricMeanOf(std::span<const Estimate> priced);

/// Custom factors do not shrink as the steps grow in number.
Error refuseAcceleratingFixedFactors();

}  // namespace optionscope
