#pragma once

#include <memory>

#include "optionscope/methods/grids/layout.hpp"
#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

// Each takes a problem with one leg, and lays its nodes out for `frame`.

/// For a model with a local volatility.
std::unique_ptr<Lattice> priceGrid(const Problem& leg, const Problem& frame, const GridSize& size);
/// The fewest time steps at which the explicit scheme is stable on that grid.
double stableTimeSteps(const Problem& leg, const GridSize& size);

/// For a model with a `SecondFactor`, and no jumps. Its levels are variances at today's spot.
std::unique_ptr<Lattice> twoFactorGrid(const Problem& leg, const Problem& frame, const GridSize& size);
/// That grid's variances.
std::vector<double> varianceNodes(const Problem& frame, const GridSize& size);

/// Whichever of the two the model needs.
std::unique_ptr<Lattice> gridFor(const Problem& leg, const Problem& frame, const GridSize& size);

}  // namespace optionscope
