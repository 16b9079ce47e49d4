#pragma once

#include "optionscope/analysis/distribution.hpp"

namespace optionscope {

/// The distribution of a validated request's payoff or profit, in money of the last expiry. It is exact where the
/// payoff is a function of a final price whose law is known, and otherwise follows each simulated path's cash flows.
JobPtr<Distribution> startOutcomes(const DistributionRequest& request);

/// Whether the request's horizon calls for the legs' values on that date, and not just for what they pay.
bool isValuedAtHorizon(const DistributionRequest& request);
/// The same distributions from those values.
JobPtr<Distribution> startOutcomesAtHorizon(const DistributionRequest& request);

}  // namespace optionscope
