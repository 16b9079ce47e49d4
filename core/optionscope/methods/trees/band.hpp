#pragma once

#include "optionscope/methods/trees/moves.hpp"

namespace optionscope {

/// The nodes of a binomial tree that can affect a price in double precision.
///
/// After n steps, the chance of lying k sqrt(n) nodes from the mean is below exp(-2 k²) (Hoeffding 1963). Leaving out
/// the nodes beyond k = 4.6 changes the price by no more than rounding, turns n² work into n^1.5, and avoids the
/// overflow of the outermost prices. The band widens to reach past the strike, so that a tiny price keeps its relative
/// accuracy.
class Band {
public:
    Band(const Problem& problem, const TreeMoves& moves);

    /// The fewest and the most up moves kept after `step` steps.
    [[nodiscard]] int lowest(int step) const;
    [[nodiscard]] int highest(int step) const;

private:
    double lowSlope_;
    double highSlope_;
    double reachDown_ = 0;
    double reachUp_ = 0;
};

}  // namespace optionscope
