#pragma once

#include <vector>

#include "optionscope/methods/simulation/block_runner.hpp"

// What a simulation learns beforehand. The pilot paths are not the priced ones, so learning adds no bias.

namespace optionscope {

/// Gives the runner its tilt, if the method samples by importance, and returns a coefficient for each control column
/// that is to be subtracted. The method is settled.
std::vector<double> runPilots(BlockRunner& runner, const MonteCarlo& method, const Problem& problem);

}  // namespace optionscope
