#pragma once

#include "optionscope/pricing/request.hpp"
#include "optionscope/valuation/job.hpp"
#include "optionscope/valuation/workings.hpp"

namespace optionscope {

/// Of the request's method or, for auto, of the one that it starts with.
JobPtr<Workings> startWorkings(const Request& request);

// By method. Each takes a problem that the method accepts.

Workings formulaWorkings(const Problem& problem);
Workings fourierWorkings(const Problem& problem);
Workings hullWhiteWorkings(const Problem& problem);
Workings simulationWorkings(const MonteCarlo& method, const Problem& problem);

}  // namespace optionscope
