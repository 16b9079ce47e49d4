#include "optionscope/math/chi_square.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/complex.hpp"

namespace optionscope {

namespace {

/// Ding's (1992) series, whose terms are all positive.
double chiSquareBySeries(double x, double degrees, double noncentrality) {
    const double shape = degrees / 2;
    double gammaTerm = std::exp(shape * std::log(x / 2) - x / 2) / std::tgamma(shape + 1);
    double poissonTerm = std::exp(-noncentrality / 2);
    double poissonSum = 0;
    double sum = 0;
    for (int n = 1; shape + n < x / 2 || gammaTerm > 1e-18; ++n) {
        poissonSum += poissonTerm;
        sum += gammaTerm * poissonSum;
        gammaTerm *= x / 2 / (shape + n);
        poissonTerm *= noncentrality / 2 / n;
    }
    return sum;
}

/// Gil-Pelaez's inversion by the midpoint rule, whose only error is the mass more than `period` away from x.
double chiSquareByInversion(double excess, double degrees, double noncentrality, double period) {
    const double spacing = 2 * std::numbers::pi / period;
    double sum = 0;
    for (double n = 0.5;; ++n) {
        const Complex w{0, 2 * n * spacing};
        const Complex exponent = w / 2.0 * (degrees * logRatio(-w) + noncentrality * w * inverse(1.0 - w) - excess);
        if (exponent.real() < -38) return 0.5 - sum / std::numbers::pi;
        sum += expOf(exponent).imag() / n;
    }
}

}  // namespace

double noncentralChiSquareCdf(double x, double excess, double degrees, double noncentrality) {
    // The tails beyond this distance from the mean are below exp(-39) (Birgé 2001, lemma 8.1).
    const double reach = 2 * std::sqrt(39 * (degrees + 2 * noncentrality)) + 78;
    if (x <= 0 || excess - degrees < -reach) return 0;
    if (excess - degrees > reach) return 1;
    const double cdf = degrees + noncentrality < 200 ? chiSquareBySeries(x, degrees, noncentrality)
                                                     : chiSquareByInversion(excess, degrees, noncentrality, 2 * reach);
    return std::clamp(cdf, 0.0, 1.0);  // outside only by rounding
}

}  // namespace optionscope
