#include "optionscope/pricing/routes.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/pricing/dispatch.hpp"

namespace optionscope {
namespace {

/// For a method that gives its own error, and has nothing to refine.
class ExactRoute final : public Route {
public:
    ExactRoute(Problem problem, Method method) : problem_(std::move(problem)), method_(std::move(method)) {}
    [[nodiscard]] Method method() const override { return method_; }
    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        return estimate.errorEstimate;
    }
    bool refine(const Estimate& /*estimate*/, double /*tolerance*/) override { return false; }
    [[nodiscard]] bool runsOnce() const override { return true; }
    [[nodiscard]] WantedGreeks greeksWithPrice() const override { return true; }
    [[nodiscard]] GreekRoutePtr greekRoute(const Estimate& last) const override {
        return exactGreekRoute(problem_, method_, last);
    }

private:
    Problem problem_;
    Method method_;
};

struct Way {
    Method method;
    /// Null for an exact route.
    RoutePtr (*route)(const Problem&) = nullptr;
    bool isWanted = true;
};

std::optional<Way> wayAt(std::size_t place, const Problem& problem, std::optional<double> tolerance) {
    // Where a grid can take them, it does better on dividends, on paths and on whatever is continuous.
    const auto prefersGrid = [&] {
        return isBlackScholes(problem.model) && (problem.dropsDividends() || Fourier{16}.settled(problem).dates ||
                                                 !statisticNameOf(problem.contract).empty());
    };
    switch (place) {
        case 0: return Way{Formula{}};
        case 1: return Way{Fourier{}, nullptr, !Fourier::rollsBack(problem)};
        case 2: return Way{IntegralEquation{tolerance.value_or(1e-6 * largestSpot(problem.market))}};
        case 3: return Way{BasketQuadrature{3}, basketRoute};
        case 4: return Way{Fourier{}, fourierRollbackRoute, Fourier::rollsBack(problem) && !prefersGrid()};
        case 5:
            if (problem.market.assetCount() == 2)
                return Way{FiniteDifference{}, twoAssetGridRoute, exercisesEarly(problem.contract)};
            return Way{FiniteDifference{}, gridRoute};
        case 6:
            return Way{TwoAssetTree{}, twoAssetTreeRoute,
                       exercisesEarly(problem.contract) && FiniteDifference{}.whyNot(problem)};
        case 7: return Way{PathTree{}, pathTreeRoute, exercisesEarly(problem.contract)};
        case 8: return Way{MonteCarlo{.paths = 256}, simulationRoute, !exercisesEarly(problem.contract)};
        case 9: return Way{LeastSquares{}, leastSquaresRoute, exercisesEarly(problem.contract)};
        default: return std::nullopt;
    }
}

}  // namespace

double scaleOf(const Problem& problem, const Estimate& estimate) {
    const Market& market = problem.market;
    const double time = problem.timeLeft();
    double assets = 0;
    for (std::size_t asset = 0; asset < market.assetCount(); ++asset)
        assets = std::max({assets, market.spot[asset], problem.forward(asset, time)});
    double quantity = 0;
    for (const Leg& leg : legsOf(problem.contract)) quantity += std::abs(leg.quantity);
    return std::max(quantity * assets * problem.discount(time), std::abs(estimate.price));
}

double largestSpot(const Market& market) {
    return *std::max_element(market.spot.values().begin(), market.spot.values().end());
}

RoutePtr Routes::next() {
    while (const std::optional<Way> way = wayAt(next_, problem_, tolerance_)) {
        ++next_;
        if (!way->isWanted) continue;
        if (Refusal refusal = whyNot(way->method, problem_)) {
            refusal_ = std::move(refusal);
            continue;
        }
        if (way->route == nullptr) return std::make_unique<ExactRoute>(problem_, way->method);
        if (RoutePtr route = way->route(problem_)) return route;
    }
    return nullptr;
}

}  // namespace optionscope
