#pragma once

#include <array>
#include <functional>
#include <span>

#include "optionscope/methods/grids/layout.hpp"

namespace optionscope {

// Finite differences on two assets under Black-Scholes, for a payoff on their prices that may be exercised early.

/// The finished nodes of one time that share the common move.
struct SheetRow {
    double time = 0;
    std::array<std::span<const double>, 2> prices;
    std::span<const double> values;
    std::span<const double> exercise;  ///< empty unless the holder may exercise
};

Refusal whyNoTwoAssetGrid(const Problem& leg);

/// On one grid, whose nodes are laid out for `frame`. The estimate has deltas and gammas if `readsGreeks`. The watcher
/// sees every time after today and before expiry.
JobPtr<Estimate> solveTwoAssetGrid(const Problem& leg, const Problem& frame, const GridSize& size, bool readsGreeks,
                                   std::function<void(const SheetRow&)> watcher = {});

}  // namespace optionscope
