#include "optionscope/methods/rollback/tail_span.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

bool mayBeRuined(const Model& model) {
    const std::span<const JumpKind> jumps = jumpsOf(model);
    return std::any_of(jumps.begin(), jumps.end(), [](const JumpKind& kind) { return kind.isRuin(); });
}

Range tailSpanOf(const Problem& leg) {
    const Market& market = leg.market;
    const double end = horizonOf(leg.contract) + leg.thetaShift;
    const Transform transform = transformOf(leg.model, 0, end).value();
    const double logDeviation = logDeviationOf(leg.model, market, 0, end);
    const Layer layer = claimOf(leg.contract).front();
    // Chernoff's bound, for a chance of 1e-10 under the weight of the payoff's growth.
    const auto reach = [&](double direction) {
        const double power = layer.payoff.mayGrowFast ? layer.growthPower(market.spot[0], logDeviation, direction) : 0;
        double least = unbounded;
        for (double extra = 0.02; extra < 20 / logDeviation + 1; extra *= 1.25) {
            const double exponent = transform.logMoment(direction * (power + extra)).real();
            if (std::isfinite(exponent)) least = std::min(least, (std::max(exponent, 0.0) + 23) / extra);
        }
        return least;
    };
    Range drift{0, 0};
    for (const double time : piecesOf({&market.rate, &market.dividendYield[0]}, end))
        drift = {std::min(drift.least, market.growth(0, 0, time)), std::max(drift.most, market.growth(0, 0, time))};
    // Ruin, and a dividend that takes all, are valued as the lowest node is.
    const double deepest = 20 + logDeviation * logDeviation;
    const double low =
        std::exp(drift.least - (mayBeRuined(leg.model) ? deepest : std::min(reach(-1), deepest + 7 * logDeviation)));
    double dividends = 0;
    for (const Dividend& dividend : market.dividendsBy(end)) dividends += dividend.amount / market.spot[0];
    return {std::log(std::max(low - dividends, std::min(low, 1e-6))), drift.most + reach(1)};
}

}  // namespace optionscope
