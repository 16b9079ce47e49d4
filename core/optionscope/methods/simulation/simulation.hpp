#pragma once

#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// Runs the paths a block at a time, and keeps only running moments. The method is settled.
JobPtr<Estimate> simulate(const MonteCarlo& method, const Problem& problem, bool greeks);

}  // namespace optionscope
