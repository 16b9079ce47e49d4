#pragma once

#include <memory>

#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// Takes a lattice of the prices that the model moves, built for `leg.lessEscrow()`, and adds the leg's escrowed
/// dividends to its prices. The tree still recombines, and payoffs and exercise see the whole price.
std::unique_ptr<Lattice> withEscrow(const Problem& leg, std::unique_ptr<Lattice> moved);

}  // namespace optionscope
