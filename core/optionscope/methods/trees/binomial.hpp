#pragma once

#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class Acceleration { none, geometricMean, controlVariate, richardson };

constexpr auto choices(Acceleration /*unused*/) {
    return std::array{
        Kind{"none", "None"},
        Kind{"geometric-mean", "Geometric mean",
             "Of this tree's price and the next larger tree's, which swing opposite ways. Leisen-Reimer trees do not "
             "swing, and gain nothing."},
        Kind{"control-variate", "Control variate",
             "Takes off the error that the same tree makes on the European contract."},
        Kind{"richardson", "Richardson", "Extrapolates from this tree and one with about half the steps."}};
}

struct Binomial {
    int steps = 200;
    Tree tree = Tree::crr;
    Acceleration acceleration = Acceleration::none;
    double up = 1.02;
    double down = 0.98;

    static constexpr int stepLimit = 1'000'000;
    static constexpr Kind kind{"binomial", "Binomial tree",
                               "The price moves up or down at each step, and the value is worked back from expiry."};
    static constexpr MethodCapabilities capabilities{.hasOpenSettings = true, .hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(stepLimit, 10'000));
        treeFields(self, field);
        field(
            self.acceleration,
            {.name = "acceleration", .label = "Acceleration", .help = "A way to get nearer the limit of many steps."});
    }

    [[nodiscard]] TreeRule rule() const { return {tree, up, down}; }
    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] Binomial settled(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] Binomial draft(const Problem& problem) const;
};

}  // namespace optionscope
