#pragma once

#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class Interpolation { quadratic, linear };
constexpr auto choices(Interpolation /*unused*/) {
    return std::array{Kind{"quadratic", "Quadratic"}, Kind{"linear", "Linear"}};
}

enum class Spacing { likely, even };
constexpr auto choices(Spacing /*unused*/) {
    return std::array{Kind{"likely", "Where likely",
                           "Over the averages that paths to the node are likely to have, evenly in the logarithm."},
                      Kind{"even", "Even",
                           "From the lowest possible average to the highest, as in Hull. The points must then grow "
                           "faster than the steps."}};
}

struct PathTree {
    int steps = 100;
    std::optional<int> points{};
    Interpolation interpolation = Interpolation::quadratic;
    Spacing spacing = Spacing::likely;
    bool extrapolate = false;

    static constexpr int stepLimit = 2'000;
    static constexpr Kind kind{
        "path-tree", "Hull-White path tree",
        "A Cox-Ross-Rubinstein tree with a list of averages or extremes at each node, and a value for each."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(stepLimit, 400));
        field(self.points, {.name = "points",
                            .label = "Averages a node",
                            .help = "If left out: 20 + 8 √steps. Extremes are all listed.",
                            .range = {.least = 2},
                            .limit = 5'000,
                            .usual = {2, 500}});
        field(self.interpolation,
              {.name = "interpolation", .label = "Interpolation", .help = "How a value is read between two averages."});
        field(self.spacing, {.name = "spacing", .label = "Spacing", .help = "Where a node's averages lie."});
        field(self.extrapolate,
              {.name = "extrapolate",
               .label = "Extrapolate",
               .help = "Also prices with half the steps, and takes off the error that the difference shows."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] PathTree settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] PathTree draft(const Problem& problem) const;
};

/// A finished node, with an entry for each of its statistics.
struct PathNodeView {
    int step = 0;
    int ups = 0;
    double price = 0;
    std::span<const double> statistics;  ///< empty before the first fixing
    std::span<const double> values;
    std::span<const double> exercise;  ///< empty unless the holder may exercise, or it is expiry
    /// After a move down, and after a move up: what each statistic becomes, and the value there. Empty at expiry.
    std::array<std::vector<double>, 2> nextStatistics{};
    std::array<std::vector<double>, 2> nextValues{};
};

JobPtr<Estimate> rollBackPathTree(const Problem& leg, const PathTree& method,
                                  std::function<void(const PathNodeView&)> watcher = {});

}  // namespace optionscope
