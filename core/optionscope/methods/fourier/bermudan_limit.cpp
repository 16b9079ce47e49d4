#include "optionscope/methods/fourier/bermudan_limit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/fourier/fourier_rollback.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/choices_today.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"

namespace optionscope {
namespace {

/// A Bermudan's layer is this many times as wide as the gap between its boundary and the American's. Under
/// Black-Scholes that is 2.3 standard deviations of a step.
constexpr double gapsInLayer = 4;
/// The American's boundary is known to this share of the finest Bermudan's gap.
constexpr double doubtOfBoundary = 0.5;

/// The boundaries approach the American's as the root of the step where the price diffuses, and at most as the step.
double americanDistance(std::span<const double> distances) {
    const double last = distances[0] - distances[1];
    if (!std::isfinite(last) || last <= 0) return distances[0];
    return distances[0] + last / (std::clamp((distances[1] - distances[2]) / last, std::numbers::sqrt2, 2.0) - 1);
}

Estimate extrapolatedFrom(std::span<const Estimate> bermudans) {
    return weightedSum(extrapolationWeights(Continuity::exercise, bermudans.size() - 1), bermudans);
}

Greeks payoffGreeks(const Problem& leg, const Greeks& shape) {
    const Reading taken = ChoicesToday(leg).readingOf(Outcome{describe(leg.contract).first().payoff}, 0, {});
    Greeks greeks{{taken.delta.value()}, {taken.gamma.value()}, {}, taken.theta};
    for (const Greek greek : {Greek::vega, Greek::rho}) {
        if (shape.of(greek, 0)) greeks.set(greek, 0, 0);
    }
    return greeks;
}

void addUnseenGap(Estimate& estimate, const Greeks& one, const Greeks& other, const WantedGreeks& among = true) {
    Greeks errors = estimate.unseenGreekErrors.value_or(Greeks{});
    forEachValue(one, [&](Greek greek, std::size_t asset, double value) {
        const double gap = among.contains(greek) ? std::abs(value - other.of(greek, asset).value_or(0)) : 0;
        errors.set(greek, asset, errors.of(greek, asset).value_or(0) + gap);
    });
    estimate.unseenGreekErrors = std::move(errors);
}

}  // namespace

double distanceToExercise(const Problem& leg, const SliceView& today) {
    const Stage stage = describe(leg.contract).first();
    if (stage.onExercise || !stage.isPlain()) return unbounded;
    const std::span<const double> prices = today.prices;
    std::vector<double> gains(prices.size() + laneCount);
    payOn(stage.payoff.payout, 0, prices, gains);
    // Where waiting loses no more than rounding, as at a rate of 0, the holder waits.
    for (std::size_t i = 0; i < prices.size(); ++i)
        gains[i] = gains[i] > 0 ? today.values[0][i] - gains[i] * (1 - 1e-9) : std::abs(today.values[0][i] - gains[i]);

    const double spot = leg.market.spot[0];
    const std::size_t own = std::lower_bound(prices.begin(), prices.end() - 1, spot * (1 - 1e-12)) - prices.begin();
    // Nearer the ends, the values have seen round the back.
    const std::size_t reach = std::min(own, prices.size() - 1 - own) / 2;
    double nearest = unbounded;
    for (std::size_t i = own - reach; i < own + reach; ++i) {
        if ((gains[i] < 0) == (gains[i + 1] < 0)) continue;
        const double meeting = std::lerp(prices[i], prices[i + 1], gains[i] / (gains[i] - gains[i + 1]));
        nearest = std::min(nearest, std::abs(std::log(meeting / spot)));
    }
    return gains[own] < 0 ? -nearest : nearest;
}

Estimate limitOfBermudans(const Problem& leg, std::span<const Estimate> bermudans, std::span<const double> distances) {
    Estimate estimate = extrapolatedFrom(bermudans);
    const double distance = americanDistance(distances);
    const auto gapOf = [&](std::size_t i) { return std::isfinite(distance) ? distance - distances[i] : 0; };
    const bool isInDoubt = std::abs(distance) < doubtOfBoundary * gapOf(0);
    if (distance < 0 && !isInDoubt) {
        estimate.price = payOn(describe(leg.contract).first().payoff.payout, 0, leg.market.spot[0]);
        estimate.isExercisedToday = true;
    }
    if (!estimate.greeks || estimate.greeks->gamma.empty() || distance == unbounded) return estimate;

    std::size_t clear = 0;
    while (clear < bermudans.size() && distance > gapsInLayer * gapOf(clear)) ++clear;
    const Greeks finest = bermudans[0].greeks.value();
    const Greeks exercised = payoffGreeks(leg, finest);
    estimate.greeks =
        distance < 0 ? exercised : extrapolatedFrom(bermudans.first(std::max<std::size_t>(clear, 1))).greeks;
    if (estimate.isExercisedToday) return estimate;
    if (clear <= 1) addUnseenGap(estimate, finest, bermudans[1].greeks.value());
    // Within its layer, a Bermudan rounds off the jump in gamma, however many dates it has.
    if (clear == 0) addUnseenGap(estimate, finest, exercised, {Greek::gamma, Greek::theta});
    if (isInDoubt) addUnseenGap(estimate, finest, exercised);
    return estimate;
}

bool hasConcaveKink(const Problem& leg) {
    const Amount payoff = describe(leg.contract).first().payoff;
    if (payoff.linear || isCertain(leg)) return false;
    constexpr std::size_t samples = 1024;
    const Range span = tailSpanOf(leg);
    std::vector<double> prices(samples);
    for (std::size_t i = 0; i < samples; ++i)
        prices[i] = leg.market.spot[0] * std::exp(std::lerp(span.least, span.most, static_cast<double>(i) / samples));
    std::vector<double> paid(samples + laneCount);
    payOn(payoff.payout, 0, prices, paid);
    const auto slope = [&](std::size_t i) { return (paid[i + 1] - paid[i]) / (prices[i + 1] - prices[i]); };
    for (std::size_t i = 2; i + 3 < samples; ++i) {
        // Over one cell, a kink turns the slope far more than a curve does over the cells beside it.
        const double beside = std::abs(slope(i - 2) - slope(i - 1)) + std::abs(slope(i + 1) - slope(i + 2));
        if (paid[i] > 0 && slope(i - 1) - slope(i + 1) > 10 * beside + 1e-6 * paid[i] / prices[i]) return true;
    }
    return false;
}

}  // namespace optionscope
