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

Problem Problem::withThetaShift(double years) const {
    Problem earlier{market.delayed(years), model, contract, thetaShift + years, payoffUnderRule};
    delay(earlier.model, years);
    return earlier;
}

double Problem::forward(std::size_t asset, double time) const {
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
    return needs.usualSteps > 0 || (!needs.bridgesExactly && datesOf(contract).watched);
}

}  // namespace optionscope
