#include "optionscope/methods/early_exercise/american_approximations.hpp"

#include <algorithm>
#include <string>

#include "optionscope/methods/early_exercise/integral_equation.hpp"
#include "optionscope/methods/formulas/american_terms.hpp"
#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {
namespace {

using FindTerms = AmericanTerms (*)(const FlatMarket&, Right, double strike);

EquivalentCall equivalentCallOf(const Problem& problem) {
    const Vanilla option = asVanilla(problem.contract).value();
    return EquivalentCall::of(flatMarketOf(problem), option.right, option.strike);
}

Refusal refuseUnlessOneBoundary(const Problem& problem) {
    const std::optional<Vanilla> option = asVanilla(problem.contract);
    if (!option || option->exercise != Exercise::american)
        return unsupported("This approximation is for American vanillas.");
    if (Refusal refusal = refuseUnlessFlat(problem, "This approximation")) return refusal;
    if (whyNoBoundaryIsNeeded(problem) != nullptr) return std::nullopt;
    if (equivalentCallOf(problem).hasTwoBoundaries())
        return unsupported(
            "With the rate and the yield both below zero, this option has two exercise boundaries, and this "
            "approximation has one.");
    return refuseWideDistribution(problem);
}

/// The value to a holder who waits, in a market that may have been shifted for a Greek.
double valueOfWaiting(FindTerms findTerms, const FlatMarket& market, const Vanilla& option) {
    const EquivalentCall call = EquivalentCall::of(market, option.right, option.strike);
    if (call.isEuropean()) return europeanPrice(market, option.right, option.strike);
    if (call.hasTwoBoundaries()) {
        // A rate or yield has been shifted below zero. Reflecting the value there makes the difference one-sided.
        const auto valueAt = [&](double level) {
            FlatMarket moved = market;
            (option.right == Right::call ? moved.yield : moved.rate) = level;
            return valueOfWaiting(findTerms, moved, option);
        };
        return 2 * valueAt(0) - valueAt(-call.market.yield);
    }
    const AmericanTerms terms = findTerms(market, option.right, option.strike);
    // A difference must not straddle the bend at the critical price, so the formula is continued a little past it,
    // for as long as its powers of the spot stay near 1.
    constexpr double mostContinued = 0.1;
    return terms.overshoot * terms.steepness < mostContinued ? terms.held
                                                             : signOf(option.right) * (market.spot - option.strike);
}

JobPtr<Estimate> withCaution(JobPtr<Estimate> job, std::string caution) {
    return convertedJob(std::move(job), [caution = std::move(caution)](Estimate estimate) {
        estimate.errorEstimate.reset();
        estimate.warn(WarningCode::approximation, caution);
        return estimate;
    });
}

JobPtr<Estimate> startByTerms(const Problem& problem, bool greeks, FindTerms findTerms) {
    const Vanilla option = asVanilla(problem.contract).value();
    const FlatMarket market = flatMarketOf(problem);
    const AmericanTerms terms = findTerms(market, option.right, option.strike);
    const double payoff = signOf(option.right) * (market.spot - option.strike);
    const double own = terms.overshoot >= 0 ? payoff : terms.held;
    const double european = europeanPrice(market, option.right, option.strike);
    if (own > std::max(payoff, european)) {
        return startSmooth(problem, greeks, [=](const Problem& shifted) {
            return Estimate{.price = valueOfWaiting(findTerms, flatMarketOf(shifted), option)};
        });
    }
    // A rough rule for exercise can do worse than exercising today, or never.
    const bool exercises = payoff >= european;
    Estimate estimate{.price = std::max(payoff, european)};
    if (greeks && exercises) estimate.greeks = Greeks{{signOf(option.right)}, {0}, {0}, 0, 0};
    if (isBelow(own + roundingOfPrice * market.spot, estimate.price))
        estimate.warn(WarningCode::priceAdjusted,
                      "The formula gives " + toText(own, 6) + ", which is less than " +
                          (exercises ? "exercise pays today" : "the European option is worth") +
                          ", so the price is raised to that.");
    if (exercises) return finishedJob(std::move(estimate));
    return convertedJob(Formula::start({problem.market, problem.model, heldToExpiry(problem.contract)}, greeks),
                        [estimate](const Estimate& held) {
                            Estimate raised = estimate;
                            raised.greeks = held.greeks;
                            return raised;
                        });
}

JobPtr<Estimate> startAmerican(const Problem& problem, bool greeks, const std::string& caution, FindTerms findTerms) {
    if (const char* reason = whyNoBoundaryIsNeeded(problem))
        return withCaution(IntegralEquation{}.start(problem, greeks),
                           std::string("This approximation is exact here: ") + reason + '.');
    return withCaution(startByTerms(problem, greeks, findTerms), "This is an approximation. " + caution);
}

}  // namespace

const char* whyNoBoundaryIsNeeded(const Problem& problem) {
    if (isCertain(problem)) return "the price has no room to stray, so the best time to exercise is known today";
    if (asVanilla(problem.contract).value().strike == 0)
        return "with no strike, the best time to exercise is known today";
    return equivalentCallOf(problem).isEuropean()
               ? "early exercise never pays at these rates, so the option is worth the European one"
               : nullptr;
}

Refusal BaroneAdesiWhaley::whyNot(const Problem& problem) { return refuseUnlessOneBoundary(problem); }

JobPtr<Estimate> BaroneAdesiWhaley::start(const Problem& problem, bool greeks) {
    return startAmerican(problem, greeks, "It may be high or low, and is poorest with years to expiry.",
                         [](const FlatMarket& market, Right right, double strike) -> AmericanTerms {
                             return quadraticTerms(market, right, strike);
                         });
}

Refusal BjerksundStensland::whyNot(const Problem& problem) {
    if (Refusal refusal = refuseUnlessOneBoundary(problem)) return refusal;
    if (whyNoBoundaryIsNeeded(problem) != nullptr || equivalentCallOf(problem).reach() > 0) return std::nullopt;
    return unsupported(
        "This approximation needs 2σ√T to exceed the drift out of the money, |r − q| T. With so little volatility its "
        "trigger would exercise an option that pays nothing.");
}

JobPtr<Estimate> BjerksundStensland::start(const Problem& problem, bool greeks) {
    return startAmerican(problem, greeks,
                         "It is a lower bound, since a flat trigger is not the best rule for exercise.",
                         [](const FlatMarket& market, Right right, double strike) -> AmericanTerms {
                             return flatTriggerTerms(EquivalentCall::of(market, right, strike));
                         });
}

}  // namespace optionscope
