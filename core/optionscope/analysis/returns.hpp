#pragma once

#include "optionscope/analysis/distribution.hpp"

namespace optionscope {

/// Simulated log returns over trading days, 252 to the year, or over the model's own periods, through the contract's
/// life or its first year. Cash dividends and ruin are left out. Where returns are independent, their moments are
/// exact.
JobPtr<Distribution> startReturns(const DistributionRequest& request);

}  // namespace optionscope
