#include "optionscope/valuation/bumps.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// Smaller shifts of a log price would leave a second difference to rounding.
constexpr double leastShift = 1e-5;

/// Beyond this spread the value bends on the scale of the price itself, not of its distribution.
constexpr double widestSpread = 0.5;

double logShift(const Problem& problem, std::size_t asset, double size) {
    return std::max(size * std::min(problem.spread(asset), widestSpread), leastShift);
}

}  // namespace

Bumps::Bumps(const Problem& problem, std::span<const Greek> wanted, double size) : scenarios_{problem} {
    const auto wants = [wanted](Greek greek) { return std::find(wanted.begin(), wanted.end(), greek) != wanted.end(); };
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        if (wants(Greek::delta) || wants(Greek::gamma)) bumpSpot(asset, size);
        if (wants(Greek::vega)) bumpVolatility(asset, size);
    }
    if (wants(Greek::theta)) bumpTime(size);
    if (wants(Greek::rho)) bumpRate(size);
}

Problem& Bumps::addScenario() { return scenarios_.emplace_back(Problem(scenarios_.front())); }

void Bumps::bumpSpot(std::size_t asset, double size) {
    const Market market = scenarios_.front().market;
    const double shift = market.spot[asset] * logShift(scenarios_.front(), asset, size);
    const std::size_t up = scenarios_.size();
    for (const double direction : {1, -1}) {
        addScenario().market.spot.set(asset, market.assetCount(), market.spot[asset] + direction * shift);
    }
    recipes_.push_back({Greek::delta, asset, {{up, 0.5 / shift}, {up + 1, -0.5 / shift}}});
    recipes_.push_back({Greek::gamma, asset, {{up, 1 / (shift * shift)}, {up + 1, 1 / (shift * shift)}}});
}

void Bumps::bumpVolatility(std::size_t asset, double size) {
    const std::size_t assetCount = scenarios_.front().market.assetCount();
    const double volatility = volatilityOf(scenarios_.front().model, asset);
    const double shift = std::max(size * std::min(volatility, widestSpread) / 2, leastShift);
    const double lower = std::max(volatility - shift, 0.0);  // one-sided at the edge of the domain
    const double width = volatility + shift - lower;
    const std::size_t up = scenarios_.size();
    for (const double value : {volatility + shift, lower}) setVolatility(addScenario().model, asset, assetCount, value);
    recipes_.push_back({Greek::vega, asset, {{up, 1 / width}, {up + 1, -1 / width}}});
}

void Bumps::bumpRate(double size) {
    const double shift = logShift(scenarios_.front(), 0, size / 10) / std::max(scenarios_.front().timeLeft(), 1.0);
    const std::size_t up = scenarios_.size();
    for (const double direction : {1, -1}) addScenario().market.rate += direction * shift;
    recipes_.push_back({Greek::rho, 0, {{up, 0.5 / shift}, {up + 1, -0.5 / shift}}});
}

void Bumps::bumpTime(double size) {
    // One-sided, into the past, because a date may be too near to step towards. Two points make it second order.
    const Dates dates = datesOf(scenarios_.front().contract);
    const auto next = std::upper_bound(dates.times.begin(), dates.times.end(), 0.0);
    const double shift = std::max(size * (next == dates.times.end() ? dates.expiry : *next) / 10, 1e-9);
    const std::size_t first = scenarios_.size();
    for (const double multiple : {1, 2}) addScenario().headStart += multiple * shift;
    recipes_.push_back({Greek::theta, 0, {{first, -2 / shift}, {first + 1, 0.5 / shift}}});
}

void Bumps::dropUnbounded(Estimate& estimate) const {
    if (!estimate.greeks) return;
    const Problem& problem = scenarios_.front();
    for (std::size_t asset = 0; asset < estimate.greeks->gamma.size(); ++asset) {
        const double changeInDelta = estimate.greeks->gamma[asset] * problem.market.spot[asset] * leastShift;
        if (problem.spread(asset) < leastShift && std::abs(changeInDelta) > 1e-3) return dropGreeksAtKink(estimate);
    }
}

void dropGreeksAtKink(Estimate& estimate) {
    if (!estimate.greeks) return;
    estimate.greeks->gamma.clear();
    estimate.greeks->theta.reset();
    estimate.warnings.emplace_back(
        "Gamma and theta are left out: the price is certain to end where the payoff bends, so they have no finite "
        "value.");
}

JobPtr<Estimate> priceWithBumps(Bumps bumps, std::function<JobPtr<Estimate>(const Problem&)> start) {
    const auto shared = std::make_shared<const Bumps>(std::move(bumps));
    const auto combine = [shared](std::span<const Estimate> priced) -> std::optional<Estimate> {
        if (priced.empty()) return std::nullopt;
        Estimate estimate = priced.front();
        if (priced.size() < shared->scenarios().size()) {
            estimate.greeks.reset();
            return estimate;
        }
        Greeks greeks = estimate.greeks.value_or(Greeks{});
        for (const Bumps::Recipe& recipe : shared->recipes()) {
            double sum = 0;
            for (const auto& [scenario, weight] : recipe.terms)
                sum += weight * (priced[scenario].price - estimate.price);
            greeks.set(recipe.greek, recipe.asset, sum);
        }
        estimate.greeks = std::move(greeks);
        shared->dropUnbounded(estimate);
        return estimate;
    };
    return std::make_unique<SeriesJob<Estimate>>(
        shared->scenarios().size(),
        [shared, start = std::move(start)](std::size_t index) { return start(shared->scenarios()[index]); }, combine);
}

}  // namespace optionscope
