#pragma once

#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// Runs the paths a block at a time and keeps only running moments. Greeks are differences between shifted problems
/// that follow the same random numbers.
JobPtr<Estimate> simulate(const MonteCarlo& method, const Problem& problem, bool greeks);

}  // namespace optionscope
