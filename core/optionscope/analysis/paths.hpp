#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct SamplePath {
    std::vector<double> prices{};       ///< at each of the picture's times
    std::optional<double> statistic{};  ///< the average or other figure that the contract settled on
    double presentValue = 0;            ///< of the payoff, if held to expiry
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
};

JobPtr<PathPicture> startPaths(const Request& request);

}  // namespace optionscope
