#pragma once

#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

/// Near a barrier, an extreme that is soon compared, or a leg's early expiry, a value bends over a far shorter range
/// of spots than its distribution at expiry covers. A simulation's wide shifts must stay within that range.
SpotLimits spotLimitsOf(const Problem& problem);

}  // namespace optionscope
