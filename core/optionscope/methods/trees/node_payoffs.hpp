#pragma once

#include <array>
#include <vector>

#include "optionscope/methods/trees/band.hpp"

namespace optionscope {

/// What exercise would pay at the nodes of a lattice's band.
class NodePayoffs {
public:
    NodePayoffs(const Problem& problem, const Lattice& lattice, const Band& band);

    /// For `count` nodes of a step, from `lowest` up moves on. Valid until the next call, and padded by a vector.
    const double* from(int step, int lowest, int count);

private:
    Contract contract_;
    Lattice lattice_;
    double spot_;

    /// When up undoes down, every other step has the same prices, so two rows serve the whole tree. Otherwise the
    /// first is recomputed for each step.
    std::array<std::vector<double>, 2> rows_;
    bool repeats_;
    int lowestLevel_ = 0;  ///< of the repeating rows, in up moves less down moves

    std::vector<double> ratios_;  ///< of each price in a step to the lowest
    std::vector<double> prices_;
};

}  // namespace optionscope
