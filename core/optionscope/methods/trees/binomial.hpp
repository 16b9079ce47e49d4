#pragma once

#include <array>

#include "optionscope/methods/trees/lattice.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

enum class Acceleration { none, richardson };

constexpr auto choices(Acceleration /*unused*/) {
    return std::array{Kind{"none", "None"},
                      Kind{"richardson", "Richardson", "Extrapolates from this tree and one with half the steps."}};
}

struct Binomial {
    int steps = 200;
    Tree tree = Tree::crr;
    Acceleration acceleration = Acceleration::none;

    static constexpr int stepLimit = 1'000'000;
    static constexpr Kind kind{"binomial", "Binomial tree",
                               "The price moves up or down at each step, and the value is worked back from expiry."};

    static void fields(auto& self, auto&& field) {
        field(self.steps, {.name = "steps",
                           .label = "Steps",
                           .help = "The number of time steps.",
                           .range = {.least = 1},
                           .limit = stepLimit,
                           .usual = {1, 10'000}});
        field(self.tree, {.name = "tree", .label = "Tree", .help = "How the moves and their probabilities are set."});
        field(
            self.acceleration,
            {.name = "acceleration", .label = "Acceleration", .help = "A way to get nearer the limit of many steps."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] Binomial draft(const Problem& problem) const;
};

}  // namespace optionscope
