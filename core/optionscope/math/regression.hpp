#pragma once

#include <vector>

namespace optionscope {

/// The least-squares slopes of `outcome` on the predictors, with an intercept. A constant predictor gets 0, and
/// predictors that repeat each other share their slope.
std::vector<double> regress(const std::vector<double>& outcome, std::vector<std::vector<double>> predictors);

}  // namespace optionscope
