#include "optionscope/pricing/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

/// A forward's price is the difference of two amounts near the spot, however small it is itself.
double amountInForwards(const Problem& problem) {
    double amount = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        const std::optional<LinearPayoff> payoff = linearPayoffOf(asContract(leg.contract));
        if (payoff && !payoff->side) amount += std::abs(leg.quantity) * problem.market.spot[0];
    }
    return amount;
}

/// The size of the values whose differences give the Greeks.
double valueScale(const Estimate& result, const Problem& problem) {
    double scale = std::abs(result.price) + amountInForwards(problem);
    // A price that its method cannot tell from 0 is what is left of terms as large as the assets.
    const double leftOver = result.errorEstimate && std::abs(result.price) <= *result.errorEstimate ? 1 : 0;
    const std::vector<double> deltas = result.greeks.value_or(Greeks{}).delta;
    for (std::size_t asset = 0; asset < deltas.size(); ++asset)
        scale += problem.market.spot[asset] * (std::abs(deltas[asset]) + leftOver);
    return scale;
}

/// What a Greek's difference is divided by, at the smallest shifts that any method takes: those of `startSmooth`.
double leastDivisor(Greek greek, std::size_t asset, const Problem& problem) {
    const double logShift = std::clamp(1e-3 * problem.logDeviation(asset), 1e-5, 5e-4);
    const double spotShift = problem.market.spot[asset] * logShift;
    switch (greek) {
        case Greek::delta: return spotShift;
        case Greek::gamma: return spotShift * spotShift;
        case Greek::vega: return std::clamp(5e-4 * volatilityOf(problem.model, problem.market, asset), 1e-5, 2.5e-4);
        case Greek::theta: return std::max(1e-4 * problem.timeLeft(), 1e-9);
        case Greek::rho: return logShift / 10 / std::max(problem.timeLeft(), 1.0);
        default: return 1;
    }
}

}  // namespace

double roundingOf(Greek greek, std::size_t asset, const Estimate& estimate, const Problem& problem) {
    return 16 * std::numeric_limits<double>::epsilon() * valueScale(estimate, problem) /
           leastDivisor(greek, asset, problem);
}

void clearRoundingNoise(Result& result, const Problem& problem) {
    if (std::abs(result.price) < roundingOfPrice * amountInForwards(problem)) result.price = 0;
    // These formulas keep their relative accuracy, however far the option is in or out of the money.
    const bool isExact = std::holds_alternative<Formula>(result.method) && linearPayoffOf(problem.contract) &&
                         neverPaysBelowZero(problem.contract);
    if (!result.greeks || isExact) return;

    const Estimate before = result;
    forEachValue(*before.greeks, [&](Greek greek, std::size_t asset, double value) {
        // A lattice shifts these two by a hundredth of what a formula does.
        const bool isTinyShift =
            (greek == Greek::vega || greek == Greek::rho) && (!before.errorEstimate || result.methodForGreeks);
        const double noise = (isTinyShift ? 100 : 1) * roundingOf(greek, asset, before, problem);
        if (!(std::abs(value) < noise)) return;
        result.greeks->set(greek, asset, 0);
        if (const std::optional<double> error = before.greekErrorEstimates.value_or(Greeks{}).of(greek, asset))
            result.greekErrorEstimates.value().set(greek, asset, *error + std::abs(value));
        if (before.greekStandardErrors.value_or(Greeks{}).of(greek, asset).value_or(unbounded) < noise)
            result.greekStandardErrors.value().set(greek, asset, 0);
    });
}

}  // namespace optionscope
