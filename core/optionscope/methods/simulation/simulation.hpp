#pragma once

#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// Runs the paths a block at a time, and keeps only running moments. The method is settled.
JobPtr<Estimate> simulate(const MonteCarlo& method, const Problem& problem, bool greeks);

/// If this many paths are too few for the price's long upper tail.
void warnOfWideDistribution(Estimate& estimate, const Problem& problem, double paths);

}  // namespace optionscope
