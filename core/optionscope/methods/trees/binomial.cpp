#include "optionscope/methods/trees/binomial.hpp"

#include "optionscope/methods/formulas/formula.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/methods/trees/binomial_lattice.hpp"
#include "optionscope/methods/trees/geometric_mean.hpp"
#include "optionscope/methods/trees/greeks_at_jumps.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {

namespace {

/// About half, and odd or even like the whole, because odd and even trees converge along different curves.
int halfOf(int steps) { return steps / 2 + (steps / 2 + steps) % 2; }

Problem europeanTwin(const Problem& leg) { return {leg.market, leg.model, heldToExpiry(leg.contract), leg.thetaShift}; }

JobPtr<Estimate> rollBackTree(const Problem& leg, const TreeRule& rule, int steps, bool readsGreeks) {
    const TreeMoves moves = TreeMoves::of(leg, rule, steps);
    // One certain path has no nodes to share a dividend between.
    if (leg.paysDividends() && nodesForDividends(leg, moves) > Binomial::stepLimit) return rollBackCertain(leg);
    return withForwardCheck(rollBack(leg, binomialLattice(leg, moves), {.readsGreeks = readsGreeks}), leg, 0,
                            moves.meanGrowth(), steps);
}

JobPtr<Estimate> priceOnTree(const Problem& leg, const TreeRule& rule, int steps, bool greeks) {
    if (!greeks) return rollBackTree(leg, rule, steps, false);
    const TreeMoves moves = TreeMoves::of(leg, rule, steps);
    // Nodes that all but coincide give no slopes, and nor do those across a dividend.
    const bool hasNodes = moves.spacing() > 1e-6;
    const bool readsGreeks =
        hasNodes && leg.market.dividendsBy(std::min(2.5 * moves.stepLength, leg.timeLeft())).empty();
    // Wide enough to step over the ripples that nodes crossing the strike put in a tree's price.
    constexpr double bumpSize = 0.04;
    const WantedGreeks notInNodes{Greek::vega, Greek::rho};
    Bumps bumps(leg, readsGreeks ? notInNodes : WantedGreeks(true), bumpSize, Bumps::Style::smooth,
                hasNodes ? std::min(2 / std::sqrt(steps), 1.0) : 0);

    // A shift can tip a tree into arbitrage. The forward tree never is, so it then supplies the differences.
    const bool shiftsWork =
        rule.tree == Tree::custom ||
        std::all_of(bumps.scenarios().begin(), bumps.scenarios().end(),
                    [&](const Problem& shifted) { return TreeMoves::of(shifted, rule, steps).isFreeOfArbitrage(); });
    if (shiftsWork)
        return withoutGreeksAtJumps(
            priceWithBumps(std::move(bumps),
                           [=](const Problem& shifted) { return rollBackTree(shifted, rule, steps, readsGreeks); }),
            leg, NodeLayout::of(leg, rule, readsGreeks));
    return std::make_unique<SeriesJob<Estimate>>(
        2,
        [=](std::size_t index) {
            return priceOnTree(leg, index == 0 ? rule : TreeRule{Tree::forward}, steps, index == 1);
        },
        [](std::span<const Estimate> priced) -> std::optional<Estimate> {
            if (priced.empty()) return std::nullopt;
            Estimate estimate = priced.back();
            estimate.price = priced.front().price;
            if (estimate.greeks && estimate.price != priced.back().price)
                estimate.warn(
                    WarningCode::greeksFromOtherTree,
                    "The Greeks are from the forward tree: this tree's probabilities do not survive a shift of its "
                    "inputs.");
            return estimate;
        });
}

JobPtr<Estimate> combineTwoTrees(const Problem& leg, const TreeRule& rule, std::array<int, 2> sizes, bool greeks,
                                 const std::function<Estimate(std::span<const Estimate>)>& combine) {
    return std::make_unique<SeriesJob<Estimate>>(
        2, [=](std::size_t index) { return priceOnTree(leg, rule, sizes.at(index), greeks); },
        [combine](std::span<const Estimate> priced) {
            return priced.size() == 2 ? std::optional(combine(priced)) : std::nullopt;
        });
}

JobPtr<Estimate> extrapolateTrees(const Problem& leg, const TreeRule& rule, int steps, bool greeks) {
    // The error falls as 1 / steps, but as 1 / steps² for a European option on the Leisen-Reimer tree.
    const bool secondOrder = rule.tree == Tree::leisenReimer && !exercisesEarly(leg.contract) &&
                             isPathIndependent(leg.contract) && !leg.paysDividends();
    const double weight = 1 / (std::pow(static_cast<double>(steps) / halfOf(steps), secondOrder ? 2 : 1) - 1);
    return combineTwoTrees(leg, rule, {halfOf(steps), steps}, greeks,
                           [weight, bound = lowerBoundOf(leg)](std::span<const Estimate> priced) {
                               Estimate estimate = weightedSum(std::array{-weight, 1 + weight}, priced);
                               if (!isBelow(estimate.price, bound)) return estimate;
                               estimate = priced[1];
                               estimate.warn(WarningCode::priceAdjusted,
                                             std::string("Extrapolation gave ") +
                                                 (bound == 0 ? "a negative price" : "less than exercise pays today") +
                                                 ", so this is the finer tree's own.");
                               return estimate;
                           });
}

JobPtr<Estimate> controlTree(const Problem& leg, const TreeRule& rule, int steps, bool greeks) {
    const auto startTerm = [=](std::size_t term) {
        return term == 2 ? Formula::start(europeanTwin(leg), greeks)
                         : priceOnTree(term == 0 ? leg : europeanTwin(leg), rule, steps, greeks);
    };
    return withLowerBound(
        startWeighted({1, -1, 1}, startTerm), leg,
        "The control variate gave less than the contract must be worth, so the price is raised to that.");
}

Refusal whyNotBinomial(const Binomial& method, const Problem& leg) {
    if (Refusal refusal = refuseForTree(leg, "This tree", true)) return refusal;
    if (Refusal refusal = whyNoClaim(leg, "This tree")) return refusal;
    if (method.tree == Tree::custom && method.acceleration != Acceleration::none)
        return refuseAcceleratingFixedFactors();
    if (method.acceleration == Acceleration::controlVariate && Formula::whyNot(europeanTwin(leg)))
        return Error(ErrorCode::unsupported, "method.acceleration",
                     "The control variate needs a formula for the European contract, and there is none.");
    const bool halves = method.acceleration == Acceleration::richardson;
    if (halves && method.steps < 3)
        return Error(ErrorCode::invalid, "method.steps", "Richardson extrapolation needs at least 3 steps.");
    if (Refusal refusal = refuseMoves(leg, method.rule(), method.steps, Binomial::stepLimit, "the forward tree",
                                      halves ? halfOf : nullptr))
        return refusal;
    const double extra = nodesForDividends(leg, TreeMoves::of(leg, method.rule(), method.steps));
    if (isCertain(leg) || (extra <= Binomial::stepLimit && extra * method.steps < 2e10)) return std::nullopt;
    return Error(ErrorCode::limit, "method.steps",
                 "The nodes are too close together to span the dividends. Use fewer steps, or finite differences.");
}

}  // namespace

