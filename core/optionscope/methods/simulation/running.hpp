#pragma once

#include <cstddef>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"

// Statistics that several contracts keep of the first asset's path.

namespace optionscope {

class RunningAverage {
public:
    RunningAverage(bool geometric, const Schedule& schedule, double expiry, const Timeline& timeline);

    void observe(std::size_t date, const PathBlock& paths);
    /// The weighted sum so far: of prices or, if geometric, of log returns.
    [[nodiscard]] const Column& sum() const { return sum_; }

    /// The finished average, in which earlier fixings with their own average have the given share.
    void finish(Column& average, double spot, double pastShare = 0, double pastAverage = 1) const;
    /// The same of the fixings up to a date just observed. There must be one, or a past.
    void soFar(Column& average, std::size_t date, const PathBlock& paths, double pastShare, double pastAverage) const;
    void carry(Carried& columns) { columns.push_back(&sum_); }

private:
    Column sum_{};
    std::vector<double> weights_;
    std::vector<double> weightsBy_;      ///< summed up to each date
    std::vector<double> earlierHalves_;  ///< if continuous: the part of each weight that is for the step before
    bool geometric_;
};

/// Under a continuous schedule, the extreme between two dates is drawn from its exact law given their prices, that of
/// a Brownian bridge, so that under Black-Scholes the length of the steps adds no bias.
class RunningExtreme {
public:
    /// `direction` is +1 for the maximum and -1 for the minimum.
    RunningExtreme(double direction, const Schedule& schedule, double expiry, const Timeline& timeline);

    /// `soFar` is the extreme before today: 0 or infinity if there is none.
    void observe(std::size_t date, const PathBlock& paths, double soFar);
    /// direction * ln(extreme / spot)
    [[nodiscard]] const Column& reach() const { return reach_; }
    void finish(Column& extreme, double spot) const;
    void carry(Carried& columns) { columns.insert(columns.end(), {&reach_, &previous_}); }

private:
    Column reach_{};
    Column previous_{};
    std::vector<bool> watched_;
    double direction_;
    bool continuous_;
};

}  // namespace optionscope
