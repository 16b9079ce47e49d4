#include "optionscope/valuation/problem.hpp"

#include <cmath>
#include <utility>

#include "optionscope/valuation/quoting.hpp"

namespace optionscope {

Problem Problem::of(const Market& quoted, const Model& model, const Contract& contract) {
    Market market = plainMarket(quoted, model);
    Model plainest = simplest(model, market);
    return {std::move(market), std::move(plainest), contract};
}

Problem Problem::with(const Leg& leg) const {
    Problem own = with(leg.contract);
    // The asset's holder keeps its yield, so it is worth the spot on any day, and has no theta.
    if (leg.isAsset()) own.market.dividendYield = 0;
    if (!leg.volatility || leg.isAsset()) return own;
    own.model = BlackScholes{*leg.volatility};
    // A quanto's drift follows the volatility.
    if (const double slope = market.quoting.yieldPerVolatility[0]; slope != 0) {
        own.market.dividendYield =
            market.dividendYield[0].plus(volatilityCurvesOf(model)[0], -slope).moved(slope * *leg.volatility);
    }
    return own;
}

Problem Problem::withThetaShift(double years) const {
    Problem earlier{market.delayed(years), model, contract, thetaShift + years, payoffUnderRule};
    delay(earlier.model, years);
    return earlier;
}

double Problem::forward(std::size_t asset, double time) const {
    if (hasEscrow())
        return (market.spot[asset] - escrow(asset, 0)) * std::exp(market.growth(asset, 0, time)) + escrow(asset, time);
    const Curve& yield = market.dividendYield[asset];
    double forward = market.spot[asset] * (stateOf(model) == StateVariable::shortRate
                                               ? std::exp(-yield.integral(0, time)) / discount(time)
                                               : std::exp(market.growth(asset, 0, time)));
    for (const Dividend& dividend : market.dividendsBy(time)) {
        if (dividend.payer() == asset)
            forward -= dividend.amount * std::exp(-yield.integral(dividend.time, time)) * discount(dividend.time) /
                       discount(time);
    }
    return forward;
}

Problem Problem::lessEscrow() const {
    Problem moved = *this;
    if (!market.isEscrowed()) return moved;
    for (std::size_t asset = 0; asset < market.assetCount(); ++asset) {
        // Validation keeps today's spot above the escrow. Only a table of later values asks about prices below it.
        const double spot = market.spot[asset];
        moved.market.spot.set(asset, market.assetCount(), std::max(spot - escrow(asset, 0), 1e-12 * spot));
    }
    for (Dividend& dividend : moved.market.dividends) dividend.amount = 0;
    return moved;
}

bool Problem::escrowDiffersByLeg() const {
    if (!hasEscrow()) return false;
    const std::size_t count = market.dividendsBy(horizonOf(contract) + thetaShift).size();
    const std::vector<Leg> legs = legsOf(contract);
    return std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
        return market.dividendsBy(horizonOf(asContract(leg.contract)) + thetaShift).size() < count;
    });
}

bool Problem::hasCurves() const {
    const double horizon = horizonOf(contract) + thetaShift;
    return !market.changesBefore(horizon).empty() ||
           (isBlackScholes(model) && !steppingOf(model, horizon).dates.empty());
}

Dates Problem::dates() const {
    if (thetaShift != 0) return withThetaShift(-thetaShift).dates();
    Dates all = datesOf(contract);
    const Stepping needs = stepping();
    all.leastSteps = needs.leastSteps;
    if (!needs.takesMoreSteps) all.mostSteps = 1;
    all.times.insert(all.times.end(), needs.dates.begin(), needs.dates.end());
    for (const double change : market.changesBefore(all.expiry)) all.times.push_back(change);
    for (const Dividend& dividend : market.dividendsBy(all.expiry)) all.times.push_back(dividend.time);
    for (const Leg& leg : legsOf(contract)) {
        const ExerciseRights rights = rightsOf(asContract(leg.contract));
        all.times.insert(all.times.end(), rights.dates.begin(), rights.dates.end());
        if (!rights.always || !needs.takesMoreSteps) continue;
        // The last moment to take the price before it drops.
        for (const Dividend& dividend : market.dividendsBy(all.expiry))
            all.times.push_back(dividend.time - 1e-9 * all.expiry);
    }
    return all;
}

bool Problem::modelNeedsSteps() const {
    const Stepping needs = stepping();
    return needs.usualSteps > 0 || ((!needs.bridgesExactly || hasEscrow()) && datesOf(contract).watched);
}

}  // namespace optionscope
