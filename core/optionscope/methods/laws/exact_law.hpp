#pragma once

#include "optionscope/methods/laws/inversion.hpp"

namespace optionscope {

/// Null with cash dividends, or if the model has no characteristic function that can be inverted.
std::unique_ptr<const FourierLaw> fourierLawOf(const Problem& problem, std::size_t asset, double time);

/// From a formula or by inversion, whichever is quicker for many prices. Null if there is neither.
PriceLawPtr exactLawOf(const Problem& problem, std::size_t asset, double time);

}  // namespace optionscope
