#pragma once

#include <memory>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// Rows of nodes at anchor * exp(row * spacing). The tree grows from the row nearest the spot, or from `root`.
struct TrinomialRows {
    double anchor = 0;
    double spacing = 0;
    int root = 0;

    [[nodiscard]] double priceOf(double row) const { return anchor * std::exp(row * spacing); }
    [[nodiscard]] double rowOf(double price) const { return std::log(price / anchor) / spacing; }
};

/// The chances of moving down, staying and moving up that match the log return's mean and variance over `length`
/// (Hull 24.5). A negative spacing swaps down and up.
std::array<double, 3> trinomialChances(const FlatMarket& market, double spacing, double length);

/// Today has five nodes, which give the Greeks, and the value at a spot that lies between rows.
std::unique_ptr<Lattice> trinomialLattice(const Problem& leg, const TrinomialRows& rows, int steps);

}  // namespace optionscope
