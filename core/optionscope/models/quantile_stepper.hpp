#pragma once

#include <functional>
#include <memory>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/models/stepping.hpp"

namespace optionscope {

/// The step of any Lévy process, from `exponent`, its logMoment over one year, and the standard deviation of a year's
/// log return. A normal picks the return of the same rank, so that antithetic and evenly spread samples keep their
/// effect. The step tells nothing of the path between its dates.
std::unique_ptr<PathStepper> quantileStepper(std::function<Complex(Complex power)> exponent, double volatility,
                                             const StepSetting& setting);

}  // namespace optionscope
