#include "optionscope/methods/grids/two_asset_axes.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/formulas/european.hpp"

namespace optionscope {
namespace {

/// A path goes this many standard deviations out about once in two million.
constexpr double deviationsOfAxis = 5;

/// Nodes that cover the range, are nearly even within `scale` of 0, and include `anchor`.
std::vector<double> anchoredNodes(Range range, double scale, double anchor, const GridSize& size) {
    const double from = std::asinh(range.least / scale);
    const double fixed = std::asinh(anchor / scale);
    const double cell = (std::asinh(range.most / scale) - from) / size.spaceSteps;
    const int below = static_cast<int>(std::lround((fixed - from) / cell));
    std::vector<double> nodes;
    for (int i = -below * size.split; i <= (size.spaceSteps - below) * size.split; ++i)
        nodes.push_back(i == 0 ? anchor : scale * std::sinh(fixed + i * cell / size.split));
    return nodes;
}

}  // namespace

TwoAssetAxes TwoAssetAxes::of(const Problem& leg) {
    const FlatMarket first = flatMarketOf(leg, 0);
    const FlatMarket second = flatMarketOf(leg, 1);
    const double rho = flatCorrelationOf(leg)[0][1];
    const double product = first.volatility * second.volatility;
    const double variance = std::pow(first.volatility - second.volatility, 2) + 2 * (1 - rho) * product;
    if (variance <= 0) return {};
    const double loading = (first.volatility * first.volatility - rho * product) / variance;
    const auto driftOf = [](const FlatMarket& own) { return own.carry() - own.volatility * own.volatility / 2; };
    const double ratioDrift = driftOf(first) - driftOf(second);
    return {.ratioVolatility = std::sqrt(variance),
            .ratioDrift = ratioDrift,
            .commonVolatility = product * std::sqrt(std::max(1 - rho * rho, 0.0) / variance),
            .commonDrift = driftOf(first) - loading * ratioDrift,
            .loadings = {loading, loading - 1}};
}

TwoAssetNodes TwoAssetNodes::of(const Problem& frame, const GridSize& size) {
    const TwoAssetAxes axes = TwoAssetAxes::of(frame);
    const double time = frame.timeLeft();
    // A payoff that grows with a price draws its value from paths that lie this much farther out.
    const double reach = deviationsOfAxis + frame.widestLogDeviation();
    const double ratioDeviation = axes.ratioVolatility * std::sqrt(time);
    const double commonDeviation = axes.commonVolatility * std::sqrt(time);
    const double drift = axes.ratioDrift * time;
    const Range ratios{std::min(drift, 0.0) - reach * ratioDeviation, std::max(drift, 0.0) + reach * ratioDeviation};
    const double equal = std::log(frame.market.spot[1] / frame.market.spot[0]);
    const bool reachesEqual = equal > ratios.least && equal < ratios.most;

    TwoAssetNodes nodes{anchoredNodes(ratios, ratioDeviation, reachesEqual ? equal : 0, size),
                        anchoredNodes({-reach * commonDeviation, reach * commonDeviation}, commonDeviation, 0, size),
                        {}};
    if (reachesEqual) nodes.equalAt = std::find(nodes.ratios.begin(), nodes.ratios.end(), equal) - nodes.ratios.begin();
    return nodes;
}

}  // namespace optionscope
