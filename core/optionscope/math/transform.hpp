#pragma once

#include <functional>

#include "optionscope/math/complex.hpp"

namespace optionscope {

/// The characteristic function of the logarithm of a price over its forward.
struct Transform {
    /// ln E[(price / forward)^power], continuous in the power, whose real part is positive. It is infinite at a real
    /// power that has no moment.
    std::function<Complex(Complex power)> logMoment;
    /// The most that the real part of logMoment can be, at this power or farther from the real axis.
    std::function<double(Complex power)> logMomentBound;
};

}  // namespace optionscope
