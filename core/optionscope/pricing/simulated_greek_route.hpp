#pragma once

#include <cstdint>
#include <functional>

#include "optionscope/pricing/greek_route.hpp"

namespace optionscope {

/// What a simulated route tells of its way to the Greeks.
struct GreekSampling {
    /// The run on this many paths. A coarse one has fewer steps.
    std::function<Method(std::int64_t paths, bool isCoarse)> method;
    /// The limit of work, as a power of two.
    std::int64_t mostPaths = 0;
    /// The steps' bias, as a multiple of the change from the coarse run. If 0, there is no such run.
    double stepFactor = 0;
    /// With twelve batches a standard error is itself uncertain, and more of them are needed.
    double standardErrors = 3.3;
    /// A bias that no run shows, as an error in the price that varies on the price's own scale.
    double priceBias = 0;
    /// Another, as a share of each Greek.
    double relativeBias = 0;
};

/// Adds paths until each Greek's noise and biases together meet the tolerance.
GreekRoutePtr simulatedGreekRoute(Problem problem, GreekSampling sampling);

}  // namespace optionscope
