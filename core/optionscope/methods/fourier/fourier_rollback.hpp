#pragma once

#include "optionscope/methods/fourier/fourier.hpp"

namespace optionscope {

// The Fourier method for a leg that needs more than the law of its final price.

Refusal whyNoFourierRollback(const Fourier& method, const Problem& leg);
/// Enough to resolve the shortest step between the leg's dates.
int usualFourierPoints(const Fourier& method, const Problem& leg);
/// The method is settled.
JobPtr<Estimate> startFourierRollback(const Fourier& method, const Problem& leg, bool greeks);

}  // namespace optionscope
