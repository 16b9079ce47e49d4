#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "optionscope/pricing/held_method.hpp"

namespace optionscope {

/// A way to move a request.
struct RequestMove {
    std::function<Request(double by)> requestAt;
    /// About the distance over which the price bends. Steps are a share of it.
    double scale = 1;
};

/// Reads one number from a result, if it is there.
using Measure = std::function<std::optional<double>(const Result&)>;

struct Slope {
    double value = 0;
    /// A simulation's standard error. Otherwise how far two sizes of step disagree.
    double error = 0;
};
using Slopes = std::vector<std::optional<Slope>>;

/// The slope of each measure along a move, by finite differences. They are one-sided where the request would turn
/// invalid, touch a barrier or move a dividend across an expiry. A slope is empty if there is no room on either side.
JobPtr<Slopes> startSlopes(const HeldMethod& method, RequestMove move, std::vector<Measure> measures);

/// The scale of a move in an asset's price, or in a level that is compared with it, as a share of that price.
double relativeScaleOf(const Problem& problem, std::size_t asset);
/// The scale of a move in a rate or a yield.
double rateScaleOf(const Problem& problem, std::size_t asset);

}  // namespace optionscope
