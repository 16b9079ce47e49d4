#include "optionscope/methods/trees/moves.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// The probability per step at which a majority of n steps is as likely as a normal below z (Peizer and Pratt's second
/// inversion, as in Leisen and Reimer 1996).
double majorityProbability(double z, double n) {
    const double scaled = z / (n + 1.0 / 3 + 0.1 / (n + 1));
    return 0.5 + std::copysign(std::sqrt(-std::expm1(-scaled * scaled * (n + 1.0 / 6))), z) / 2;
}

/// Black-Scholes d2 for the contract's first level: how many standard deviations the price is expected to end above it.
double strikeScore(const Problem& problem, const FlatMarket& market) {
    const std::vector<Level> levels = levelsOf(problem.contract);
    return -Lognormal{market.forward(), market.logDeviation()}.scoreOf(levels.empty() ? market.spot
                                                                                      : levels.front().price);
}

Error refuseFactors(const TreeRule& rule, double growth, int steps) {
    const bool upIsLow = rule.up <= growth;
    return {ErrorCode::invalid, upIsLow ? "method.up" : "method.down",
            std::string(upIsLow ? "Up factor must be above " : "Down factor must be below ") + toText(growth, 6) +
                ", the forward's growth over one of " + toText(steps) +
                " steps, or the probability of an up move is not between 0 and 1." +
                (rule.down < 1 && rule.up > 1
                     ? " These factors work from " +
                           toText(std::floor(steps * std::log(growth) / std::log(upIsLow ? rule.up : rule.down)) + 1) +
                           " steps."
                     : "")};
}

}  // namespace

TreeMoves TreeMoves::of(const Problem& problem, const TreeRule& rule, int steps) {
    FlatMarket market = flatMarketOf(problem);
    market.spot -= problem.escrow(0, 0);
    market.time = horizonOf(problem.contract) + problem.thetaShift;
    const double length = market.time / steps;
    const double growth = market.carry() * length;
    const double move = volatilityOf(problem.model, problem.market) * std::sqrt(length);
    // With no log deviation every tree is the one certain path.
    if (length == 0 || (move == 0 && rule.tree != Tree::custom)) return {steps, length, growth, growth, 0.5};

    switch (rule.tree) {
        case Tree::custom:
            return {steps, length, std::log(rule.up), std::log(rule.down),
                    (std::exp(growth) - rule.down) / (rule.up - rule.down)};
        case Tree::crr: return {steps, length, move, -move, std::expm1(growth + move) / std::expm1(2 * move)};
        case Tree::forward: return {steps, length, growth + move, growth - move, 1 / (1 + std::exp(move))};
        case Tree::jarrowRudd: {
            const double drift = growth - move * move / 2;
            return {steps, length, drift + move, drift - move, 0.5};
        }
        case Tree::leisenReimer: {
            const double d2 = strikeScore(problem, market);
            const double up = majorityProbability(d2, steps);
            const double upInShares = majorityProbability(d2 + market.logDeviation(), steps);
            if (upInShares >= 1) return {steps, length, 0, 0, 1};
            return {steps, length, growth + std::log(upInShares / up), growth + std::log((1 - upInShares) / (1 - up)),
                    up};
        }
    }
    return {};
}

Refusal refuseMoves(const Problem& problem, const TreeRule& rule, int steps, int most, const std::string& otherwise,
                    int (*coarsest)(int)) {
    if (rule.tree == Tree::leisenReimer && steps % 2 == 0) {
        return Error(ErrorCode::invalid, "method.steps",
                     "The Leisen-Reimer tree takes an odd number of steps, such as " + toText(steps - 1) + '.');
    }
    const auto movesFor = [&](int count) {
        return TreeMoves::of(problem, rule, coarsest != nullptr ? coarsest(count) : count);
    };
    const TreeMoves moves = movesFor(steps);
    if (rule.tree != Tree::custom) {
        if (moves.isFreeOfArbitrage()) return std::nullopt;
        return refuseFewSteps(
            steps, most, rule.tree == Tree::leisenReimer ? 2 : 1,
            [&](int count) { return movesFor(count).isFreeOfArbitrage(); },
            "this tree's probability of an up move is not between 0 and 1", otherwise);
    }
    const std::vector<Stage> stages = describe(problem.contract).stages;
    if (std::any_of(stages.begin(), stages.end(), [](const Stage& stage) { return stage.onEntry.has_value(); })) {
        return Error(ErrorCode::unsupported, "method.tree",
                     "This contract turns into an option that is valued at the model's volatility, which given factors "
                     "do not use.");
    }
    if (!moves.isFreeOfArbitrage())
        return refuseFactors(rule, std::exp(flatMarketOf(problem).carry() * moves.stepLength), moves.steps);
    const double mostSteps = std::floor(std::max(1.0, std::pow(20 / moves.spacing(), 2)));
    if (steps <= mostSteps) return std::nullopt;
    return Error(ErrorCode::limit, "method.steps",
                 "With these factors, the prices overflow after " + toText(mostSteps) + " steps.");
}

Refusal refuseForTree(const Problem& problem, const std::string& method, bool takesDividends) {
    Problem whole = problem;
    if (takesDividends) whole.market.dividends.clear();
    if (Refusal refusal = refuseUnlessFlat(whole, method)) return refusal;
    return refuseWideDistribution(whole);
}

JobPtr<Estimate> withoutVegaIfCustom(JobPtr<Estimate> job, const TreeRule& rule) {
    if (rule.tree != Tree::custom) return job;
    return convertedJob(std::move(job), [](Estimate estimate) {
        if (!estimate.greeks) return estimate;
        estimate.greeks->vega.clear();
        estimate.warn(WarningCode::greeksLeftOut,
                      "Vega is left out: the tree's factors do not depend on the volatility.");
        return estimate;
    });
}

JobPtr<Estimate> withForwardCheck(JobPtr<Estimate> job, const Problem& leg, std::size_t asset, double meanGrowth,
                                  int steps) {
    const double miss = std::expm1(steps * std::log(meanGrowth) -
                                   leg.market.growth(asset, 0, horizonOf(leg.contract) + leg.thetaShift));
    if (std::abs(miss) < 0.01) return job;
    return convertedJob(std::move(job), [miss](Estimate estimate) {
        estimate.warn(WarningCode::forwardMissed,
                      "With so few steps for this volatility, the tree's mean price misses the forward by " +
                          toText(100 * std::abs(miss), 2) + "%.");
        return estimate;
    });
}

}  // namespace optionscope
