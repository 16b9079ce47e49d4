#pragma once

#include "optionscope/math/matrix.hpp"
#include "optionscope/methods/rollback/lattice.hpp"
#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class ImpliedConstruction { dermanKani, rubinstein };

constexpr auto choices(ImpliedConstruction /*unused*/) {
    return std::array{Kind{"derman-kani", "Derman-Kani",
                           "Grows forwards, placing each step's nodes to price the options that expire on it."},
                      Kind{"rubinstein", "Rubinstein",
                           "Works back from the final probabilities, with all paths to a node equally likely. It "
                           "matches the options of the last expiry alone."}};
}

struct ImpliedTree {
    int steps = 100;
    ImpliedConstruction construction = ImpliedConstruction::dermanKani;

    static constexpr Kind kind{"implied-tree", "Implied tree",
                               "A binomial tree whose nodes and probabilities are bent to match the smile."};
    static constexpr MethodCapabilities capabilities{.hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(1000, 300));
        field(self.construction,
              {.name = "construction", .label = "Construction", .help = "How the smile gets into the tree."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] ImpliedTree draft(const Problem& /*problem*/) const { return {std::min(steps, 30), construction}; }
};

/// By step, and then from the lowest node.
struct ImpliedNodes {
    double stepLength = 0;
    Matrix prices{};
    Matrix upChances{};

    static ImpliedNodes of(const Problem& leg, const ImpliedTree& method);
};

std::unique_ptr<Lattice> impliedLattice(const Problem& leg, ImpliedNodes nodes);

}  // namespace optionscope
