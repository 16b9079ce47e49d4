#pragma once

#include <vector>

#include "optionscope/methods/simulation/monte_carlo.hpp"

// What a simulation learns beforehand. The pilot paths are not the priced ones, so learning adds no bias.

namespace optionscope {

/// The shift of each factor's final value to the mean of where the payoff comes from: the cross-entropy choice of
/// Rubinstein (1997). Zeros if no pilot path pays, even far out.
std::vector<double> importanceShifts(const MonteCarlo& method, const Problem& problem);

/// The regression of the payoff on the controls' columns.
std::vector<double> controlCoefficients(const MonteCarlo& method, const Problem& problem,
                                        const std::vector<double>& shifts);

}  // namespace optionscope
