#pragma once

#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class Construction { transform, nonrectangular, adjustedProbabilities };

constexpr auto choices(Construction /*unused*/) {
    return std::array{Kind{"transform", "Transformed variables",
                           "A tree for each of two uncorrelated mixes of the log prices (Hull and White)."},
                      Kind{"nonrectangular", "Nonrectangular",
                           "Four equally likely moves, in which the second asset leans with the first (Rubinstein)."},
                      Kind{"adjusted-probabilities", "Adjusted probabilities",
                           "A tree for each asset, with the correlation in the probabilities of the four moves."}};
}

struct TwoAssetTree {
    int steps = 100;
    Construction construction = Construction::transform;

    static constexpr int stepLimit = 2'000;
    static constexpr Kind kind{"two-asset-tree", "Two-asset tree",
                               "Two prices make one of four joint moves at each step."};
    static constexpr MethodCapabilities capabilities{.hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(stepLimit, 500));
        field(self.construction,
              {.name = "construction", .label = "Construction", .help = "How the correlation gets into the tree."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] TwoAssetTree draft(const Problem& /*problem*/) const { return {std::min(steps, 60), construction}; }
};

/// Two coins are tossed at each step. After k steps, with i and j heads, an asset's log return is k drift + i first +
/// j second.
struct JointMoves {
    struct Asset {
        double drift = 0;
        double first = 0;
        double second = 0;
    };
    std::array<Asset, 2> assets{};
    std::array<std::array<double, 2>, 2> chances{};  ///< by the first coin, then the second

    static JointMoves of(const Problem& leg, const TwoAssetTree& method);
};

/// The finished nodes of one step that share the first coin's count.
struct JointRowView {
    int step = 0;
    std::array<std::span<const double>, 2> prices;
    std::span<const double> values;
    std::span<const double> exercise;  ///< empty unless the holder may exercise, or it is expiry
};

/// With `readsGreeks` it gives delta, gamma and theta, and takes no watcher.
JobPtr<Estimate> rollBackTwoAssets(const Problem& leg, const TwoAssetTree& method,
                                   std::function<void(const JointRowView&)> watcher = {}, bool readsGreeks = false);

}  // namespace optionscope
