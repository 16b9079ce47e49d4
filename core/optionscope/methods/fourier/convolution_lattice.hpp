#pragma once

#include <memory>

#include "optionscope/methods/fourier/convolution_nodes.hpp"
#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/valuation/problem.hpp"

// Both lattices are for models with independent returns.

namespace optionscope {

/// Over all the prices that a problem's paths may reach, less any escrow, with a node on the spot.
ConvolutionLayout layoutFor(const Problem& frame, int points);

/// Carries values from each of the leg's dates to the one before, by the characteristic function of the return between
/// them (Lord, Fang, Bervoets and Oosterlee 2008).
std::unique_ptr<Lattice> convolutionLattice(const Problem& leg, const ConvolutionLayout& layout);

/// For one barrier that is watched at every moment, with constant inputs. The life is cut into `steps` random ones, and
/// the rollback must look at the barrier on the dates of wienerHopfDates. The lattice reads no theta.
std::unique_ptr<Lattice> wienerHopfLattice(const Problem& leg, ConvolutionLayout layout, int steps);
Schedule wienerHopfDates(double expiry, int steps);

}  // namespace optionscope
