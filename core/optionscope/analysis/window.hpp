#pragma once

#include <optional>
#include <vector>

#include "optionscope/schema/field.hpp"

// The points of a curve that can be zoomed. Its span is the usual range, and its window the part in view.

namespace optionscope {

/// From a request's `from` and `to`, which must lie within `allowed`.
Range windowOf(std::optional<double> from, std::optional<double> to, Range allowed, Range span);

/// Even steps over the window, the span's own steps outside it, and the points at which something happens.
std::vector<double> gridOver(Range span, Range window, int intervals, std::vector<double> points);

}  // namespace optionscope
