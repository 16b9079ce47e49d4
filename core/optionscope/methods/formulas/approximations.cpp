#include "optionscope/methods/formulas/approximations.hpp"

#include <string>

#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"

namespace optionscope {
namespace {

Refusal refuseUnless(bool fits, const std::string& scope, const Problem& problem) {
    if (!fits || exercisesEarly(problem.contract)) return unsupported("This approximation is for " + scope + '.');
    return refuseWideSpread(problem);
}

JobPtr<Estimate> approximate(const Problem& problem, bool greeks, const char* caution,
                             double (*price)(const Problem&)) {
    return startSmooth(problem, greeks, [=](const Problem& shifted) {
        return Estimate{.price = price(shifted), .warnings = {std::string("This is an approximation. ") + caution}};
    });
}

}  // namespace

Refusal MomentMatching::whyNot(const Problem& problem) {
    const auto* asian = std::get_if<Asian>(&problem.contract);
    return refuseUnless(asian != nullptr && asian->average == Average::arithmetic,
                        "European options on an arithmetic average", problem);
}

JobPtr<Estimate> MomentMatching::start(const Problem& problem, bool greeks) {
    return approximate(problem, greeks, "Its error grows with volatility and time.", [](const Problem& shifted) {
        return momentMatchedAsianPrice(flatMarketOf(shifted), std::get<Asian>(shifted.contract));
    });
}

Refusal Kirk::whyNot(const Problem& problem) {
    const auto* spread = std::get_if<Spread>(&problem.contract);
    // The margin keeps the sum positive under the shifts that give the Greeks.
    return refuseUnless(spread != nullptr && spread->strike > -0.99 * problem.market.forward(1, spread->expiry),
                        "European spread options whose strike is not as far below zero as the second forward is above",
                        problem);
}

JobPtr<Estimate> Kirk::start(const Problem& problem, bool greeks) {
    return approximate(problem, greeks, "Its error grows with the strike and the correlation.",
                       [](const Problem& shifted) {
                           return kirkSpreadPrice(twoAssetsOf(shifted), std::get<Spread>(shifted.contract));
                       });
}

Refusal BarrierShift::whyNot(const Problem& problem) {
    const auto* barrier = std::get_if<Barrier>(&problem.contract);
    return refuseUnless(
        barrier != nullptr && barrier->monitoring.count() != nullptr && !barrier->isTouchedBy(problem.market.spot[0]),
        "European barrier options that are watched on evenly spaced dates, with the spot short of the barrier",
        problem);
}

JobPtr<Estimate> BarrierShift::start(const Problem& problem, bool greeks) {
    return approximate(
        problem, greeks, "It is poor with few dates, or with the spot near the barrier.", [](const Problem& shifted) {
            const auto& barrier = std::get<Barrier>(shifted.contract);
            const FlatMarket market = flatMarketOf(shifted);
            return barrierPrice(
                market, shiftedOutwards(
                            barrier, continuityShift(market.volatility, barrier.expiry / *barrier.monitoring.count())));
        });
}

}  // namespace optionscope
