#include "optionscope/methods/trees/trinomial.hpp"

#include <algorithm>

#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/trees/adaptive_mesh.hpp"

namespace optionscope {

namespace {

bool hasValidChances(const Problem& leg, const TrinomialPlan& plan, int steps) {
    const std::array chances =
        trinomialChances(flatMarketOf(leg), plan.rows.spacing, (horizonOf(leg.contract) + leg.thetaShift) / steps);
    return *std::min_element(chances.begin(), chances.end()) >= 0;
}

}  // namespace

Refusal Trinomial::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (Refusal refusal = refuseForTree(leg, "The trinomial tree", leg.hasEscrow())) return refusal;
        if (leg.hasEscrow() && describe(leg.contract).first().barriers.any())
            return unsupported("Escrowed dividends move the trinomial tree's rows, which a barrier must lie on.");
        if (Refusal refusal = whyNoClaim(leg, "The trinomial tree")) return refusal;
        if (isCertain(leg)) return std::nullopt;
        const auto works = [&](int count) {
            const TrinomialPlan plan = TrinomialPlan::of(leg, {count, barrier});
            return plan.fits && hasValidChances(leg, plan, count);
        };
        if (works(steps)) return std::nullopt;
        const TrinomialPlan plan = TrinomialPlan::of(leg, *this);
        const bool meshHelps = barrier == BarrierPlacement::onNodes &&
                               TrinomialPlan::of(leg, {steps, BarrierPlacement::adaptiveMesh}).meshLevels > 0;
        return refuseFewSteps(steps, stepLimit, 1, works,
                              plan.fits ? "one of this tree's probabilities is below 0"
                                        : "no row of nodes fits between the spot and a barrier",
                              meshHelps ? "the adaptive mesh" : "finite differences");
    });
}

JobPtr<Estimate> Trinomial::start(const Problem& problem, bool greeks) const {
    return startOnFixedNodes(
        problem, greeks, [method = *this](const Problem& leg, const Problem& frame, bool readsGreeks) {
            const TrinomialPlan plan = TrinomialPlan::of(frame, method);
            // A shift for the Greeks, from no volatility, leaves too little for the drift.
            if (!plan.fits || !hasValidChances(frame, plan, method.steps)) return rollBackCertain(leg);
            std::vector<double> weights;
            for (const TrinomialPlan::Part& part : plan.parts) weights.push_back(part.weight);
            JobPtr<Estimate> job = startWeighted(weights, [=](std::size_t index) {
                if (plan.meshLevels > 0) return rollBackMesh(leg, plan, index, method.steps, readsGreeks);
                return rollBack(leg, trinomialLattice(leg, plan.rows, method.steps),
                                {plan.fidelity, readsGreeks, {}, plan.parts[index].barriers});
            });
            const std::array chances = trinomialChances(flatMarketOf(leg), plan.rows.spacing,
                                                        (horizonOf(leg.contract) + leg.thetaShift) / method.steps);
            return withForwardCheck(
                std::move(job), leg, 0,
                chances[0] * std::exp(-plan.rows.spacing) + chances[1] + chances[2] * std::exp(plan.rows.spacing),
                method.steps);
        });
}

}  // namespace optionscope
