#include "optionscope/methods/formulas/formula.hpp"

#include <cmath>
#include <limits>
#include <string>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {
namespace {

// The table: one overload of `closedForm` for each (contract, model) pair that has one.

Estimate closedForm(const Vanilla& vanilla, const BlackScholes& model, const Problem& problem, bool wantsGreeks) {
    const Market& market = problem.market;
    const FlatMarket flat{market.spot[0], market.rate, market.dividendYield[0], model.volatility[0],
                          problem.timeLeft()};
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

template <class C, class M>
concept HasClosedForm = requires(const C& contract, const M& model, const Problem& problem) {
    closedForm(contract, model, problem, true);
};

}  // namespace

Refusal Formula::whyNot(const Problem& problem) {
    if (exerciseOf(problem.contract) != Exercise::european) return unsupported("Early exercise has no closed form.");
    const auto inTable = []<class C, class M>(const C& /*contract*/, const M& /*model*/) {
        return HasClosedForm<C, M>;
    };
    if (std::visit(inTable, problem.contract, problem.model)) return std::nullopt;
    return unsupported("This " + std::string(kindOf(problem.contract).label) + " contract has no closed form under " +
                       std::string(kindOf(problem.model).label) + '.');
}

JobPtr<Estimate> Formula::start(const Problem& problem, bool greeks) {
    const auto lookUp = [&]<class C, class M>(const C& contract, const M& model) -> Estimate {
        if constexpr (HasClosedForm<C, M>) return closedForm(contract, model, problem, greeks);
        throw whyNot(problem).value();
    };
    return finishedJob(std::visit(lookUp, problem.contract, problem.model));
}

}  // namespace optionscope
