#pragma once

#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The simulation settings that a picture follows: the request's own, if it has any.
MonteCarlo samplingOf(const Request& request);

/// What became of each path of a sample.
struct Outcomes {
    std::vector<double> statistic{};
    std::vector<double> presentValue{};
};

/// Enough paths for a histogram, whatever `sampling.paths` says: up to 65,536, and fewer where they are long.
JobPtr<Outcomes> sampleOutcomes(const Problem& problem, const MonteCarlo& sampling);

}  // namespace optionscope
