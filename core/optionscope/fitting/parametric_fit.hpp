#pragma once

#include "optionscope/fitting/calibration.hpp"

namespace optionscope {

/// One expiry's quotes, by increasing strike.
struct FitExpiry {
    struct Target {
        std::size_t place = 0;  ///< among the request's quotes
        Right right = Right::call;
        double strike = 0;
        double weight = 1;
        QuoteReading reading{};
    };

    Carry carry;
    std::vector<Target> targets{};
};

/// Fits a model's numbers. The answer has its model, parameters and warnings.
JobPtr<Calibration> fitParameters(const CalibrationRequest& request, std::vector<FitExpiry> expiries);

}  // namespace optionscope
