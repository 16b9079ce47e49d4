#include "optionscope/pricing/greek_route.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/pricing/rounding.hpp"
#include "optionscope/pricing/routes.hpp"

namespace optionscope {
namespace {

constexpr double relativeTolerance = 5e-3;
/// The loosest default tolerance on a price, as a share of the spot.
constexpr double loosestDefault = 1e-4;

/// For one unit. On a spot of 100 these are 0.001 of delta, 0.0001 of gamma, 0.05 of vega or rho, and 0.02 of theta.
double floorOf(Greek greek, double spot) {
    switch (greek) {
        case Greek::delta: return 1e-3;
        case Greek::gamma: return 1e-2 / spot;
        case Greek::theta: return 2e-4 * spot;
        default: return 5e-4 * spot;
    }
}

class ExactGreekRoute final : public GreekRoute {
public:
    ExactGreekRoute(Problem problem, Method method, Estimate first)
        : problem_(std::move(problem)), method_(std::move(method)), estimate_(std::move(first)) {}

    /// Shifts twice as wide have four times the bias, so the change is three times the first run's.
    [[nodiscard]] std::optional<RunSettings> next(const GreekTolerance& /*tolerance*/) const override {
        return isJudged_ ? std::nullopt : std::optional(RunSettings{method_, WantedGreeks(true).coarsened(2)});
    }

    void record(const RunSettings& /*run*/, const Estimate& coarse) override {
        isJudged_ = true;
        if (!estimate_.greeks) return;
        const Greeks own = *estimate_.greeks;
        const Greeks other = coarse.greeks.value_or(own);
        // Analytic Greeks take no differences, which magnify rounding.
        const bool isAnalytic =
            std::all_of(allGreeks.begin(), allGreeks.end(), [&](Greek greek) { return own[greek] == other[greek]; });
        Greeks errors;
        forEachValue(own, [&](Greek greek, std::size_t asset, double value) {
            errors.set(greek, asset,
                       std::abs(other.of(greek, asset).value_or(0) - value) +
                           estimate_.errorEstimate.value_or(0) / naturalMoveOf(greek, asset, problem_) +
                           (isAnalytic ? 0 : roundingOf(greek, asset, estimate_, problem_)));
        });
        estimate_.greekErrorEstimates = std::move(errors);
    }

    [[nodiscard]] std::optional<Estimate> found() const override {
        return isJudged_ ? std::optional(estimate_) : std::nullopt;
    }

private:
    Problem problem_;
    Method method_;
    Estimate estimate_;
    bool isJudged_ = false;
};

}  // namespace

GreekTolerance::GreekTolerance(const Problem& problem, std::optional<double> priceTolerance)
    : spots_(problem.market.spot) {
    for (const Leg& leg : legsOf(problem.contract)) quantity_ += std::abs(leg.quantity);
    looseness_ = std::max(
        1.0, priceTolerance.value_or(0) / (loosestDefault * std::max(quantity_, 1.0) * largestSpot(problem.market)));
}

double GreekTolerance::of(Greek greek, std::size_t asset, double value) const {
    return looseness_ * std::max(relativeTolerance * std::abs(value), quantity_ * floorOf(greek, spots_[asset]));
}

bool GreekTolerance::isMet(Greek greek, const Estimate& estimate, double slack) const {
    const std::vector<double> values = estimate.greeks.value_or(Greeks{})[greek];
    for (std::size_t asset = 0; asset < values.size(); ++asset) {
        if (!(estimate.greekErrorEstimates.value().of(greek, asset) <= slack * of(greek, asset, values[asset])))
            return false;
    }
    return true;
}

double naturalMoveOf(Greek greek, std::size_t asset, const Problem& problem) {
    // The lower limits keep an error finite where the price is certain, or at expiry.
    const double deviation = std::clamp(problem.logDeviation(asset), 1e-3, 1.0);
    const double time = std::max(problem.timeLeft(), 1e-6);
    switch (greek) {
        case Greek::delta: return problem.market.spot[asset] * deviation;
        case Greek::gamma: return std::pow(problem.market.spot[asset] * deviation, 2);
        case Greek::vega: return deviation / std::sqrt(time);
        case Greek::theta: return time;
        default: return deviation / time;
    }
}

GreekRoutePtr exactGreekRoute(Problem problem, Method method, Estimate first) {
    return std::make_unique<ExactGreekRoute>(std::move(problem), std::move(method), std::move(first));
}

}  // namespace optionscope
