#pragma once

#include <string>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The least that a leg is worth under any model: what exercise pays today, if it is allowed, and
/// otherwise 0 for an option. Minus infinity if there is no such bound.
double lowerBoundOf(const Problem& leg);

/// Whether a price falls short of a bound by more than rounding.
bool isBelow(double price, double bound);

/// Raises the price to the leg's lower bound. A rollback keeps to it at every node, but extrapolation and
/// interpolation between rollbacks do not. A `warning` is given if the rise is more than rounding.
JobPtr<Estimate> withLowerBound(JobPtr<Estimate> job, const Problem& leg, std::string warning = {});

}  // namespace optionscope
