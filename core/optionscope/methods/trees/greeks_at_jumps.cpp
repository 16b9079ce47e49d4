#include "optionscope/methods/trees/greeks_at_jumps.hpp"

#include <string>

#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

NodeLayout NodeLayout::of(const Problem& leg, const TreeRule& rule, bool givesGamma) {
    return {.givesGamma = givesGamma,
            .ignoresRate = rule.tree == Tree::crr || rule.tree == Tree::custom,
            .straddlesJump = rule.tree == Tree::leisenReimer && isPathIndependent(leg.contract) &&
                             levelsOf(leg.contract).size() == 1 && !exercisesEarly(leg.contract) &&
                             !leg.paysDividends()};
}

JobPtr<Estimate> withoutGreeksAtJumps(JobPtr<Estimate> job, const Problem& leg, NodeLayout layout) {
    if (layout.straddlesJump || leg.timeLeft() == 0 || !valueJumps(leg)) return job;
    return convertedJob(std::move(job), [layout](Estimate estimate) {
        if (!estimate.greeks) return estimate;
        Greeks& greeks = *estimate.greeks;
        // Delta stays, since the spot is shifted by whole nodes.
        greeks.vega.clear();
        if (!layout.ignoresRate) greeks.rho.reset();
        if (!layout.givesGamma) {
            greeks.gamma.clear();
            greeks.theta.reset();
        }
        const char* withGamma = layout.ignoresRate ? "Vega is" : "Vega and rho are";
        const char* withoutGamma = layout.ignoresRate ? "Gamma, theta and vega are" : "Gamma, theta, vega and rho are";
        estimate.warn(
            WarningCode::greeksLeftOut,
            std::string(layout.givesGamma ? withGamma : withoutGamma) +
                " left out: this tree's price moves in saw teeth as its nodes cross a barrier or a jump in the "
                "payoff. Use a formula, finite differences or a simulation.");
        return estimate;
    });
}

}  // namespace optionscope
