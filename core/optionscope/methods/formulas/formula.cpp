#include "optionscope/methods/formulas/formula.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/cev_law.hpp"
#include "optionscope/methods/formulas/compounds.hpp"
#include "optionscope/methods/formulas/deferred_terms.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/formulas/lookbacks.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/combination.hpp"

namespace optionscope {

namespace {

// The first table: an overload of `lawFormula` for each model whose final price has one. It prices vanillas, digitals
// and forwards.

template <class T>
PriceLawPtr lawFormula(const T& model, const Problem& problem, std::size_t asset, double time) {
    if (!T::capabilities.isLognormal) return nullptr;
    return lognormalLaw(problem.forward(asset, time), model.logDeviation(problem.market, asset, time));
}
PriceLawPtr lawFormula(const Cev& model, const Problem& problem, std::size_t asset, double time) {
    const double logDeviation = model.logDeviation(problem.market, asset, time);
    // So near the forward, the volatility is constant to within rounding.
    return logDeviation < 1e-12 ? lognormalLaw(problem.forward(asset, time), logDeviation)
                                : cevLaw(model, problem, time);
}
PriceLawPtr lawFormula(const Merton& model, const Problem& problem, std::size_t asset, double time) {
    std::vector<MixtureTerm> terms = mertonTerms(model, problem.forward(asset, time), time);
    return terms.empty() ? nullptr : mixtureLaw(std::move(terms), ruinChance(model, time));
}
PriceLawPtr lawFormula(const VarianceGamma& model, const Problem& problem, std::size_t asset, double time) {
    return time == 0 ? lognormalLaw(problem.market.spot[asset], 0)
                     : gammaMixtureLaw(model, problem.forward(asset, time), time);
}

// The second, for Black-Scholes: an overload of `closedForm` for each contract that has one, and of `obstacle` where
// only some terms do.

double closedForm(const Vanilla& terms, const Problem& problem) {
    return europeanPrice(flatMarketOf(problem), terms.right, terms.strike);
}
double closedForm(const Digital& terms, const Problem& problem) { return digitalPrice(flatMarketOf(problem), terms); }
double closedForm(const Barrier& terms, const Problem& problem) { return barrierPrice(flatMarketOf(problem), terms); }
double closedForm(const Touch& terms, const Problem& problem) { return touchPrice(flatMarketOf(problem), terms); }
double closedForm(const Chooser& terms, const Problem& problem) {
    const auto [before, after] = splitAt(problem, terms.choice);
    return chooserParts(flatMarketOf(problem), before, after, terms.strike).price();
}
double closedForm(const ForwardStart& terms, const Problem& problem) {
    const auto [before, after] = splitAt(problem, terms.start);
    return forwardStartPrice(before, after, terms.right, terms.moneyness);
}
double closedForm(const Asian& terms, const Problem& problem) { return geometricAsianPrice(problem, terms); }
double closedForm(const Lookback& terms, const Problem& problem) { return lookbackPrice(flatMarketOf(problem), terms); }
double closedForm(const Compound& terms, const Problem& problem) {
    return compoundPrice(flatMarketOf(problem),
                         flatMarketOf(problemAfter(problem, problem.timeLeft(), terms.optionAtExpiry())), terms);
}
double closedForm(const Spread& terms, const Problem& problem) {
    return twoAssetBasketPrice(twoAssetsOf(problem), terms.asBasket());
}
double closedForm(const Basket& terms, const Problem& problem) {
    return twoAssetBasketPrice(twoAssetsOf(problem), terms);
}
double closedForm(const Rainbow& terms, const Problem& problem) {
    return twoAssetRainbowPrice(twoAssetsOf(problem), terms);
}

std::string obstacle(const auto& /*terms*/, const Problem& /*problem*/) { return {}; }

std::string obstacleToWatching(const std::string& noun, const Schedule& monitoring, const Problem& problem) {
    if (!monitoring.continuous()) return "A " + noun + " that is watched only on dates has no closed form.";
    return problem.hasCurves() ? "A " + noun + " has no closed form when a rate, yield or volatility varies with time."
                               : "";
}
std::string obstacle(const Barrier& terms, const Problem& problem) {
    const bool settled = terms.barriers().areTouchedToday(problem.market.spot[0]);
    return settled ? "" : obstacleToWatching("barrier", terms.monitoring, problem);
}
std::string obstacle(const Touch& terms, const Problem& problem) {
    const bool settled = terms.barriers().areTouchedToday(problem.market.spot[0]);
    return settled ? "" : obstacleToWatching("touch", terms.monitoring, problem);
}
std::string obstacle(const Lookback& terms, const Problem& problem) {
    return obstacleToWatching("lookback", terms.monitoring, problem);
}
std::string obstacle(const Asian& terms, const Problem& /*problem*/) {
    return terms.average == Average::geometric ? "" : "An arithmetic average has no closed form.";
}
std::string obstacle(const Basket& /*terms*/, const Problem& problem) {
    return problem.market.assetCount() == 2 ? "" : "The formula for a basket takes exactly two assets.";
}
std::string obstacle(const Rainbow& /*terms*/, const Problem& problem) {
    return problem.market.assetCount() == 2 ? "" : "The formula for a rainbow takes exactly two assets.";
}

template <class C>
concept HasClosedForm = requires(const C& terms, const Problem& problem) {
    closedForm(terms, problem);
};

/// A forward contract needs no model if the price is a martingale that can always pay its dividends.
bool isPlainForward(const Problem& leg) {
    const double time = leg.timeLeft();
    if (!std::holds_alternative<Forward>(leg.contract) || shortfallOf(leg.model, leg.lessEscrow().market, time) > 0)
        return false;
    if (!leg.dropsDividends()) return true;
    // A dividend is cut only if the price, growth aside, once falls to their total.
    double total = 0;
    for (const Dividend& dividend : leg.market.dividendsBy(time))
        total += dividend.amount * std::exp(-leg.market.growth(0, 0, dividend.time));
    return isBlackScholes(leg.model) &&
           std::log(leg.market.spot[0] / total) > leg.logDeviation() * (7.5 + leg.logDeviation() / 2);
}

/// Empty if the leg has a formula.
std::string reasonAgainst(const Problem& leg) {
    if (isPlainForward(leg) ||
        (needsOnlyLaw(leg.contract) && (leg.isLognormal() || formulaLawOf(leg, 0, leg.timeLeft()))))
        return {};
    if (leg.hasEscrow() && !needsOnlyLaw(leg.contract))
        return "With escrowed dividends there is a formula only for vanillas, digitals, gaps and forwards.";
    if (leg.dropsDividends())
        return "With cash dividends there is a formula only for vanillas, digitals, gaps and forwards under "
               "Black-Scholes, with one dividend. Escrowed dividends may be any number.";
    if (needsOnlyLaw(leg.contract) && std::holds_alternative<Merton>(leg.model))
        return "The series would need over 200,000 terms.";
    return std::visit(
        [&]<class C>(const C& terms) {
            if constexpr (HasClosedForm<C>) {
                if (leg.isLognormal()) return obstacle(terms, leg);
            }
            return std::string(C::kind.label) + " contracts have no closed form under the " +
                   quote(kindOf(leg.model).name) + " model.";
        },
        leg.contract);
}

/// With analytic Greeks.
Estimate vanillaEstimate(const Vanilla& vanilla, const Problem& leg, bool wantsGreeks) {
    const FlatMarket flat = flatMarketOf(leg);
    const Greeks greeks = europeanGreeks(flat, vanilla.right, vanilla.strike);
    Estimate estimate{.price = europeanPrice(flat, vanilla.right, vanilla.strike)};
    // The only error is rounding, chiefly of the forward, which the price follows by its delta.
    const double exponents = 1 + (std::abs(flat.rate) + std::abs(flat.yield)) * flat.time;
    estimate.errorEstimate =
        16 * std::numeric_limits<double>::epsilon() * exponents *
        (estimate.price + flat.spot * std::abs(greeks.delta[0]) + flat.volatility * greeks.vega[0]);
    if (wantsGreeks) {
        estimate.greeks = asQuoted(greeks, leg, [&] { return -flat.spot * flat.time * greeks.delta[0]; });
        if (greeks.gamma.empty()) dropGreeksAtKink(estimate);
    }
    return estimate;
}

/// The formulas subtract terms as large as the assets, and their integrals are good to 1e-13.
Estimate withRounding(double price, const Problem& problem) {
    double size = std::abs(price);
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        const FlatMarket flat = flatMarketOf(problem, asset);
        size += flat.discount() * std::max(flat.spot, flat.forward());
    }
    return {.price = price, .errorEstimate = 1e-12 * size};
}

Estimate legEstimate(const Problem& leg) {
    const double time = leg.timeLeft();
    return std::visit(
        [&]<class C>(const C& terms) {
            if constexpr (HasClosedForm<C>) {
                if (leg.isLognormal()) return withRounding(closedForm(terms, leg), leg);
            }
            const PriceLawPtr law = formulaLawOf(leg, 0, time);
            if constexpr (std::is_same_v<C, Forward>) {
                if (!law) return withRounding(leg.discount(time) * (leg.forward(0, time) - terms.strike), leg);
            }
            if (!law) throw unsupported(reasonAgainst(leg));  // a shift for the Greeks has crossed a limit
            return estimateFrom(*law, leg);
        },
        leg.contract);
}

JobPtr<Estimate> startLeg(const Problem& leg, WantedGreeks greeks) {
    const auto* vanilla = std::get_if<Vanilla>(&leg.contract);
    if (vanilla != nullptr && leg.isLognormal() && !leg.hasCurves())
        return finishedJob(vanillaEstimate(*vanilla, leg, greeks));
    return startSmooth(leg, greeks, legEstimate);
}

}  // namespace

