#include "optionscope/math/black.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <tuple>

#include "optionscope/math/normal.hpp"

// With h = x / s, t = s / 2 and Y = cdfOverDensity:
//   db/ds = exp(-(h² + t²) / 2) / sqrt(2 pi),   b = db/ds * (Y(h + t) - Y(h - t)).
// Taking the exponential out keeps the far tail from cancelling or underflowing early.

namespace optionscope {
namespace {

constexpr double sqrtTwoPi = std::numbers::sqrt2 / std::numbers::inv_sqrtpi;

/// factor * exp(-exponent), kept apart so that its logarithm exists where the product underflows.
struct Scaled {
    double factor;
    double exponent;
};

double vegaExponent(double h, double t) { return (h * h + t * t) / 2; }

/// Y(h + t) - Y(h - t) by its Taylor series in t. The derivatives obey Y[n + 1] = h Y[n] + n Y[n - 1].
double differenceBySeries(double h, double t) {
    double evenDerivative = cdfOverDensity(h);
    double oddDerivative = 1 + h * evenDerivative;
    double power = t;
    double sum = power * oddDerivative;
    for (int n = 1; n < 23; n += 2) {  // for t < 0.5 and |h t| < 1 the next term is below 1e-18 of the first
        evenDerivative = h * oddDerivative + n * evenDerivative;
        oddDerivative = h * evenDerivative + (n + 1) * oddDerivative;
        power *= t * t / ((n + 1) * (n + 2));
        sum += power * oddDerivative;
    }
    return 2 * sum;
}

/// exp(x / 2) - b, for h + t >= 0: a sum of two positive terms.
Scaled distanceBelowCeiling(double h, double t) {
    return {(cdfOverDensity(-h - t) + cdfOverDensity(h - t)) / sqrtTwoPi, vegaExponent(h, t)};
}

double valueOf(Scaled scaled) { return scaled.factor * std::exp(-scaled.exponent); }

Scaled scaledBlack(double x, double s) {
    const double h = x / s;
    const double t = s / 2;
    // For small t the two Ys nearly cancel. The series is stable until |x| = 2 |h t| grows, and by then they do not.
    if (t < 0.5 && x > -2) return {differenceBySeries(h, t) / sqrtTwoPi, vegaExponent(h, t)};
    if (h + t <= 0) return {(cdfOverDensity(h + t) - cdfOverDensity(h - t)) / sqrtTwoPi, vegaExponent(h, t)};
    return {std::exp(x / 2) - valueOf(distanceBelowCeiling(h, t)), 0};
}

/// Solves ln(curve(s) / target) = 0, where the curve's slope is `direction` * db/ds. In logarithms both curves used
/// here are nearly parabolic, so Halley's method takes three or four steps.
template <class Curve>
double solve(Curve curve, double direction, double x, double target, double guess, double least, double most) {
    const auto objective = [&](double s) {
        const double h = x / s;
        const Scaled value = curve(s);
        // The quotient keeps more digits than a difference of logarithms, but overflows for the tiniest targets.
        const double logRatio =
            target > 1e-290 ? std::log(value.factor / target) : std::log(value.factor) - std::log(target);
        const double slope = direction * std::exp(value.exponent - vegaExponent(h, s / 2)) / (sqrtTwoPi * value.factor);
        return std::tuple{logRatio - value.exponent, slope, slope * (h * h / s - s / 4 - slope)};
    };
    // The error is cubed by each step, so a step of 2^-25 leaves none.
    constexpr int stepDigits = 26;
    std::uintmax_t iterations = 100;
    return boost::math::tools::halley_iterate(objective, guess, least, most, stepDigits, iterations);
}

}  // namespace

double normalisedBlack(double x, double s) {
    // Beyond 40 standard deviations the result is below the smallest double.
    if (s == 0 || x < -40 * s) return 0;
    return valueOf(scaledBlack(x, s));
}

double normalisedBlackInverse(double x, double b) {
    const double ceiling = std::exp(x / 2);
    const double inflection = std::sqrt(-2 * x);  // where h + t = 0; b is below half its ceiling there
    if (b <= ceiling / 2) {
        // Both are lower bounds, because b < exp(-h² / 2) and db/ds < 1 / sqrt(2 pi).
        const double guess = std::max(-x / std::sqrt(-2 * std::log(b)), b * sqrtTwoPi);
        return solve([x](double s) { return scaledBlack(x, s); }, 1, x, b, guess, guess / 2, inflection + 3);
    }
    // Near the ceiling the digits that tell one s from another are in the distance below it.
    const double distance = ceiling - b;
    const double guess = std::max(inflection, -2 * normalQuantile(distance / (ceiling + 1 / ceiling)));
    return solve([x](double s) { return distanceBelowCeiling(x / s, s / 2); }, -1, x, distance, guess, inflection,
                 inflection + 40);
}

}  // namespace optionscope
