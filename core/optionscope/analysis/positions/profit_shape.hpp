#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optionscope/analysis/positions/position.hpp"

namespace optionscope {

/// What a profit does over all spots above zero.
struct ProfitShape {
    /// Where it starts or stops being a gain or a loss, in increasing order.
    std::vector<double> breakEvens{};
    /// The stretches of spots at which it is a gain. The last may end at infinity.
    std::vector<Range> gains{};
    // Each is empty if it is unbounded.
    std::optional<double> best{};
    std::optional<double> worst{};
};

/// The profit is looked at closely over `busy`, and on both sides of each level, and ever more sparsely beyond.
ProfitShape shapeOf(const ProfitCurve& profit, Range busy, std::span<const double> levels);

}  // namespace optionscope
