#pragma once

#include <cmath>

#include "optionscope/methods/grids/layout.hpp"
#include "optionscope/methods/grids/tridiagonal.hpp"
#include "optionscope/methods/rollback/backward_job.hpp"

namespace optionscope {

// Under Black-Scholes, counting in shares leaves some contracts on a path with one variable in place of two.

enum class ReducedGrid {
    none,
    average,  ///< for an arithmetic Asian held to expiry
    extreme,  ///< for a floating lookback, or a fixed one held to expiry
};
ReducedGrid reducedGridOf(const Problem& leg);
inline bool hasReducedGrid(const Problem& leg) { return reducedGridOf(leg) != ReducedGrid::none; }

// Each lays its nodes out for `frame`.
JobPtr<Estimate> solveAverageGrid(const Problem& leg, const Problem& frame, const GridSize& size);
JobPtr<Estimate> solveExtremeGrid(const Problem& leg, const Problem& frame, const GridSize& size, bool readsGreeks);

/// Increasing nodes from about `least` to about `most`, one of them at 0 and closest together within `scale` of it.
inline std::vector<double> nodesAroundZero(double least, double most, double scale, const GridSize& size) {
    const double from = std::asinh(least / scale);
    const double cell = (std::asinh(most / scale) - from) / size.spaceSteps;
    const int below = static_cast<int>(std::ceil(-from / cell - 1e-9));
    std::vector<double> nodes;
    for (int i = -below * size.split; i <= (size.spaceSteps + (least < 0 && most > 0 ? 1 : 0) - below) * size.split;
         ++i)
        nodes.push_back(scale * std::sinh(i * cell / size.split));
    return nodes;
}

/// The frame's times, with the first step lengthened by the leg's shift for theta.
inline GridTimes timesAfterThetaShift(GridTimes grid, const Problem& leg, const Problem& frame) {
    for (std::size_t i = 1; i < grid.times.size(); ++i) grid.times[i] += leg.thetaShift - frame.thetaShift;
    return grid;
}

/// The explicit part of a step, between the first node and the last.
inline void stepExplicitly(std::span<const Stencil> stencils, std::span<const double> later, double explicitWeight,
                           double* values) {
    for (std::size_t i = 1; i + 1 < later.size(); ++i)
        values[i] = later[i] + explicitWeight * stencils[i].on(&later[i]);
}

}  // namespace optionscope
