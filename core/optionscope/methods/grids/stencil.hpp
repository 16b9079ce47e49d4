#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "optionscope/math/stencil.hpp"
#include "optionscope/methods/rollback/lattice.hpp"

namespace optionscope {

/// The nodes that a step solves for lie strictly between two whose values are given: a barrier's, or an end's.
struct GridEnds {
    std::size_t low = 0;
    std::size_t high = 0;

    static GridEnds of(const Constraints& constraints, std::size_t count) {
        return {std::max<std::size_t>(constraints.below, 1) - 1, count - std::max<std::size_t>(constraints.above, 1)};
    }

    /// Their values a step earlier, from discounted later ones. At an end the value is a straight line, whose slope
    /// grows by `growth`. The slope is taken over many nodes, because over one it would feed its own errors.
    [[nodiscard]] std::array<double, 2> valuesBefore(std::span<const double> prices, const double* values,
                                                     double growth, const Constraints& constraints,
                                                     std::size_t level) const {
        const std::size_t base = std::max<std::size_t>((high - low) / 16, 1);
        const auto at = [&](std::size_t node, std::size_t inner, bool isPinned) {
            if (isPinned) return constraints.pinned[level][node];
            const double held =
                values[node] + growth * prices[node] * (values[node] - values[inner]) / (prices[node] - prices[inner]);
            return constraints.floor ? std::max(held, constraints.floor[level][node]) : held;
        };
        return {at(low, low + base, constraints.below > 0), at(high, high - base, constraints.above > 0)};
    }
};

/// The length to give a step so that a straight line grows by exactly exp(drift × length), which keeps parity exact.
inline double fittedLength(double length, double drift, double implicitness) {
    const double growth = std::expm1(drift * length);
    return growth == 0 ? length : growth / (drift * (1 + implicitness * growth));
}

}  // namespace optionscope
