#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

enum class Tree { crr, forward, jarrowRudd, leisenReimer, custom };

constexpr auto choices(Tree /*unused*/) {
    return std::array{
        Kind{"crr", "Cox-Ross-Rubinstein",
             "Up by exp(σ√h) or down by its inverse, so that the tree stays centred on the spot."},
        Kind{"forward", "Forward", "Up or down by σ√h around the forward price."},
        Kind{"jarrow-rudd", "Jarrow-Rudd", "Up or down by σ√h around the mean log return, each with probability ½."},
        Kind{"leisen-reimer", "Leisen-Reimer",
             "Centred on the strike, so that the price converges smoothly. Takes an odd number of steps, so the "
             "default number gains one."},
        Kind{"custom", "Your own factors", "Up or down by given factors. The model's volatility is not used."}};
}

/// How a binomial tree's moves are set.
struct TreeRule {
    Tree tree = Tree::crr;
    double up = 1;
    double down = 1;
};

/// Declares a method's `tree`, `up` and `down`.
void treeFields(auto& self, auto&& field) {
    field(self.tree, {.name = "tree", .label = "Tree", .help = "How the moves and their probabilities are set."});
    field(self.up, {.name = "up",
                    .label = "Up factor",
                    .help = "What an up move multiplies the price by.",
                    .required = true,
                    .range = positive,
                    .limit = 1000,
                    .usual = {1, 1.5},
                    .when = {"tree", "custom"}});
    field(self.down, {.name = "down",
                      .label = "Down factor",
                      .help = "What a down move multiplies the price by.",
                      .required = true,
                      .range = positive,
                      .limit = 1000,
                      .usual = {0.5, 1},
                      .when = {"tree", "custom"}});
}

constexpr Field treeStepsField(double limit, double usual) {
    return {.name = "steps",
            .label = "Steps",
            .help = "The number of time steps.",
            .range = {.least = 1},
            .limit = limit,
            .usual = {1, usual}};
}

/// The Leisen-Reimer tree takes an odd number of steps, so it adds one to a method's default, which is even.
constexpr int settledSteps(Tree tree, int steps, int byDefault) {
    return tree == Tree::leisenReimer && steps == byDefault ? steps + 1 : steps;
}

/// A binomial tree. After i steps, j of them up, the price is spot * exp(j logUp + (i - j) logDown).
struct TreeMoves {
    int steps = 0;
    double stepLength = 0;
    double logUp = 0;
    double logDown = 0;
    double upProbability = 0.5;

    /// Up to the contract's horizon. The probability is not checked.
    static TreeMoves of(const Problem& problem, const TreeRule& rule, int steps);

    /// The price at a node, over the spot.
    [[nodiscard]] double growthTo(int step, int ups) const { return std::exp(ups * logUp + (step - ups) * logDown); }
    [[nodiscard]] double meanGrowth() const { return std::lerp(std::exp(logDown), std::exp(logUp), upProbability); }
    [[nodiscard]] double spacing() const { return logUp - logDown; }
    /// A probability of 0 or 1 would let the asset beat the bond, or lose to it, for certain.
    [[nodiscard]] bool isFreeOfArbitrage() const { return upProbability > 0 && upProbability < 1 && logUp >= logDown; }
};

/// For a method that prices on `steps` steps and, with `coarsest`, on fewer too. It may take up to `most`.
Refusal refuseMoves(const Problem& problem, const TreeRule& rule, int steps, int most,
                    const std::string& otherwise = "the forward tree", int (*coarsest)(int) = nullptr);

/// For every tree: Black-Scholes with constant inputs, and a log deviation that the nodes can hold. `method` begins the
/// sentence.
Refusal refuseForTree(const Problem& problem, const std::string& method, bool takesDividends = false);

/// Custom factors do not move with the volatility.
JobPtr<Estimate> withoutVegaIfCustom(JobPtr<Estimate> job, const TreeRule& rule);

/// Some trees match the log return's moments and not the price's. This warns if `meanGrowth` over one step, compounded,
/// misses an asset's forward by over 1%.
JobPtr<Estimate> withForwardCheck(JobPtr<Estimate> job, const Problem& leg, std::size_t asset, double meanGrowth,
                                  int steps);

}  // namespace optionscope
