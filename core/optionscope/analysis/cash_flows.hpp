#pragma once

#include <vector>

#include "optionscope/analysis/path_sample.hpp"

namespace optionscope {

/// What a contract pays along simulated paths, with the holder exercising early wherever a rule fitted by least squares
/// says so.
struct SampledCashFlows {
    /// For each path: all that it pays, with interest up to the last expiry.
    std::vector<double> totals;
    /// The number of dates on which the holder of some leg may exercise before expiry.
    std::size_t exerciseDates = 0;
};

/// With a `drift`, the paths have that expected return, and the holder still follows the rule that is best for the
/// price. With none and a random rate, paths are drawn in proportion to their discount factors, which is the forward
/// measure: only there is the mean total the price with interest.
JobPtr<SampledCashFlows> sampleCashFlows(const Problem& problem, const MonteCarlo& sampling,
                                         std::optional<double> drift);

}  // namespace optionscope
