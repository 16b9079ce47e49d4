#pragma once

#include "optionscope/methods/trees/lattice.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

/// Values a path-independent contract backwards through a lattice, holding one time slice. With `nodeGreeks`, delta is
/// read from the nodes after one step, and gamma and theta from those after two.
JobPtr<Estimate> rollBack(const Problem& problem, const Lattice& lattice, bool nodeGreeks);

}  // namespace optionscope
