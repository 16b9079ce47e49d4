#pragma once

#include <vector>

#include "optionscope/contracts/agenda/few_states.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// For each interval of the states, `count` + 1 values of its ranging variable; none if it has no such variable. They
/// crowd where the variable usually is, and reach as far as it goes on a fixed sample of very wide paths.
std::vector<std::vector<double>> variableAxesOf(const Problem& frame, const FewStates& states, int count);

}  // namespace optionscope
