#pragma once

#include "optionscope/pricing/route.hpp"

namespace optionscope {

/// Auto's routes for a problem, from the cheapest. Each is made only when it is asked for.
class Routes {
public:
    Routes(Problem problem, std::optional<double> tolerance) : problem_(std::move(problem)), tolerance_(tolerance) {}

    /// Null once there are no more.
    RoutePtr next();
    /// Of the routes passed over: why the likeliest of them could not be taken.
    [[nodiscard]] Error refusal() const { return refusal_.value(); }

private:
    Problem problem_;
    std::optional<double> tolerance_;
    std::size_t next_ = 0;
    Refusal refusal_;
};

double largestSpot(const Market& market);

}  // namespace optionscope
