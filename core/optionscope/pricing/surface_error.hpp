#pragma once

#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// How far a price may be out because the model misses the surface that it was given, which no refinement of a method
/// mends. It is 0 for a model that has no surface.
double surfaceErrorOf(const Problem& problem);

}  // namespace optionscope
