#pragma once

#include <memory>
#include <optional>

#include "optionscope/pricing/greek_route.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// One of auto's ways to a price: a method, run with ever finer settings until its error is small enough.
class Route {
public:
    virtual ~Route() = default;

    /// The settings to run now.
    [[nodiscard]] virtual Method method() const = 0;
    /// The problem to run them on, if that is a simpler stand-in, whose price only helps to judge the error.
    [[nodiscard]] virtual const Problem* standIn() const { return nullptr; }

    /// The error of an estimate from those settings, finished or not; empty while too little is known.
    [[nodiscard]] virtual std::optional<double> errorOf(const Estimate& estimate) const = 0;
    /// Moves on from a finished estimate that missed the tolerance. False once the route's limit of work is spent.
    virtual bool refine(const Estimate& estimate, double tolerance) = 0;
    /// The Greeks to find in the runs for the price, if any are wanted.
    [[nodiscard]] virtual WantedGreeks greeksWithPrice() const { return {}; }
    /// The way to the Greeks, if `last`, from the present settings, is the price.
    [[nodiscard]] virtual GreekRoutePtr greekRoute(const Estimate& last) const = 0;
    /// Settings for one run whose Greeks cost no more than the route's limit of work. Their own slopes hold them fixed.
    [[nodiscard]] virtual Method methodForGreeks() const { return method(); }
    /// Whether the first run is the only one for the price.
    [[nodiscard]] virtual bool runsOnce() const { return false; }

    // These two are shares of the spot.
    [[nodiscard]] virtual double defaultTolerance() const { return 1e-6; }
    /// An earlier route that came nearer than this is not worth leaving for this one.
    [[nodiscard]] virtual double bestHope() const { return 1e-9; }
};

using RoutePtr = std::unique_ptr<Route>;

/// The scale of the price: the assets' present value, on whichever date makes it largest, times the quantity.
double scaleOf(const Problem& problem, const Estimate& estimate);

// Each takes a problem that its method accepts with the usual settings, and gives null if it cannot judge its error.
RoutePtr fourierRollbackRoute(const Problem& problem);
RoutePtr gridRoute(const Problem& problem);
RoutePtr basketRoute(const Problem& problem);
RoutePtr twoAssetGridRoute(const Problem& problem);
RoutePtr twoAssetTreeRoute(const Problem& problem);
RoutePtr pathTreeRoute(const Problem& problem);
RoutePtr simulationRoute(const Problem& problem);
RoutePtr leastSquaresRoute(const Problem& problem);

}  // namespace optionscope
