#pragma once

#include "optionscope/methods/trees/moves.hpp"
#include "optionscope/valuation/method_capabilities.hpp"

namespace optionscope {

enum class BarrierPlacement { onNodes, naive, interpolate, adaptiveMesh };

constexpr auto choices(BarrierPlacement /*unused*/) {
    return std::array{
        Kind{"on-nodes", "On nodes", "Stretches the spacing until a row of nodes lies on each barrier."},
        Kind{"naive", "Naive",
             "Leaves the nodes where they fall, so that the first row beyond a barrier acts as the barrier."},
        Kind{"interpolate", "Interpolate",
             "Prices with the rows just inside and just outside a barrier, and reads between them."},
        Kind{"adaptive-mesh", "Adaptive mesh",
             "Grafts ever finer trees along the nearer barrier, until one has a node at the spot. A barrier about a "
             "row away or more needs none, and is put on nodes."}};
}

struct Trinomial {
    int steps = 200;
    BarrierPlacement barrier = BarrierPlacement::onNodes;

    static constexpr int stepLimit = 200'000;
    static constexpr Kind kind{"trinomial", "Trinomial tree",
                               "The price moves up, stays or moves down, so that rows of nodes can lie on barriers."};
    static constexpr MethodCapabilities capabilities{.hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.steps, treeStepsField(stepLimit, 5'000));
        field(self.barrier,
              {.name = "barrier", .label = "Barriers", .help = "How the nodes meet a continuous barrier."});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, bool greeks) const;
    [[nodiscard]] Trinomial draft(const Problem& /*problem*/) const { return {std::min(steps, 200), barrier}; }
};

}  // namespace optionscope
