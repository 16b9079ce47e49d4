#pragma once

#include <optional>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The levels, on either side of the spot, whose first touch is sure to be the best moment to exercise an American leg.
///
/// Beyond such a level the payout jumps to a fixed sum or a fixed number of shares, and it is nowhere more than that.
/// While the rate, or for shares the yield, is not negative, waiting can then only lose. A rule that looks on dates
/// alone misses the touches between them, which costs an American digital about the root of the step's length.
std::optional<Barriers> sureExerciseLevels(const Problem& leg);

}  // namespace optionscope
