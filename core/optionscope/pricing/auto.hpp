#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The method that auto starts with: a formula, else Fourier inversion, else a tree, else a simulation.
Method firstChoice(const Problem& problem);

Refusal whyNotAuto(const Problem& problem);

/// Its limit is an amount of work, never a clock, so results repeat.
JobPtr<Result> startAuto(const Auto& settings, const Problem& problem, bool greeks);

}  // namespace optionscope
