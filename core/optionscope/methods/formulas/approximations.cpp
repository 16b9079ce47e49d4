#include "optionscope/methods/formulas/approximations.hpp"

#include <string>

#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/formulas/hagan.hpp"
#include "optionscope/methods/formulas/hull_white.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

Refusal refuseUnless(bool fits, const std::string& scope, const Problem& problem) {
    if (!fits || exercisesEarly(problem.contract)) return unsupported("This approximation is for " + scope + '.');
    if (Refusal refusal = refuseUnlessFlat(problem, "This approximation")) return refusal;
    return refuseWideDistribution(problem);
}

double hullWhitePrice(const Problem& problem) {
    const std::array terms = hullWhiteTerms(problem);
    return terms[0] + terms[1] + terms[2];
}

/// A negative volatility is refused beforehand, but a shift for a Greek may cross into one.
double haganPrice(const Problem& leg) {
    const Vanilla option = asVanilla(leg.contract).value();
    const double time = leg.timeLeft();
    return leg.discount(time) * haganValue(leg, option.right, option.strike, time)
                                    .value_or(blackValue(option.right, leg.forward(0, time), option.strike, 0));
}

JobPtr<Estimate> approximate(const Problem& problem, bool greeks, const char* caution,
                             double (*price)(const Problem&)) {
    return startSmooth(problem, greeks, [=](const Problem& shifted) {
        Estimate estimate{.price = price(shifted)};
        estimate.warn(WarningCode::approximation, std::string("This is an approximation. ") + caution);
        return estimate;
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
    return refuseUnless(spread != nullptr && spread->strike > -0.99 * problem.forward(1, spread->expiry),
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
    const auto suits = [&](const auto* terms) {
        return terms != nullptr && terms->monitoring.count() != nullptr &&
               !terms->barriers().isTouchedBy(problem.market.spot[0]);
    };
    return refuseUnless(suits(std::get_if<Barrier>(&problem.contract)) || suits(std::get_if<Touch>(&problem.contract)),
                        "European barrier options and touches that are watched on evenly spaced dates, with the spot "
                        "short of the barrier",
                        problem);
}

JobPtr<Estimate> BarrierShift::start(const Problem& problem, bool greeks) {
    return approximate(problem, greeks, "It is poor with few dates, or with the spot near the barrier.",
                       [](const Problem& shifted) {
                           const FlatMarket market = flatMarketOf(shifted);
                           const auto moved = [&](const auto& terms) {
                               return shiftedOutwards(
                                   terms, continuityShift(market.volatility, terms.expiry / *terms.monitoring.count()));
                           };
                           const auto* touch = std::get_if<Touch>(&shifted.contract);
                           return touch != nullptr ? touchPrice(market, moved(*touch))
                                                   : barrierPrice(market, moved(std::get<Barrier>(shifted.contract)));
                       });
}

Refusal HullWhiteSeries::whyNot(const Problem& problem) {
    const auto* heston = std::get_if<Heston>(&problem.model);
    const auto* option = std::get_if<Vanilla>(&problem.contract);
    if (heston == nullptr || !heston->jumps.empty() || option == nullptr || exercisesEarly(problem.contract) ||
        problem.paysDividends()) {
        return unsupported(
            "This approximation is for European vanillas under stochastic volatility with an exponent of ½, with no "
            "jumps or cash dividends.");
    }
    if (Refusal refusal = refuseWideDistribution(problem)) return refusal;
    const FlatMarket market = flatMarketOf(problem);
    const double expected = hullWhitePrice(problem) / market.discount();
    const double most = option->right == Right::call ? market.forward() : option->strike;
    if (expected >= blackValue(option->right, market.forward(), option->strike, 0) - 1e-12 * most &&
        expected <= most * (1 + 1e-12))
        return std::nullopt;
    return unsupported("At this ξ the series gives " + toText(expected * market.discount(), 4) +
                       ", a price that would allow arbitrage.");
}

JobPtr<Estimate> HullWhiteSeries::start(const Problem& problem, bool greeks) {
    return approximate(problem, greeks, "Its error grows as the cube of ξ.", hullWhitePrice);
}

Refusal Hagan::whyNot(const Problem& problem) {
    return refuseAnyLeg(problem, [](const Problem& leg) -> Refusal {
        const auto* option = std::get_if<Vanilla>(&leg.contract);
        if (!lognormalVolatilityOf(leg.model, leg.market) || option == nullptr || exercisesEarly(leg.contract) ||
            leg.paysDividends())
            return unsupported("This approximation is for European vanillas under SABR, with no cash dividends.");
        if (!haganValue(leg, option->right, option->strike, leg.timeLeft()))
            return unsupported("At this ν, ρ and expiry, Hagan's formula gives a negative volatility.");
        return refuseWideDistribution(leg);
    });
}

JobPtr<Estimate> Hagan::start(const Problem& problem, bool greeks) {
    return startByLegs(problem, [greeks](const Problem& leg) {
        return approximate(leg, greeks,
                           "Its error grows with ν² × expiry, and at low strikes its prices may allow arbitrage.",
                           haganPrice);
    });
}

}  // namespace optionscope
