#pragma once

#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

// A grid sums a function over its nodes, much as the trapezoid rule does. Where the function bends or jumps between
// two nodes, the sum's error swings with the place of the break, which defeats extrapolation. These functions move the
// two nodes' values by the Euler-Maclaurin terms of the break, so that the error falls evenly with the spacing.

/// The function right of a break, less the function left of it, at the nodes on either side.
struct Break {
    std::size_t cell = 0;  ///< the node on its left, which holds the left function's value
    double share = 0;      ///< of the way to the next node
    double atLeft = 0;
    double atRight = 0;
};
void smoothBreak(std::span<const double> prices, double* values, const Break& at);

/// A jump of a payout between two nodes, with the tangents on either side of it as they stand at those nodes.
struct Discontinuity {
    std::size_t cell = 0;
    double share = 0;
    std::array<double, 2> left{};
    std::array<double, 2> right{};
};

/// At those of the levels that lie among the prices.
std::vector<Discontinuity> discontinuitiesAt(std::span<const double> levels, const Payout& payout, double time,
                                             std::span<const double> prices);

/// values = max(values, floor), smoothed where the two cross and where the floor jumps.
void takeLargerSmoothly(std::span<const double> prices, double* values, const double* floor,
                        std::span<const Discontinuity> discontinuities = {});

/// A layer's payout at expiry: smoothed at its breaks or, if they are not known, averaged over each node's cell.
void paySmoothly(const Layer& layer, std::span<const double> prices, double* values);

}  // namespace optionscope