bool hasSlowFormulaLaw(const Model& model) {
    // Variance-gamma takes an integral for each price, and Merton's series has a sum for each kind of jump.
    return std::holds_alternative<VarianceGamma>(model) || jumpsOf(model).size() > 1;
}

PriceLawPtr formulaLawOf(const Problem& problem, std::size_t asset, double time) {
    if (problem.hasEscrow())
        return problem.escrow(asset, time) == 0 ? formulaLawOf(problem.lessEscrow(), asset, time) : nullptr;
    const std::vector<Dividend> dividends = problem.market.dividendsBy(time);
    if (dividends.empty())
        return std::visit([&](const auto& model) { return lawFormula(model, problem, asset, time); }, problem.model);
    const bool hasFormula = dividends.size() == 1 && problem.market.assetCount() == 1 && isBlackScholes(problem.model);
    return hasFormula ? oneDividendLaw(problem, dividends.front(), time) : nullptr;
}

Refusal Formula::whyNot(const Problem& problem) {
    if (exercisesEarly(problem.contract)) return unsupported("Early exercise has no closed form.");
    for (const Leg& leg : legsOf(problem.contract)) {
        const std::string reason = reasonAgainst(problem.with(leg));
        if (!reason.empty()) return unsupported(reason);
    }
    return std::holds_alternative<Vanilla>(problem.contract) && problem.isLognormal() ? std::nullopt
                                                                                      : refuseWideDistribution(problem);
}

JobPtr<Estimate> Formula::start(const Problem& problem, WantedGreeks greeks) {
    return startByLegs(problem, [greeks](const Problem& leg) { return startLeg(leg, greeks); });
}

}  // namespace optionscope
