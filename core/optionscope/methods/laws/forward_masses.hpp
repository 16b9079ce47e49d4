#pragma once

#include <vector>

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The chance of ending on each of a grid's prices, which are shares of the forward. The two ends absorb.
struct ForwardMasses {
    std::vector<double> prices;
    std::vector<double> masses;
};

/// Solves the forward (Fokker-Planck) equation of a model with a lognormal volatility. The masses sum to 1, and their
/// mean price is 1. Doubling `split` halves every step, and keeps all the prices.
ForwardMasses forwardMassesOf(const Problem& problem, double time, int split);

}  // namespace optionscope
