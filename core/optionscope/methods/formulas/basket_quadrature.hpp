#pragma once

#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/method_capabilities.hpp"
#include "optionscope/valuation/problem.hpp"
#include "optionscope/valuation/refusal.hpp"

namespace optionscope {

struct BasketQuadrature {
    int nodes = 6;

    static constexpr Kind kind{"basket-quadrature", "Basket quadrature",
                               "Black's formula along the direction in which a basket moves most, and Gauss-Hermite "
                               "quadrature across the rest (Choi)."};
    static constexpr MethodCapabilities capabilities{.hasDraft = true};

    static void fields(auto& self, auto&& field) {
        field(self.nodes, {.name = "nodes",
                           .label = "Nodes",
                           .help = "Across the widest of the other directions. Narrower ones get fewer.",
                           .range = {.least = 1},
                           .limit = 200,
                           .usual = {2, 20}});
    }

    [[nodiscard]] Refusal whyNot(const Problem& problem) const;
    [[nodiscard]] JobPtr<Estimate> start(const Problem& problem, WantedGreeks greeks) const;
    [[nodiscard]] BasketQuadrature draft(const Problem& /*problem*/) const { return {std::min(nodes, 3)}; }

    /// The points of the whole rule, for the leg with most.
    [[nodiscard]] double pointCount(const Problem& problem) const;
};

}  // namespace optionscope
