#pragma once

#include "optionscope/methods/grids/finite_difference.hpp"
#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {

/// A grid's size. Each of its steps is split into `split` equal ones, which nests it in the grid with a split of 1.
struct GridSize {
    int timeSteps = 0;
    int spaceSteps = 0;
    int varianceSteps = 0;
    Scheme scheme = Scheme::crankNicolson;
    int split = 1;
    /// Whether every date leaves a kink to damp, and not just the last.
    bool kinksOnDates = true;
    bool mayFollowForward = true;
    /// Whether to damp the step from today in any case, for kinks that harm only today's gamma.
    bool dampsToday = false;

    /// The size that a settled method asks for. If it extrapolates, this is the finer grid.
    static GridSize of(const FiniteDifference& method);
};

/// A grid's times, which hold every date that matters.
struct GridTimes {
    std::vector<double> times;
    /// The weight of the implicit part in the step from each time to the next: 0 is explicit, ½ Crank-Nicolson and 1
    /// implicit.
    std::vector<double> implicitness;

    /// The shortest of an American's steps are damped, each as two implicit ones. One alone would be too short to do
    /// it.
    static constexpr int mostDampedToday = 4;

    static GridTimes of(const Problem& leg, const GridSize& size);
    /// `isAmerican` starts each stretch with short steps. Unless `kinksOnEachDate`, only the last date's are damped.
    static GridTimes over(const std::vector<double>& dates, const GridSize& size, bool isAmerican,
                          bool kinksOnEachDate = true);
    [[nodiscard]] int steps() const { return static_cast<int>(implicitness.size()); }
};

/// A grid's prices: closest together near the spot and the strike, with a node on each strike and barrier.
struct GridPrices {
    std::vector<double> nodes;
    /// Where drift or dividends would carry the price across the whole grid, the nodes follow the forward, and those
    /// above are today's.
    bool followsForward = false;

    /// `logDeviation` is the deviation of the log return to allow for. The value may bend on a share `sharpness` of the
    /// usual scale, unless a barrier needs the nodes more.
    static GridPrices of(const Problem& leg, const GridSize& size, double logDeviation, double sharpness = 1);
};

/// The forward net of dividends, over the spot, but never near zero.
double forwardGrowth(const Problem& leg, double time, bool beforeDrop = false);

}  // namespace optionscope
