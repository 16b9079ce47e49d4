#pragma once

#include <cstddef>
#include <span>

namespace optionscope {

/// A function's value and first two derivatives at one point.
struct Local {
    double value = 0;
    double slope = 0;
    double curvature = 0;
};

/// Evaluates the polynomial through the `points` (at most 6) of the increasing `x` that lie around `at`, or fewer if
/// there are no more.
Local interpolate(std::span<const double> x, const double* y, double at, std::size_t points);

}  // namespace optionscope
