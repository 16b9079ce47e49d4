#include "optionscope/methods/laws/exact_law.hpp"

#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/laws/grid_law.hpp"

namespace optionscope {

std::unique_ptr<const FourierLaw> fourierLawOf(const Problem& problem, std::size_t asset, double time) {
    if (problem.hasEscrow())
        return problem.escrow(asset, time) == 0 ? fourierLawOf(problem.lessEscrow(), asset, time) : nullptr;
    const std::optional<Transform> transform = transformOf(problem.model, asset, time);
    if (!transform || !problem.market.dividendsBy(time).empty()) return nullptr;
    auto law = std::make_unique<const FourierLaw>(*transform, problem.forward(asset, time));
    return law->converged() ? std::move(law) : nullptr;
}

PriceLawPtr exactLawOf(const Problem& problem, std::size_t asset, double time) {
    if (problem.hasEscrow() && time > 0)
        return problem.escrow(asset, time) == 0 ? exactLawOf(problem.lessEscrow(), asset, time) : nullptr;
    const double logDeviation = logDeviationOf(problem.model, problem.market, asset, time);
    const bool isCertain = time == 0 || (logDeviation == 0 && jumpsOf(problem.model).empty());
    if (isCertain && problem.market.dividendsBy(time).empty()) return lognormalLaw(problem.forward(asset, time), 0);
    const bool formulaIsSlow = hasSlowFormulaLaw(problem.model);
    PriceLawPtr law = formulaIsSlow ? fourierLawOf(problem, asset, time) : formulaLawOf(problem, asset, time);
    if (law) return law;
    return formulaIsSlow ? formulaLawOf(problem, asset, time) : fourierLawOf(problem, asset, time);
}

PriceLawPtr knownLawOf(const Problem& problem, std::size_t asset, double time) {
    PriceLawPtr law = exactLawOf(problem, asset, time);
    return law ? std::move(law) : gridLawOf(problem, time);
}

PriceLawPtr lawToExpiry(const Problem& problem, std::size_t asset, double expiry) {
    return knownLawOf(problem.market.isEscrowed() ? problem.with(Vanilla{.expiry = expiry}) : problem, asset, expiry);
}

}  // namespace optionscope
