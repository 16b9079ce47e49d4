#pragma once

#include "optionscope/pricing/request.hpp"

// These are the questions that are asked of any method.

namespace optionscope {

Refusal whyNot(const Method& method, const Problem& problem);

/// Throws the method's refusal, if it has one. Results name the method with every open setting filled in.
JobPtr<Result> startMethod(const Method& method, const Problem& problem, WantedGreeks greeks);

/// The method with every open setting filled in.
Method settledOf(const Method& method, const Problem& problem);

/// The method cut down to about a millisecond, for a plot that needs hundreds of prices.
Method draftOf(const Method& method, const Problem& problem);

inline bool isSimulation(const Method& method) {
    return std::visit([]<class T>(const T& /*held*/) { return T::capabilities.simulates; }, method);
}

}  // namespace optionscope
