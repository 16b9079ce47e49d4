#pragma once

#include <cmath>
#include <cstddef>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// One asset under Black-Scholes, up to one time.
struct FlatMarket {
    double spot = 0;
    double rate = 0;
    double yield = 0;
    double volatility = 0;
    double time = 0;

    [[nodiscard]] double carry() const { return rate - yield; }
    [[nodiscard]] double discount() const { return std::exp(-rate * time); }
    [[nodiscard]] double forward() const { return spot * std::exp(carry() * time); }
    /// The standard deviation of the log return.
    [[nodiscard]] double logDeviation() const { return volatility * std::sqrt(time); }
    /// The mean of the log return.
    [[nodiscard]] double drift() const { return (carry() - volatility * volatility / 2) * time; }
};

/// With each curve's mean up to the contract's expiry, and no cash dividends. Under another model, a rough likeness.
FlatMarket flatMarketOf(const Problem& problem, std::size_t asset = 0);
/// Of the assets' log returns, in the same way.
Matrix flatCorrelationOf(const Problem& problem);
/// The market and model as they will stand at a time, spot and state aside, for an option that starts then.
Problem problemAfter(const Problem& problem, double time, const Vanilla& option);

/// The undiscounted value of an option on a lognormal quantity with mean `forward`, whose logarithm has standard
/// deviation `logDeviation` (Black 1976). Keeps its relative accuracy in the far tails. Any strike; the deviation may
/// be 0.
double blackValue(Right right, double forward, double strike, double logDeviation);

/// The arguments of the normal distribution function in Black's formula. Infinite if there is no log deviation or no
/// strike.
struct BlackScores {
    double d1 = 0;
    double d2 = 0;
};
BlackScores blackScores(Right right, double forward, double strike, double logDeviation);

double europeanPrice(const FlatMarket& market, Right right, double strike);

double digitalPrice(const FlatMarket& market, const Digital& digital);

/// Without gamma and theta where the price is certain to end on the strike.
Greeks europeanGreeks(const FlatMarket& market, Right right, double strike);
/// Turns the slopes to a flat market's own rate and volatility into those to the quoted ones, by the chain rule. Only a
/// future or a quanto needs the slope to the yield.
Greeks asQuoted(Greeks greeks, const Problem& leg, const std::function<double()>& findYieldRho);

/// The log deviation at which blackValue is `timeValue` above its value at no log deviation. Needs 0 < timeValue <
/// min(forward, strike).
double impliedLogDeviation(double forward, double strike, double timeValue);

}  // namespace optionscope
