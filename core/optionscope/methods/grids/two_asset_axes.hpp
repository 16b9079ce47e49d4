#pragma once

#include <array>
#include <optional>
#include <vector>

#include "optionscope/methods/grids/layout.hpp"

namespace optionscope {

/// Two lognormal prices as two independent variables, both 0 today: the change in the logarithm of their ratio, and a
/// move that they have in common. The pricing equation in these has no mixed derivative, and the line of equal prices,
/// where the best and the worst of the two bend, is a line of the grid.
struct TwoAssetAxes {
    double ratioVolatility = 0;
    double ratioDrift = 0;  ///< per year
    double commonVolatility = 0;
    /// Per year. The nodes follow it, so the common move is measured without it.
    double commonDrift = 0;
    /// Each log price's slope to the log ratio. The first exceeds the second by 1.
    std::array<double, 2> loadings{};

    static TwoAssetAxes of(const Problem& leg);
};

/// The nodes of each variable, closest together near today's value.
struct TwoAssetNodes {
    std::vector<double> ratios;
    /// One of them is 0.
    std::vector<double> commons;
    /// The place among the ratios where the prices are equal, if that is within reach.
    std::optional<std::size_t> equalAt;

    static TwoAssetNodes of(const Problem& frame, const GridSize& size);
};

}  // namespace optionscope