Refusal Binomial::whyNot(const Problem& problem) const {
    return refuseAnyLeg(problem, [this](const Problem& leg) { return whyNotBinomial(settled(leg), leg); });
}

Binomial Binomial::settled(const Problem& /*problem*/) const {
    return {settledSteps(tree, steps, Binomial{}.steps), tree, acceleration, up, down};
}

JobPtr<Estimate> Binomial::start(const Problem& problem, bool greeks) const {
    const auto startLeg = [greeks, count = settled(problem).steps, way = acceleration,
                           moves = rule()](const Problem& leg) {
        switch (way) {
            case Acceleration::richardson: return extrapolateTrees(leg, moves, count, greeks);
            case Acceleration::geometricMean:
                return combineTwoTrees(leg, moves, {count, nextLargerSteps(moves.tree, count)}, greeks,
                                       geometricMeanOf);
            case Acceleration::controlVariate: return controlTree(leg, moves, count, greeks);
            default: return priceOnTree(leg, moves, count, greeks);
        }
    };
    return withoutVegaIfCustom(startByLiveLegs(problem, greeks, startLeg), rule());
}

Binomial Binomial::draft(const Problem& /*problem*/) const {
    return {tree == Tree::custom ? steps : std::min(steps, 301), tree, acceleration, up, down};
}

}  // namespace optionscope
