#pragma once

#include <array>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/problem.hpp"

// Delta, gamma and theta on two assets, under Black-Scholes with constant inputs.

namespace optionscope {

/// A value and its derivatives along a lattice's two axes.
struct PlaneLocal {
    double value = 0;
    std::array<double, 2> slopes{};
    std::array<double, 2> curvatures{};
    double cross = 0;
};

/// For each asset, how far a rise of 1 in its log price moves each axis.
using AxisMoves = std::array<std::array<double, 2>, 2>;

/// For an option that is held. Theta is from the pricing equation.
Greeks heldGreeksOnTwoAssets(const Problem& leg, const PlaneLocal& local, const AxisMoves& moves);

/// What exercise pays, with the log prices shifted from today's.
double payoffOnTwoAssets(const Problem& leg, std::array<double, 2> shifts = {}, double time = 0);
/// The price and the Greeks of an option that is exercised today.
Estimate exercisedOnTwoAssets(const Problem& leg, bool readsGreeks);

}  // namespace optionscope
