#pragma once

#include <cstdint>

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/problem.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct RandomTree {
    int branches = 20;
    int trees = 100;
    std::int64_t seed = 1;

    static constexpr Kind kind{"random-tree", "Random tree",
                               "Random branches from each node on each exercise date give one estimate that is biased "
                               "high and one biased low (Broadie and Glasserman)."};
    static constexpr MethodCapabilities capabilities{.hasDraft = true, .simulates = true, .isForEarlyExercise = true};

    static void fields(auto& self, auto&& field) {
        field(self.branches, {.name = "branches",
                              .label = "Branches",
                              .help = "From each node. More bring the two estimates together.",
                              .range = {.least = 2},
                              .limit = 5000,
                              .usual = {2, 100}});
        field(self.trees, {.name = "trees",
                           .label = "Trees",
                           .help = "More lower the standard errors.",
                           .range = {.least = 2},
                           .limit = 1e8,
                           .usual = {10, 10'000}});
        field(self.seed, {.name = "seed",
                          .label = "Seed",
                          .help = "The same seed gives the same trees.",
                          .range = nonNegative,
                          .limit = 0x1p53 - 1});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] RandomTree draft(const Problem& problem) const;
};

}  // namespace optionscope
