#pragma once

#include <vector>

#include "optionscope/methods/simulation/block_runner.hpp"

// What a simulation learns beforehand. The pilot paths are not the priced ones, so learning adds no bias.

namespace optionscope {

/// Gives the runner its tilt, if the method samples by importance, and returns a coefficient for each control column
/// that is to be subtracted: a row for the price, and then one for each of the Greeks' recipes. The method is settled,
/// and the runner was made with these Greeks.
Matrix runPilots(BlockRunner& runner, const MonteCarlo& method, const Problem& problem, bool greeks = false);

}  // namespace optionscope
