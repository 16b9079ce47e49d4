#pragma once

#include <optional>
#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The moves of the request's tree, if its up and down factors are given. They then take the place of the model's
/// volatility, so the tree is the only true account of how the price is distributed.
std::optional<TreeMoves> givenFactorsOf(const Request& request);

/// The tree's final prices and their probabilities, in increasing order, at an expected return if one is given.
std::vector<Atom> finalNodesOf(const Problem& problem, TreeMoves moves, std::optional<double> drift = {});

}  // namespace optionscope
