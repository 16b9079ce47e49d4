#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

/// Adds vanna, volga, charm and the yield's rho to a request's result, which has the usual Greeks. The first three are
/// slopes of the method's own delta, vega and theta, so any method that gives those gives these.
JobPtr<Result> startMoreGreeks(const Request& request, const Result& result);

}  // namespace optionscope
