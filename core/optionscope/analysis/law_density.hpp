#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "optionscope/analysis/density.hpp"
#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

/// A law's density, with points added until straight lines through them hold the right probability. What is too narrow
/// for that, such as variance-gamma's spike at short times, is a box of the right area. `logDeviation` is the law's
/// rough width in the logarithm; `breaks` are as for exactDensity.
Density lawDensity(std::string label, const PriceLaw& law, double logDeviation, std::span<const double> breaks = {});

/// The Black-Scholes log deviation that gives an option's expected payoff; empty if it is lost in `error`.
std::optional<double> logDeviationImpliedBy(const std::function<double(Right, double)>& option, double strike,
                                            double error);

}  // namespace optionscope
