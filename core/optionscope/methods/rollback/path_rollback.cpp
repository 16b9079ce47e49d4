#include "optionscope/methods/rollback/path_rollback.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/agenda/few_states.hpp"
#include "optionscope/methods/rollback/calendar.hpp"

namespace optionscope {
namespace {

/// With less, or with a drift of more than `mostDrift` deviations, the price would outrun the nodes.
constexpr double leastPathDeviation = 1e-3;
constexpr double mostDrift = 3;

bool scalesWithPrice(const Problem& leg) {
    return !leg.paysDividends() && (hasIndependentReturns(leg.model) ||
                                    capabilitiesOf(leg.model).varianceDiffusion == VarianceDiffusion::squareRoot);
}

/// Whether the average is still uncertain, and is more than the final price.
bool hasFixingsToCome(const Asian& asian) {
    if (asian.fixings.continuous()) return true;
    const std::vector<double> dates = asian.fixings.times(asian.expiry);
    return !dates.empty() && dates.back() > 0 &&
           (asian.style == AsianStyle::price || asian.pastShare() > 0 ||
            dates.front() < asian.expiry * (1 - sameDateTolerance));
}

}  // namespace

PathRollback pathRollbackOf(const Problem& leg) {
    if (isPortfolio(leg.contract) || leg.market.assetCount() > 1) return PathRollback::none;
    const Description description = describe(leg.contract);
    const std::shared_ptr<const Agenda>& agenda = description.first().agenda;
    if ((!agenda && (!description.isPlain() || description.variables.size() != 1)) || leg.hasEscrow())
        return PathRollback::none;
    const double logDeviation = leg.logDeviation();
    if (logDeviation < leastPathDeviation ||
        std::abs(leg.market.growth(0, 0, leg.timeLeft())) > mostDrift * logDeviation || mayFallShort(leg.model))
        return PathRollback::none;
    if (agenda) return FewStates::of(*agenda, leg.market.spot[0]) ? PathRollback::agenda : PathRollback::none;

    const bool isEuropean = !description.first().rights.any();
    if (std::holds_alternative<Lookback>(leg.contract) && isEuropean) {
        const Touch touch = touchOf(leg);
        // A minimum cannot pass a strike of 0.
        if (touch.lower == 0.0) return PathRollback::none;
        return scalesWithPrice(leg) ? PathRollback::scaledTouch : PathRollback::touches;
    }
    if (const auto* asian = std::get_if<Asian>(&leg.contract); asian != nullptr && isEuropean && scalesWithPrice(leg) &&
                                                               asian->average == Average::arithmetic &&
                                                               hasFixingsToCome(*asian))
        return PathRollback::scaledAverage;
    const Amount& payoff = description.first().payoff;
    const bool takesAxis = description.variables[0].isAverage() && !payoff.jumps && !payoff.mayGrowFast &&
                           !leg.paysDividends() && stateOf(leg.model) == StateVariable::none;
    return takesAxis ? PathRollback::averageAxis : PathRollback::none;
}

JobPtr<Estimate> rollBackPath(const Problem& leg, const Problem& frame, const PathLattices& lattices,
                              bool readsGreeks) {
    const PathRollback kind = pathRollbackOf(frame);
    const auto roll = kind == PathRollback::scaledAverage ? rollBackScaledAverage
                      : kind == PathRollback::scaledTouch ? rollBackScaledTouch
                      : kind == PathRollback::agenda      ? rollBackAgenda
                      : kind == PathRollback::touches     ? rollBackTouches
                                                          : rollBackAverageAxis;
    return convertedJob(roll(leg, frame, lattices), [readsGreeks](Estimate estimate) {
        if (!readsGreeks) estimate.greeks.reset();
        return estimate;
    });
}

Touch touchOf(const Problem& lookback) {
    Lookback terms = std::get<Lookback>(lookback.contract);
    terms.fixHistory(lookback.market.spot[0]);
    const bool isStrikeBeyond =
        terms.style == LookbackStyle::fixed && terms.direction() * (terms.strike - terms.extreme.value()) > 0;
    Touch touch{.expiry = terms.expiry, .monitoring = terms.monitoring};
    (terms.direction() > 0 ? touch.upper : touch.lower) = isStrikeBeyond ? terms.strike : terms.extreme;
    return touch;
}

Problem standInWithDates(const Problem& leg, double strike, double expiry, std::vector<double> dates) {
    dates.push_back(expiry);
    std::sort(dates.begin(), dates.end());
    dates.erase(std::unique(dates.begin(), dates.end()), dates.end());
    return leg.with(Vanilla{Right::put, strike, expiry, Exercise::bermudan, std::move(dates)});
}

std::vector<double> fixingWeights(const Problem& leg, const Variable& average, const Lattice& lattice) {
    const double expiry = expiryOf(leg.contract);
    Calendar calendar(leg, lattice.steps(), [&](int step) { return lattice.time(step); });
    std::vector<double> weights(lattice.steps() + 1);
    const double share = 1 - average.pastShare;
    for (int step = 0; average.dates.continuous() && step < lattice.steps(); ++step) {
        const double half = share * (calendar.dateAt(step + 1) - calendar.dateAt(step)) / expiry / 2;
        weights[step] += half;
        weights[step + 1] += half;
    }
    const std::vector<double> dates = average.dates.times(expiry);
    for (const double date : dates) weights[calendar.stepOf(date)] += share / static_cast<double>(dates.size());
    return weights;
}

Estimate estimateOf(const Reading& reading) {
    return {.price = reading.value,
            .greeks = Greeks{{reading.delta.value()}, {reading.gamma.value()}, {}, reading.theta}};
}

}  // namespace optionscope
