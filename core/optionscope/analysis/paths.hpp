#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"

namespace optionscope {

struct SamplePath {
    std::vector<double> prices{};              ///< at each of the picture's times
    std::optional<double> statistic{};         ///< the average or other statistic that the contract settled on
    double presentValue = 0;                   ///< of what it pays
    std::optional<std::size_t> touchedAt{};    ///< the first of the times by which it has touched a barrier
    std::optional<std::size_t> exercisedAt{};  ///< the same, for early exercise
    std::vector<std::size_t> jumpsAt{};        ///< the times by which it has jumped since the one before
    std::vector<double> withoutJumps{};  ///< the prices from the same normals, in a model with its jumps taken out
    std::vector<double> states{};        ///< the volatility or the short rate, where that is random
};

struct QuantileLine {
    double probability = 0;
    std::vector<double> prices{};
};

/// A few risk-neutral paths over the quantiles of all of them.
struct PathPicture {
    std::vector<double> times{};
    std::vector<SamplePath> paths{};
    std::vector<QuantileLine> fan{};
    std::vector<double> dates{};  ///< the contract's own, if few enough to mark
    std::vector<Level> levels{};
    std::string statisticName{};
    std::string stateName{};
    bool followsRule = false;  ///< otherwise every path is held to expiry
};

JobPtr<PathPicture> startPaths(const AssetRequest& request);

}  // namespace optionscope
