#pragma once

#include "optionscope/methods/rollback/layer_values.hpp"
#include "optionscope/methods/trees/trinomial.hpp"
#include "optionscope/methods/trees/trinomial_lattice.hpp"

namespace optionscope {

/// Where a trinomial tree's nodes go for one leg, and which trees make up its price.
struct TrinomialPlan {
    TrinomialRows rows;
    Fidelity fidelity = Fidelity::literal;
    /// For an adaptive mesh, row 0 is the nearer barrier, and the root is the next row in.
    int meshLevels = 0;
    /// False if nodes should lie on a barrier, and the spot is too near it.
    bool fits = true;

    /// One tree, with the contract's barriers moved onto rows.
    struct Part {
        double weight = 1;
        Barriers barriers;
    };
    std::vector<Part> parts{};

    static TrinomialPlan of(const Problem& leg, const Trinomial& method);
};

}  // namespace optionscope
