#pragma once

#include <memory>

#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The log returns that a leg's paths all but never leave. Infinite if its payoff grows too fast to have a price.
Range convolutionSpan(const Problem& leg);

/// Evenly spaced log prices, carried from each of the leg's dates to the one before by the characteristic function of
/// the return between them (Lord, Fang, Bervoets and Oosterlee 2008). For models with independent returns. The nodes
/// are laid out for `frame`, and their number is a power of two.
std::unique_ptr<Lattice> convolutionLattice(const Problem& leg, const Problem& frame, int points);

}  // namespace optionscope
