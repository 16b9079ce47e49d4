#pragma once

#include <vector>

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// Throws an Error for a request that is invalid, unsupported or too large.
Result price(const Request& request);

/// As `price`, for a caller that wants progress or may give up. `earlier` warnings join the result's.
JobPtr<Result> startPricing(const Request& request, Warnings earlier = {});

struct MethodVerdict {
    Kind method;
    Refusal refusal;  ///< empty if the method applies
};

/// Every method's verdict: on the request's own settings for the method that it names, and on the defaults for the
/// rest.
std::vector<MethodVerdict> methodsFor(const Request& request);

}  // namespace optionscope
