#pragma once

#include <memory>

#include "optionscope/methods/grids/layout.hpp"
#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/models/jump_diffusion.hpp"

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

/// Adds Poisson jumps to a grid whose nodes stay put, and whose drift is already lower by their mean.
std::unique_ptr<Lattice> withJumpTerm(const JumpDiffusion& jumps, std::unique_ptr<Lattice> diffusion);

/// Whichever of these the model needs.
std::unique_ptr<Lattice> gridFor(const Problem& leg, const Problem& frame, const GridSize& size);

/// The same for an average or an extreme that has a PathRollback.
JobPtr<Estimate> solvePathOnGrid(const Problem& leg, const Problem& frame, GridSize size, bool readsGreeks);

Refusal whyNoGrid(const Problem& leg);
/// The fewest time steps at which the jump term is stable.
double stepsForJumps(const Problem& leg);
/// Whether each of a leg's dates leaves a kink in its value. An average's fixings leave none.
bool kinksOnDates(const Problem& leg);
/// How many grids a settled method carries for a leg: one for each value of a path statistic, or else just one.
double sheetsOf(const Problem& leg, const FiniteDifference& method);

}  // namespace optionscope
