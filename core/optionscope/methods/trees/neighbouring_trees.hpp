#pragma once

#include "optionscope/valuation/combination.hpp"

namespace optionscope {

/// The price, delta, gamma and theta of a tree that keeps a history, under Black-Scholes with one asset. They come from
/// the same tree started at the nodes beside the spot, `spacing` apart in the log price. Those trees share their nodes,
/// and so their errors. None is taken from beyond a running extreme or an exercise boundary.
JobPtr<Estimate> startFromNeighbouringTrees(const Problem& leg, double spacing, const Pricer& price);

}  // namespace optionscope
