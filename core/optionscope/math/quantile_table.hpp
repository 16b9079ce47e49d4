#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "optionscope/math/transform.hpp"

namespace optionscope {

/// Turns a standard normal into the value of the same rank under another law: that of the logarithm of a price over its
/// forward, known by its characteristic function. The values are shifted so that their exponential's mean is exactly 1.
class QuantileTable {
public:
    /// `deviation` is roughly the law's standard deviation.
    QuantileTable(const Transform& transform, double deviation);

    [[nodiscard]] double at(double normal) const {
        const double place = (std::clamp(normal, -reach, reach) + reach) * cellsPerUnit;
        const auto cell = static_cast<std::size_t>(static_cast<int>(place));
        return values_[cell] + (place - static_cast<double>(cell)) * (values_[cell + 1] - values_[cell]);
    }

    /// One normal in a billion lies beyond this on each side, where the inversion's own error starts to tell.
    static constexpr double reach = 6;

private:
    static constexpr double cellsPerUnit = 128;
    static constexpr auto cellCount = static_cast<std::size_t>(2 * reach * cellsPerUnit);

    static double normalAt(std::size_t node) { return static_cast<double>(node) / cellsPerUnit - reach; }
    [[nodiscard]] double meanOfExponential() const;

    std::vector<double> values_;  ///< The last is repeated, for a normal at the very end.
};

}  // namespace optionscope
