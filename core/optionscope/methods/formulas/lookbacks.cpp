#include "optionscope/methods/formulas/lookbacks.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/quadrature/gauss.hpp>

#include "optionscope/math/normal.hpp"

namespace optionscope {

namespace {

ExtremeParts extremeParts(const FlatMarket& market, double direction, double level) {
    const double vanilla = europeanPrice(market, direction > 0 ? Right::call : Right::put, level);
    const double s = market.logDeviation();
    // The rest is at most the spot times the log deviation.
    if (s < 1e-12 || level == 0) return {vanilla};

    // The rest is spot * discount * s / 2 * g(beta) / beta, with the level and the carry in standard deviations.
    const double a = std::log(level / market.spot) / s;
    const double beta = market.carry() * market.time / s;
    const auto direct = [=](double b) { return weightedCdf(b * s, direction * (s / 2 - a + b)); };
    const auto reflected = [=](double b) { return weightedCdf(2 * b * a, direction * (s / 2 - a - b)); };
    const double factor = market.spot * market.discount() * s / 2;
    if (std::abs(beta) * (1 + std::abs(a) + s) > 0.2) {
        const std::array terms{direct(beta), reflected(beta)};
        return {vanilla, factor * direction * (terms[0] - terms[1]) / beta, a, beta, terms};
    }

    // Near r = q that is 0 / 0. It is also the mean slope of g from 0 to beta, which has no such trouble.
    const auto slope = [=](double share) {
        const double b = share * beta;
        return direction * (s * direct(b) - 2 * a * reflected(b)) + 2 * std::exp(b * s) * normalDensity(s / 2 - a + b);
    };
    return {vanilla, factor * boost::math::quadrature::gauss<double, 7>::integrate(slope, 0.0, 1.0), a, beta};
}

}  // namespace

double extremeBeyond(const FlatMarket& market, double direction, double level) {
    const ExtremeParts parts = extremeParts(market, direction, level);
    return parts.vanilla + parts.rest;
}

LookbackParts lookbackParts(const FlatMarket& market, const Lookback& lookback) {
    const double direction = lookback.direction();
    const auto farther = [direction](double a, double b) { return direction > 0 ? std::max(a, b) : std::min(a, b); };
    const double reached = farther(lookback.extreme.value_or(market.spot), market.spot);
    const bool fixed = lookback.style == LookbackStyle::fixed;
    const double level = fixed ? farther(reached, lookback.strike) : reached;
    const double secured = direction * market.discount() * (level - (fixed ? lookback.strike : market.forward()));
    return {level, secured, extremeParts(market, direction, level)};
}

double lookbackPrice(const FlatMarket& market, const Lookback& lookback) {
    const LookbackParts parts = lookbackParts(market, lookback);
    return std::max(0.0, parts.secured + (parts.beyond.vanilla + parts.beyond.rest));  // below 0 only by rounding
}

}  // namespace optionscope
