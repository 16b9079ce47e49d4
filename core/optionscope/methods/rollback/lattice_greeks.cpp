#include "optionscope/methods/rollback/lattice_greeks.hpp"

#include <cmath>

#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

JobPtr<Estimate> startOnFixedNodes(const Problem& problem, WantedGreeks greeks, const FramedPricer& price,
                                   bool shiftsTime) {
    return startByLiveLegs(problem, greeks, [=](const Problem& leg) {
        const auto afresh = [price, leg](const Problem& own) {
            // A grid of variances cannot follow the forward, as it would have to after a shift from none.
            const bool isAllButCertain = isCertain(leg) && stateOf(leg.model) == StateVariable::variance;
            return isCertain(own) || isAllButCertain ? rollBackCertain(own) : price(own, own, false);
        };
        if (!greeks) return afresh(leg);
        constexpr double bumpSize = 0.01;
        if (leg.logDeviation() < 1e-4 || volatilityOf(leg.model, leg.market) == 0)
            return priceWithBumps(Bumps(leg, greeks, bumpSize), afresh);
        WantedGreeks shifted{Greek::vega, Greek::rho};
        if (shiftsTime) shifted.add(Greek::theta);
        if (const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract); agenda && readsSpotToday(*agenda)) {
            // Levels that are set from the spot cross the nodes as it shifts, which leaves the value a little rough.
            return priceWithBumps(
                Bumps(leg, greeks.among({Greek::delta, Greek::gamma, Greek::vega, Greek::rho}), 4 * bumpSize),
                [price, leg](const Problem& moved) { return price(moved, leg, true); });
        }
        // A wider shift moves an exercise boundary across a node or so, which evens out where it lies between them.
        const bool isAmerican = rightsOf(leg.contract).always;
        return priceWithBumps(Bumps(leg, greeks.among(shifted), (isAmerican ? 4 : 1) * bumpSize,
                                    isAmerican ? Bumps::Style::held : Bumps::Style::forward),
                              [price, leg](const Problem& moved) { return price(moved, leg, true); });
    });
}

double thetaFromEquation(const Problem& problem, double value, double delta, double gamma) {
    const Market& market = problem.market;
    const double spot = market.spot[0] - problem.escrow(0, 0);
    const double move = localVolatilityOf(problem.model)->at(spot, 0) * spot;
    return market.rate.today() * value - (market.rate.today() - market.dividendYield[0].today()) * spot * delta -
           move * move * gamma / 2 - problem.escrowInterest() * delta;
}

JobPtr<Estimate> startWithNodeSizedBumps(const Problem& leg, int steps, const Pricer& price) {
    constexpr double bumpSize = 0.04;
    const double nodeSize = 2 / std::sqrt(std::max(steps, 4)) * std::max(1.0, 2 * leg.logDeviation());
    const Bumps bumps(leg, {Greek::delta, Greek::gamma, Greek::vega, Greek::rho}, bumpSize, Bumps::Style::smooth,
                      std::min(nodeSize, 1.0));
    return convertedJob(priceWithBumps(bumps, price), [leg](Estimate estimate) {
        if (!estimate.greeks || estimate.greeks->gamma.empty()) return estimate;
        Greeks& greeks = *estimate.greeks;
        greeks.theta = thetaFromEquation(leg, estimate.price, greeks.delta[0], greeks.gamma[0]);
        // Where waiting would lose, the holder exercises and time does nothing.
        if (rightsOf(leg.contract).always && greeks.vega[0] == 0 && greeks.rho == 0) greeks.theta = 0;
        return estimate;
    });
}

}  // namespace optionscope
