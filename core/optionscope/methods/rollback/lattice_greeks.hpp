#pragma once

#include <functional>

#include "optionscope/valuation/combination.hpp"

namespace optionscope {

/// Prices `problem` on nodes laid out for `frame`.
using FramedPricer = std::function<JobPtr<Estimate>(const Problem& problem, const Problem& frame, bool readsGreeks)>;

/// For lattices whose nodes can stay put under small shifts, which keeps vega and rho smooth. Delta, gamma and theta
/// come from the nodes, unless these all but coincide. With `shiftsTime`, theta too comes from a shift.
JobPtr<Estimate> startOnFixedNodes(const Problem& problem, WantedGreeks greeks, const FramedPricer& price,
                                   bool shiftsTime = false);

/// Theta from the pricing equation of a model with a local volatility, for an option that is held.
double thetaFromEquation(const Problem& problem, double value, double delta, double gamma);

/// For trees that keep a history, under Black-Scholes with one asset: differences over shifts of about a node.
JobPtr<Estimate> startWithNodeSizedBumps(const Problem& leg, int steps, const Pricer& price);

}  // namespace optionscope
