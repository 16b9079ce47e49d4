#pragma once

#include <cmath>
#include <vector>

#include "optionscope/market/schedule.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/schema/validation.hpp"

namespace optionscope {

// These serve models that move in periods, the first of which begins today.

inline void checkPeriods(double periodsPerYear, double horizon, const Checker& checker) {
    if (periodsPerYear * horizon <= dateLimit) return;
    checker.at("periodsPerYear")
        .refuse("Periods a year × expiry is " + toText(periodsPerYear * horizon, 7) + ", and may be at most " +
                    toText(dateLimit) + '.',
                ErrorCode::limit);
}

inline std::vector<double> periodEnds(double periodsPerYear, double expiry) {
    std::vector<double> ends;
    for (int period = 1; period < periodsPerYear * expiry; ++period) ends.push_back(period / periodsPerYear);
    return ends;
}

}  // namespace optionscope
