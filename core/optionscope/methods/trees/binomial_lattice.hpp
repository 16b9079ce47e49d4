#pragma once

#include <memory>

#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/methods/trees/moves.hpp"

namespace optionscope {

/// A recombining binomial tree. A node's offset is its number of up moves, plus nodesForDividends. Delta is read from
/// the nodes after one step, and gamma and theta from those after two.
std::unique_ptr<Lattice> binomialLattice(const Problem& leg, const TreeMoves& moves);

/// The tree is widened downwards by this many nodes, so that a price less its dividends still lies among nodes.
double nodesForDividends(const Problem& leg, const TreeMoves& moves);

/// The chances of `lowest`, `lowest` + 1 … up moves in `steps`, scaled to a sum of 1. Safe at a million steps.
std::vector<double> binomialChances(int steps, double upProbability, int lowest, int highest);

}  // namespace optionscope
