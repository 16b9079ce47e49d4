#include "optionscope/methods/formulas/american_terms.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/decay.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// The larger root of a x² + b x = c, for a > 0 and c >= 0, in the form that does not cancel.
double largerRoot(double a, double b, double c) {
    const double radical = std::sqrt(b * b + 4 * a * c);
    return b > 0 ? 2 * c / (b + radical) : (radical - b) / (2 * a);
}

/// 1 − exp(−decay) N(z), which keeps its digits where it is nearly 0.
double shortOfOne(double decay, double z) {
    return z < 0 ? 1 - weightedCdf(-decay, z) : weightedCdf(-decay, -z) - std::expm1(-decay);
}

/// exp(logWeight) P(from < Z < to), measured in the nearer tail.
double weightedChanceBetween(double logWeight, double from, double to) {
    return from + to > 0 ? weightedCdf(logWeight, -from) - weightedCdf(logWeight, -to)
                         : weightedCdf(logWeight, to) - weightedCdf(logWeight, from);
}

/// The zero of f above 0, where it starts negative. The search doubles from `step`.
double firstRootAbove(const RealFunction& f, double step) {
    // The exponential of more than this is near overflow.
    constexpr double farthest = 512;
    std::array ends{0.0, step};
    std::array values{f(0), f(step)};
    if (values[0] >= 0) return 0;
    while (values[1] < 0) {
        if (ends[1] >= farthest) return farthest;
        ends = {ends[1], std::min(2 * ends[1], farthest)};
        values = {values[1], f(ends[1])};
    }
    return rootBetween(f, ends, values, 1e-15 * ends[1]);
}

}  // namespace

EquivalentCall EquivalentCall::of(const FlatMarket& market, Right right, double strike) {
    if (right == Right::call) return {market, strike};
    return {{strike, market.yield, market.rate, market.volatility, market.time}, market.spot};
}

bool EquivalentCall::isEuropean() const { return std::max(market.yield, -market.carry()) * market.time < 1e-15; }

QuadraticTerms quadraticTerms(const FlatMarket& market, Right right, double strike) {
    const double sign = signOf(right);
    const double halfVariance = market.volatility * market.volatility / 2;
    const double logDeviation = market.logDeviation();
    // γ solves σ² γ (γ − 1) / 2 + bγ = r / (1 − exp(−rT)). A call's is above 1 and a put's below 0, by this much.
    const double margin =
        largerRoot(halfVariance, halfVariance + sign * market.carry(),
                   (right == Right::call ? market.yield : 0) + 1 / decayIntegral(-sign * market.rate, market.time));
    QuadraticTerms terms;
    terms.exponent = right == Right::call ? 1 + margin : -margin;
    const double share = right == Right::call ? margin / (1 + margin) : 1 + 1 / margin;  // 1 − 1 / γ

    // A depth is the logarithm of how far a price is in the money.
    const auto d1At = [&](double depth) {
        return (sign * depth + market.carry() * market.time) / logDeviation + logDeviation / 2;
    };
    const auto deltaShortfall = [&](double depth) {
        return shortOfOne(market.yield * market.time, sign * d1At(depth));
    };
    // The payoff less the value of waiting, per unit of strike, if their slopes are made to meet at this depth.
    const auto gain = [&](double depth) {
        return sign * (std::exp(sign * depth) * share * deltaShortfall(depth) -
                       shortOfOne(market.rate * market.time, sign * (d1At(depth) - logDeviation)));
    };
    const double depth = firstRootAbove(gain, logDeviation);

    terms.critical = strike * std::exp(sign * depth);
    terms.coefficient = terms.critical / std::abs(terms.exponent) * deltaShortfall(depth);
    terms.overshoot = sign * std::log(market.spot / strike) - depth;
    terms.steepness = std::abs(terms.exponent);
    terms.european = europeanPrice(market, right, strike);
    terms.premium = terms.coefficient * std::exp(terms.steepness * terms.overshoot);
    terms.held = terms.european + terms.premium;
    return terms;
}

FlatTriggerTerms flatTriggerTerms(const EquivalentCall& call) {
    const FlatMarket& market = call.market;
    const double variance = market.volatility * market.volatility;
    const double logDeviation = market.logDeviation();
    // β solves σ² β (β − 1) / 2 + bβ = r, and is above 1 by this much.
    const double margin = largerRoot(variance / 2, variance / 2 + market.carry(), market.yield);
    FlatTriggerTerms terms;
    terms.beta = 1 + margin;
    terms.atExpiry = call.strike * (market.carry() > 0 ? market.rate / market.yield : 1);
    // B∞ − B₀, rewritten by β's equation so that it does not cancel at a low volatility.
    const double gap = call.strike * (market.carry() > 0 ? variance * terms.beta / (2 * market.yield) : 1 / margin);
    terms.perpetual = terms.atExpiry + gap;
    terms.h = -call.reach() * terms.atExpiry / gap;
    terms.trigger = terms.atExpiry * (1 + call.reach() * expRemainder(1, terms.h));

    const double toTrigger = std::log(terms.trigger / market.spot);
    const double toStrike = std::log(call.strike / market.spot);
    // Under the measure that weights each path by its final price to a power: the log return's mean, and the logarithm
    // of the weight of a path's mirror image in the trigger.
    const auto meanUnder = [&](double power) { return market.drift() + power * variance * market.time; };
    const auto mirrorUnder = [&](double power) { return 2 * meanUnder(power) / (variance * market.time) * toTrigger; };
    const auto chanceOfEndingBetween = [&](double power, double logWeight) {
        const double from = (toStrike - meanUnder(power)) / logDeviation;
        const double to = (toTrigger - meanUnder(power)) / logDeviation;
        const double mirrored = 2 * toTrigger / logDeviation;
        return weightedChanceBetween(logWeight, from, to) -
               weightedChanceBetween(logWeight + mirrorUnder(power), from - mirrored, to - mirrored);
    };
    const double mean = meanUnder(terms.beta);
    terms.atTrigger =
        (terms.trigger - call.strike) *
        (weightedCdf(-terms.beta * toTrigger, (mean - toTrigger) / logDeviation) +
         weightedCdf(mirrorUnder(terms.beta) - terms.beta * toTrigger, -(mean + toTrigger) / logDeviation));
    terms.asset = market.spot * chanceOfEndingBetween(1, -market.yield * market.time);
    terms.cash = call.strike * chanceOfEndingBetween(0, -market.rate * market.time);

    terms.overshoot = -toTrigger;
    terms.steepness = terms.beta + 2 * std::abs(market.carry()) / variance;
    terms.held = terms.atTrigger + terms.asset - terms.cash;
    return terms;
}

}  // namespace optionscope
