#pragma once

#include <optional>
#include <vector>

#include "optionscope/models/model.hpp"

namespace optionscope {

/// How nearly a model that is given as a surface of implied volatilities prices that surface's own options.
struct SurfaceMiss {
    double price = 0;  ///< The largest error in the price of one call or put.
    std::vector<double> strikes{};
};

/// Measures the miss over the surface's expiries up to the first that reaches the horizon. It is empty for a model that
/// has no surface.
std::optional<SurfaceMiss> surfaceMissOf(const Model& model, double horizon);

}  // namespace optionscope
