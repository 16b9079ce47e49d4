#pragma once

#include "optionscope/contracts/amount.hpp"
#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class PathsAcceleration { none, geometricMean };

constexpr auto choices(PathsAcceleration /*unused*/) {
    return std::array{
        Kind{"none", "None"},
        Kind{"geometric-mean", "Geometric mean",
             "Of this tree's price and the next larger tree's. It helps where the two swing opposite ways."}};
}

struct BinaryTree {
    int steps = 16;
    Tree tree = Tree::crr;
    double up = 1.04;
    double down = 0.96;
    PathsAcceleration acceleration = PathsAcceleration::none;

    /// A billion paths take some tens of seconds.
    static constexpr int stepLimit = 30;
    static constexpr Kind kind{"binary-tree", "Tree of all paths",
                               "A binomial tree whose branches never rejoin, so that each node knows its whole path."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(stepLimit, 24));
        treeFields(self, field);
        field(self.acceleration, {.name = "acceleration",
                                  .label = "Acceleration",
                                  .help = "A way to get nearer the limit from the few steps that this tree can take."});
    }

    [[nodiscard]] TreeRule rule() const { return {tree, up, down}; }
    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] BinaryTree settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] BinaryTree draft(const Problem& problem) const;
};

/// A finished step of a tree with at most 8. Bit k of a node's place says whether move k + 1 was up.
struct BinaryStepView {
    int step = 0;
    const Observed& seen;
    std::span<const double> values;
    std::span<const double> exercise;  ///< empty unless the holder may exercise, or it is expiry
    std::span<const double> touched;   ///< 1 once a barrier has been; empty without one
};

JobPtr<Estimate> walkAllPaths(const Problem& leg, const TreeMoves& moves,
                              std::function<void(const BinaryStepView&)> watcher = {});

}  // namespace optionscope
