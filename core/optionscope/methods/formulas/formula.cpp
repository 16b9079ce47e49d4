#include "optionscope/methods/formulas/formula.hpp"

#include <cmath>
#include <limits>
#include <string>

#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/methods/formulas/compounds.hpp"
#include "optionscope/methods/formulas/lookbacks.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

// The table: an overload of `closedForm` for each (contract, model) pair that has one, and of `obstacle` where only
// some terms do.

double closedForm(const Vanilla& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return europeanPrice(flatMarketOf(problem), terms.right, terms.strike);
}
double closedForm(const Digital& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return digitalPrice(flatMarketOf(problem), terms);
}
double closedForm(const Barrier& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return barrierPrice(flatMarketOf(problem), terms);
}
double closedForm(const Asian& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return geometricAsianPrice(flatMarketOf(problem), terms);
}
double closedForm(const Lookback& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return lookbackPrice(flatMarketOf(problem), terms);
}
double closedForm(const Compound& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return compoundPrice(flatMarketOf(problem), terms);
}
double closedForm(const Spread& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return twoAssetBasketPrice(twoAssetsOf(problem), terms.asBasket());
}
double closedForm(const Basket& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return twoAssetBasketPrice(twoAssetsOf(problem), terms);
}
double closedForm(const Rainbow& terms, const BlackScholes& /*model*/, const Problem& problem) {
    return twoAssetRainbowPrice(twoAssetsOf(problem), terms);
}
double closedForm(const Forward& terms, const auto& /*model*/, const Problem& problem) {
    const double time = problem.timeLeft();
    return problem.market.discount(time) * (problem.market.forward(0, time) - terms.strike);
}

std::string obstacle(const auto& /*terms*/, const Market& /*market*/) { return {}; }
std::string obstacle(const Barrier& terms, const Market& market) {
    const bool settled = terms.monitoring.includesToday() && terms.isTouchedBy(market.spot[0]);
    return terms.monitoring.continuous() || settled ? ""
                                                    : "A barrier that is watched only on dates has no closed form.";
}
std::string obstacle(const Lookback& terms, const Market& /*market*/) {
    return terms.monitoring.continuous() ? "" : "A lookback that is watched only on dates has no closed form.";
}
std::string obstacle(const Asian& terms, const Market& /*market*/) {
    return terms.average == Average::geometric ? "" : "An arithmetic average has no closed form.";
}
std::string obstacle(const Basket& /*terms*/, const Market& market) {
    return market.assetCount() == 2 ? "" : "The formula for a basket takes exactly two assets.";
}
std::string obstacle(const Rainbow& /*terms*/, const Market& market) {
    return market.assetCount() == 2 ? "" : "The formula for a rainbow takes exactly two assets.";
}

template <class C, class M>
concept HasClosedForm = requires(const C& terms, const M& model, const Problem& problem) {
    closedForm(terms, model, problem);
};

/// With analytic Greeks.
Estimate vanillaEstimate(const Vanilla& vanilla, const FlatMarket& flat, bool wantsGreeks) {
    const Greeks greeks = europeanGreeks(flat, vanilla.right, vanilla.strike);
    Estimate estimate{.price = europeanPrice(flat, vanilla.right, vanilla.strike)};
    // The only error is rounding, chiefly of the forward, which the price follows by its delta.
    const double exponents = 1 + (std::abs(flat.rate) + std::abs(flat.yield)) * flat.time;
    estimate.errorEstimate =
        16 * std::numeric_limits<double>::epsilon() * exponents *
        (estimate.price + flat.spot * std::abs(greeks.delta[0]) + flat.volatility * greeks.vega[0]);
    if (wantsGreeks) {
        estimate.greeks = greeks;
        if (greeks.gamma.empty()) dropGreeksAtKink(estimate);
    }
    return estimate;
}

/// The formulas subtract terms as large as the assets, and their integrals are good to 1e-13.
Estimate exoticEstimate(const Problem& problem) {
    const double price = formulaPrice(problem);
    double size = std::abs(price);
    for (std::size_t asset = 0; asset < problem.market.assetCount(); ++asset) {
        const FlatMarket flat = flatMarketOf(problem, asset);
        size += flat.discount() * std::max(flat.spot, flat.forward());
    }
    return {.price = price, .errorEstimate = 1e-12 * size};
}

JobPtr<Estimate> startLeg(const Problem& problem, bool greeks) {
    const auto* vanilla = std::get_if<Vanilla>(&problem.contract);
    if (vanilla != nullptr) return finishedJob(vanillaEstimate(*vanilla, flatMarketOf(problem), greeks));
    return startSmooth(problem, greeks, exoticEstimate);
}

std::optional<Estimate> sumOfLegs(const std::vector<Leg>& legs, std::span<const Estimate> priced) {
    if (priced.size() < legs.size()) return std::nullopt;
    Estimate sum{.errorEstimate = 0, .greeks = priced.front().greeks};
    addScaled(sum, -1, Estimate(sum));  // zeros, in the shape of the Greeks
    for (std::size_t i = 0; i < legs.size(); ++i) {
        addScaled(sum, legs[i].quantity, priced[i]);
        *sum.errorEstimate += std::abs(legs[i].quantity) * priced[i].errorEstimate.value();
        if (sum.warnings.empty()) sum.warnings = priced[i].warnings;
    }
    return sum;
}

}  // namespace

double formulaPrice(const Problem& problem) {
    double price = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        const auto lookUp = [&]<class C, class M>(const C& terms, const M& model) -> double {
            if constexpr (HasClosedForm<C, M>) return closedForm(terms, model, problem.with(leg.contract));
            throw Formula::whyNot(problem).value();
        };
        price += leg.quantity * std::visit(lookUp, leg.contract, problem.model);
    }
    return price;
}

JobPtr<Estimate> startSmooth(const Problem& problem, bool greeks,
                             const std::function<Estimate(const Problem&)>& value) {
    if (!greeks) return finishedJob(value(problem));
    constexpr double bumpSize = 1e-3;  // balances the differences' bias against rounding, near the seventh digit
    return priceWithBumps(Bumps(problem, allGreeks, bumpSize),
                          [value](const Problem& shifted) { return finishedJob(value(shifted)); });
}

Refusal Formula::whyNot(const Problem& problem) {
    if (exercisesEarly(problem.contract)) return unsupported("Early exercise has no closed form.");
    const auto reasonFor = [&]<class C, class M>(const C& terms, const M& /*model*/) {
        if constexpr (HasClosedForm<C, M>) return obstacle(terms, problem.market);
        return std::string(C::kind.label) + " contracts have no closed form under " + std::string(M::kind.label) + '.';
    };
    for (const Leg& leg : legsOf(problem.contract)) {
        const std::string reason = std::visit(reasonFor, leg.contract, problem.model);
        if (!reason.empty()) return unsupported(reason);
    }
    return std::holds_alternative<Vanilla>(problem.contract) ? std::nullopt : refuseWideSpread(problem);
}

JobPtr<Estimate> Formula::start(const Problem& problem, bool greeks) {
    if (!std::holds_alternative<Portfolio>(problem.contract)) return startLeg(problem, greeks);
    const std::vector<Leg> legs = legsOf(problem.contract);
    return std::make_unique<SeriesJob<Estimate>>(
        legs.size(), [=](std::size_t index) { return startLeg(problem.with(legs[index].contract), greeks); },
        [legs](std::span<const Estimate> priced) { return sumOfLegs(legs, priced); });
}

}  // namespace optionscope
