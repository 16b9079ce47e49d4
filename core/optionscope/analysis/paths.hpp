#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/path_sample.hpp"

namespace optionscope {

struct PathsRequest : Request {
    int asset = 0;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.asset, assetField);
    }

    void check(const Checker& checker) const {
        Request::check(checker);
        checkAsset(asset, checker);
    }
};

struct SamplePath {
    std::vector<double> prices{};            ///< at each of the picture's times
    std::optional<double> statistic{};       ///< the average or other figure that the contract settled on
    double presentValue = 0;                 ///< of the payoff, if held to expiry
    std::optional<std::size_t> touchedAt{};  ///< the first of the times by which it has touched a barrier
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

JobPtr<PathPicture> startPaths(const PathsRequest& request);

}  // namespace optionscope
