#include "optionscope/methods/rollback/two_asset_greeks.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {

Greeks heldGreeksOnTwoAssets(const Problem& leg, const PlaneLocal& local, const AxisMoves& moves) {
    const auto bendOf = [&](const std::array<double, 2>& one, const std::array<double, 2>& other) {
        return local.curvatures[0] * one[0] * other[0] + local.curvatures[1] * one[1] * other[1] +
               local.cross * (one[0] * other[1] + one[1] * other[0]);
    };
    const std::array markets{flatMarketOf(leg, 0), flatMarketOf(leg, 1)};
    const double covariance = flatCorrelationOf(leg)[0][1] * markets[0].volatility * markets[1].volatility;
    Greeks greeks{.theta = leg.market.rate.today() * local.value - covariance * bendOf(moves[0], moves[1])};
    for (std::size_t asset = 0; asset < 2; ++asset) {
        const std::array<double, 2>& move = moves.at(asset);
        const FlatMarket& market = markets.at(asset);
        const double spot = leg.market.spot[asset];
        const double cashDelta = local.slopes[0] * move[0] + local.slopes[1] * move[1];
        const double cashGamma = bendOf(move, move) - cashDelta;
        greeks.delta.push_back(cashDelta / spot);
        greeks.gamma.push_back(cashGamma / (spot * spot));
        *greeks.theta -= market.carry() * cashDelta + market.volatility * market.volatility * cashGamma / 2;
    }
    // With steady inputs, time only takes choices away.
    if (rightsOf(leg.contract).always && !describe(leg.contract).first().payoff.variesWithTime)
        greeks.theta = std::min(*greeks.theta, 0.0);
    return greeks;
}

double payoffOnTwoAssets(const Problem& leg, std::array<double, 2> shifts, double time) {
    const std::array spots{leg.market.spot[0] * std::exp(shifts[0]), leg.market.spot[1] * std::exp(shifts[1])};
    const std::array<std::span<const double>, 2> prices{std::span(spots).first(1), std::span(spots).last(1)};
    std::array<double, laneCount> amounts{};
    describe(leg.contract).first().payoff.payout({time, prices}, amounts);
    return amounts[0];
}

Estimate exercisedOnTwoAssets(const Problem& leg, bool readsGreeks) {
    Estimate estimate{.price = payoffOnTwoAssets(leg), .isExercisedToday = true};
    if (!readsGreeks) return estimate;
    // The payoff's slopes are differences over this share of a price, and over this many years.
    constexpr double share = 1e-4;
    constexpr double moment = 1e-6;
    Greeks& greeks = estimate.greeks.emplace();
    greeks.theta = (payoffOnTwoAssets(leg, {}, moment) - estimate.price) / moment;
    for (std::size_t asset = 0; asset < 2; ++asset) {
        const auto paidAt = [&](double factor) {
            std::array<double, 2> shifts{};
            shifts.at(asset) = std::log(factor);
            return payoffOnTwoAssets(leg, shifts);
        };
        const double shift = share * leg.market.spot[asset];
        const double up = paidAt(1 + share);
        const double down = paidAt(1 - share);
        const double bend = up - 2 * estimate.price + down;
        greeks.delta.push_back((up - down) / (2 * shift));
        greeks.gamma.push_back(std::abs(bend) > 1e-14 * (std::abs(up) + shift / share) ? bend / (shift * shift) : 0);
    }
    // Across a kink, delta changes by a finite amount however small the shift.
    if (std::abs(greeks.gamma[0]) * share * leg.market.spot[0] > 0.1 * std::abs(greeks.delta[0])) {
        greeks.gamma.clear();
        estimate.warn(WarningCode::greeksLeftOut,
                      "Gamma is left out: the option is exercised today just where its payoff bends. Each delta is "
                      "the mean of the slopes on either side.");
    }
    return estimate;
}

}  // namespace optionscope
