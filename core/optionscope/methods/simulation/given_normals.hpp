#pragma once

#include "optionscope/methods/simulation/monte_carlo.hpp"

// A simulation on the caller's own normals, for following a worked example. Each function takes a method that has some.

namespace optionscope {

/// The equal steps that make a path as long as the first row; 1, for the problem's own dates alone, if none do.
int stepsOfGivenNormals(const MonteCarlo& method, const Problem& problem);

/// Rows of the wrong length, and settings that would make or move the normals.
Refusal refuseGivenNormals(const MonteCarlo& method, const Problem& problem);

/// Models and contracts that draw random numbers of their own. The method can otherwise simulate the problem.
Refusal refuseOtherRandomness(const MonteCarlo& method, const Problem& problem);

}  // namespace optionscope
