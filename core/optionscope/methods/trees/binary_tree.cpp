#include "optionscope/methods/trees/binary_tree.hpp"

#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/trees/agenda_paths.hpp"
#include "optionscope/methods/trees/geometric_mean.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

/// The walk carries variables forwards, before it knows of any choice or which stage a path is in.
bool pathSettlesVariables(const Description& description) {
    for (const Stage& stage : description.stages) {
        if (stage.onExercise && description.remembers(*stage.onExercise)) return false;
        for (const Event& event : stage.events) {
            if (description.remembers(event.outcome) &&
                (event.trigger != Trigger::always || description.stages.size() > 1))
                return false;
        }
    }
    return true;
}

Estimate withoutTheta(Estimate estimate) {
    if (!estimate.greeks) return estimate;
    estimate.greeks->theta.reset();
    estimate.warn(WarningCode::greeksLeftOut,
                  "Theta is left out: this tree takes it from the pricing equation, which today's statements upset.");
    return estimate;
}

JobPtr<Estimate> priceOnAllPaths(const BinaryTree& method, const Problem& leg, bool greeks) {
    const Pricer price = [method](const Problem& own) {
        // A shift for the Greeks can tip a tree into arbitrage. The forward tree never is.
        const TreeMoves moves = TreeMoves::of(own, method.rule(), method.steps);
        const TreeMoves sound = moves.isFreeOfArbitrage() || method.tree == Tree::custom
                                    ? moves
                                    : TreeMoves::of(own, {Tree::forward}, method.steps);
        return agendaOf(own.contract) ? walkAgendaPaths(own, sound) : walkAllPaths(own, sound);
    };
    if (!greeks) return price(leg);
    // Theta comes from the pricing equation, at the volatility that the tree's own moves have.
    Problem asPriced = leg;
    const TreeMoves moves = TreeMoves::of(leg, method.rule(), method.steps);
    if (method.tree == Tree::custom && moves.stepLength > 0)
        asPriced.model = BlackScholes{moves.spacing() *
                                      std::sqrt(moves.upProbability * (1 - moves.upProbability) / moves.stepLength)};
    JobPtr<Estimate> job = startWithNodeSizedBumps(asPriced, method.steps, price);
    const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
    if (agenda && agenda->dates.front().time == 0) job = convertedJob(std::move(job), withoutTheta);
    return withoutGreeksAtJumps(std::move(job), leg, NodeLayout::of(leg, method.rule(), false));
}

}  // namespace

Refusal BinaryTree::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) -> Refusal {
        if (Refusal refusal = refuseForTree(leg, "This tree", true)) return refusal;
        if (leg.market.assetCount() > 1) return unsupported("This tree follows one asset.");
        if (!pathSettlesVariables(describe(leg.contract)))
            return unsupported("This tree takes no contract whose variables depend on a choice or a barrier.");
        if (Refusal refusal = whyNoValuesOnEntry(leg, "This tree")) return refusal;
        const int count = settled(leg).steps;
        const std::shared_ptr<const Agenda> agenda = agendaOf(leg.contract);
        if (Refusal refusal = agenda ? whyNoAgendaPaths(*agenda, count) : Refusal{}) return refusal;
        if (acceleration == PathsAcceleration::none) return refuseMoves(leg, rule(), count, stepLimit);
        if (tree == Tree::custom) return refuseAcceleratingFixedFactors();
        const int most = tree == Tree::leisenReimer ? stepLimit - 3 : stepLimit - 1;
        if (count > most)
            return Error(ErrorCode::limit, "method.steps",
                         "The geometric mean needs the next larger tree too. Use at most " + toText(most) + " steps.");
        return refuseMoves(leg, rule(), count, most);
    });
}

BinaryTree BinaryTree::settled(const Problem& /*problem*/) const {
    return {settledSteps(tree, steps, BinaryTree{}.steps), tree, up, down, acceleration};
}

JobPtr<Estimate> BinaryTree::start(const Problem& problem, bool greeks) const {
    const auto startLeg = [greeks, method = settled(problem)](const Problem& leg) -> JobPtr<Estimate> {
        if (method.acceleration == PathsAcceleration::none) return priceOnAllPaths(method, leg, greeks);
        const std::array trees{method, BinaryTree{nextLargerSteps(method.tree, method.steps), method.tree}};
        return std::make_unique<SeriesJob<Estimate>>(
            trees.size(), [=](std::size_t index) { return priceOnAllPaths(trees.at(index), leg, greeks); },
            [](std::span<const Estimate> priced) {
                return priced.size() == 2 ? std::optional(geometricMeanOf(priced)) : std::nullopt;
            });
    };
    return withoutVegaIfCustom(startByLiveLegs(problem, greeks, startLeg), rule());
}

BinaryTree BinaryTree::draft(const Problem& /*problem*/) const {
    return {tree == Tree::custom ? steps : std::min(steps, 13), tree, up, down, acceleration};
}

}  // namespace optionscope
