#pragma once

#include <cmath>

namespace optionscope {

/// What is left of e^x after the first `order` terms of its series, over x^order. At 0 it is 1 / order!. Integrals of
/// exponentials written with it stay accurate as their rate tends to 0.
inline double expRemainder(int order, double x) {
    double factorial = 1;
    if (std::abs(x) > 1) {
        double rest = std::exp(x);
        for (int n = 0; n < order; factorial *= ++n) rest = (rest - 1 / factorial) / x;
        return rest;
    }
    double sum = 1;
    for (int n = order + 18; n > order; --n) sum = 1 + sum * x / n;
    for (int n = 2; n <= order; ++n) factorial *= n;
    return sum / factorial;
}

/// The integral of exp(-rate t) from 0 to `time`.
inline double decayIntegral(double rate, double time) { return time * expRemainder(1, -rate * time); }

}  // namespace optionscope
