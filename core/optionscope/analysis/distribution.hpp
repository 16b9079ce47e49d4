#pragma once

#include <optional>
#include <vector>

#include "optionscope/analysis/density.hpp"
#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// The risk-neutral distribution of what a contract settles on, if held to expiry.
struct Distribution {
    Density subject;  ///< the final price, or the contract's average
    std::vector<Density> comparisons{};
    std::vector<Level> levels{};
    double payingProbability = 0;
};

/// Exact where the payoff depends on the final price alone, and otherwise a histogram of simulated paths.
JobPtr<Distribution> startDistribution(const Request& request);

}  // namespace optionscope
