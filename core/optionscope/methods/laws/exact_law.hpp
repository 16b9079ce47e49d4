#pragma once

#include "optionscope/methods/laws/inversion.hpp"

namespace optionscope {

/// Null with cash dividends, or if the model has no characteristic function that can be inverted.
std::unique_ptr<const FourierLaw> fourierLawOf(const Problem& problem, std::size_t asset, double time);

/// From a formula or by inversion, whichever is quicker for many prices. Null if there is neither.
PriceLawPtr exactLawOf(const Problem& problem, std::size_t asset, double time);

/// The exact law or, failing that, one from a grid, which is good enough to draw and to fit.
PriceLawPtr knownLawOf(const Problem& problem, std::size_t asset, double time);

/// The same, for options of this expiry in place of the problem's contract. They escrow only the dividends up to then.
PriceLawPtr lawToExpiry(const Problem& problem, std::size_t asset, double expiry);

}  // namespace optionscope
