#pragma once

#include <memory>

#include "optionscope/methods/rollback/layer_values.hpp"

namespace optionscope {

/// The contract's own layer on one finished slice, for a picture.
struct SliceView {
    int step = 0;
    double time = 0;
    std::span<const double> prices;
    std::size_t offset = 0;  ///< as in Slice
    Sheet values;
    Sheet exercise;                        ///< empty unless the holder has a choice on this step, or it is expiry
    std::array<std::size_t, 2> knocked{};  ///< nodes at the low and the high end
    double dividend = 0;                   ///< paid on this step; the prices and values are from before it
};

struct RollbackSettings {
    Fidelity fidelity = Fidelity::literal;
    /// Whether to give the delta, gamma and theta that the lattice can read from its nodes.
    bool readsGreeks = false;
    std::function<void(const SliceView&)> watcher{};
    /// In place of the contract's own, for a tree that moves them onto its rows.
    std::optional<Barriers> barriers{};
};

/// Values a problem with one leg, which has a claim, backwards through a lattice. Holds one time slice.
JobPtr<Estimate> rollBack(const Problem& leg, std::unique_ptr<Lattice> lattice, RollbackSettings settings = {});

}  // namespace optionscope
