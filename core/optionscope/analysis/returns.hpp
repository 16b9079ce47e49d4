#pragma once

#include "optionscope/analysis/distribution.hpp"

namespace optionscope {

/// Simulated log returns over trading days, 252 to the year, through the contract's life or its first year.
JobPtr<Distribution> startReturns(const DistributionRequest& request);

}  // namespace optionscope
