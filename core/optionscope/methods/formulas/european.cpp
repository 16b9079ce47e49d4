#include "optionscope/methods/formulas/european.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/black.hpp"
#include "optionscope/math/normal.hpp"

namespace optionscope {
namespace {

/// ln(forward / strike). Near the money the difference is exact, where the quotient would be rounded.
double logMoneyness(double forward, double strike) {
    const double excess = (forward - strike) / strike;
    return std::abs(excess) < 0.5 ? std::log1p(excess) : std::log(forward / strike);
}

}  // namespace

FlatMarket flatMarketOf(const Problem& problem, std::size_t asset) {
    const Market& market = problem.market;
    const double time = problem.timeLeft();
    FlatMarket flat{market.spot[asset], market.rate.mean(0, time), market.dividendYield[asset].mean(0, time),
                    volatilityOf(problem.model, market, asset), time};
    if (time == 0) return flat;
    flat.volatility = isBlackScholes(problem.model) ? volatilityCurvesOf(problem.model)[asset].rootMeanSquare(0, time)
                                                    : problem.logDeviation(asset) / std::sqrt(time);
    if (stateOf(problem.model) == StateVariable::shortRate) flat.rate = -std::log(problem.discount(time)) / time;
    return flat;
}

Matrix flatCorrelationOf(const Problem& problem) {
    const std::size_t count = problem.market.assetCount();
    Matrix correlation = factorCorrelationOf(problem.model, count);
    correlation.resize(count);
    for (std::vector<double>& row : correlation) row.resize(count);
    if (!isBlackScholes(problem.model) || !problem.hasCurves()) return correlation;

    // Volatilities that rise and fall at different times loosen the tie between the final prices.
    const CurvePerAsset& curves = volatilityCurvesOf(problem.model);
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const double most = problem.logDeviation(i) * problem.logDeviation(j);
            const double shared = integralOfProduct(curves[i], curves[j], problem.timeLeft());
            if (shared < most) correlation[j][i] = correlation[i][j] *= shared / most;
        }
    }
    return correlation;
}

Problem problemAfter(const Problem& problem, double time, const Vanilla& option) {
    Problem later{problem.market.delayed(-time), problem.model, option};
    delay(later.model, -time);
    return later;
}

double blackValue(Right right, double forward, double strike, double logDeviation) {
    const double intrinsic = std::max(0.0, signOf(right) * (forward - strike));
    if (strike <= 0 || forward <= 0) return intrinsic;
    return intrinsic + std::sqrt(forward) * std::sqrt(strike) *
                           normalisedBlack(-std::abs(logMoneyness(forward, strike)), logDeviation);
}

double europeanPrice(const FlatMarket& market, Right right, double strike) {
    return market.discount() * blackValue(right, market.forward(), strike, market.logDeviation());
}

BlackScores blackScores(Right right, double forward, double strike, double logDeviation) {
    const double moneyness = logMoneyness(forward, strike);
    if (logDeviation != 0)
        return {moneyness / logDeviation + logDeviation / 2, moneyness / logDeviation - logDeviation / 2};
    // A price that ends on the strike is not beyond it.
    const double limit = signOf(right) * (signOf(right) * moneyness > 0 ? unbounded : -unbounded);
    return {limit, limit};
}

double digitalPrice(const FlatMarket& market, const Digital& digital) {
    const auto [d1, d2] = blackScores(digital.right, market.forward(), digital.strike, market.logDeviation());
    const bool inCash = digital.pays == Pays::cash;
    const double chance = normalCdf(signOf(digital.right) * (inCash ? d2 : d1));
    return market.discount() * (inCash ? digital.cash : market.forward()) * chance;
}

Greeks europeanGreeks(const FlatMarket& market, Right right, double strike) {
    const auto [spot, rate, yield, volatility, time] = market;
    const double sign = signOf(right);
    const double logDeviation = volatility * std::sqrt(time);
    const double moneyness = logMoneyness(market.forward(), strike);
    // With no log deviation, or no strike, d1 is infinite and every term below takes its limit.
    const double d1 = (moneyness == 0 ? 0 : moneyness / logDeviation) + logDeviation / 2;

    const double delta = sign * std::exp(-yield * time) * normalCdf(sign * d1);
    const double borrowed = sign * strike * std::exp(-rate * time) * normalCdf(sign * (d1 - logDeviation));
    const double density = std::exp(-yield * time) * normalDensity(d1);
    Greeks greeks{.delta = {delta}, .vega = {spot * density * std::sqrt(time)}, .rho = borrowed * time};

    const double gamma = density == 0 ? 0 : density / (spot * logDeviation);
    if (std::isfinite(gamma)) {
        greeks.gamma = {gamma};
        greeks.theta = yield * spot * delta - rate * borrowed - volatility * volatility * spot * spot * gamma / 2;
    }
    return greeks;
}

Greeks asQuoted(Greeks greeks, const Problem& leg, const std::function<double()>& findYieldRho) {
    const Quoting& quoting = leg.market.quoting;
    if (quoting.yieldFollowsRate) {
        const double yieldRho = findYieldRho();
        greeks.vega[0] += quoting.yieldPerVolatility[0] * yieldRho;
        greeks.rho = greeks.rho.value() + yieldRho;
    }
    greeks.rho = greeks.rho.value() * slopeToQuote(leg.market.rate.today(), quoting.compounding);
    return greeks;
}

double impliedLogDeviation(double forward, double strike, double timeValue) {
    const double x = -std::abs(logMoneyness(forward, strike));
    const double normalised = timeValue / (std::sqrt(forward) * std::sqrt(strike));
    if (normalised == 0) return 0;
    if (timeValue < 0.9 * std::min(forward, strike)) return normalisedBlackInverse(x, normalised);
    // Rounding can carry a value from just under its ceiling onto it.
    return normalisedBlackInverse(x, std::min(normalised, std::nextafter(std::exp(x / 2), 0.0)));
}

}  // namespace optionscope
