#pragma once

#include "optionscope/workings/dispatch.hpp"

namespace optionscope {

/// What least squares regresses each of a term sheet's choices on. The method is settled.
JobPtr<Workings> choiceWorkings(const LeastSquares& method, const Problem& leg);

}  // namespace optionscope
