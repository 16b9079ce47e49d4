#pragma once

#include <memory>
#include <optional>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// One of auto's ways to a price: a method, run with ever finer settings until its error is small enough.
class Route {
public:
    virtual ~Route() = default;

    /// The settings to run now.
    [[nodiscard]] virtual Method method() const = 0;
    /// The error of an estimate from those settings, finished or not; empty while too little is known.
    [[nodiscard]] virtual std::optional<double> errorOf(const Estimate& estimate) const = 0;
    /// Moves on from a finished estimate that missed the tolerance. False once the route's limit of work is spent.
    virtual bool refine(const Estimate& estimate, double tolerance) = 0;
    /// As a share of the spot.
    [[nodiscard]] virtual double defaultTolerance() const { return 1e-6; }
};


std::unique_ptr<Route> simulationRoute(const Problem& problem);

}  // namespace optionscope
