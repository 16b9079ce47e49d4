#include "optionscope/math/black.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/normal.hpp"
#include "optionscope/math/polynomial.hpp"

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
        if (power * oddDerivative < 1e-15 * sum) break;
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

/// Solves ln(curve(s) / target) = 0, where the curve's slope is `direction` * db/ds, by Householder's fourth-order
/// steps within a bracket. In logarithms both curves used here are nearly parabolic, so two steps are usual.
template <class Curve>
double solve(Curve curve, double direction, double x, double target, double s, double least, double most) {
    for (int round = 0; round < 100; ++round) {
        const double h = x / s;
        const Scaled value = curve(s);
        // The quotient keeps more digits than a difference of logarithms, but overflows for the tiniest targets.
        const double miss =
            (target > 1e-290 ? std::log(value.factor / target) : std::log(value.factor) - std::log(target)) -
            value.exponent;
        (direction * miss > 0 ? most : least) = s;
        // The derivatives are in the relative change of s; the second and the third are over the first.
        const double vega = value.exponent > 0 ? 1 : std::exp(-vegaExponent(h, s / 2));
        const double slope = direction * s * vega / (sqrtTwoPi * value.factor);
        const double second = h * h - s * s / 4 - slope;
        const double third = second * (second - slope) - 3 * h * h - s * s / 4;
        const double newton = -miss / slope;
        const double step = newton * (1 + second * newton / 2) / (1 + newton * (second + third * newton / 6));
        // What is left is about the step's fourth power.
        if (std::abs(newton) < 2e-5) return s + s * step;
        s += s * step;
        if (!(s > least && s < most)) s = (least + most) / 2;
    }
    return s;
}

/// The log deviation at which a normal price, in place of a lognormal, gives b. The ratio of polynomials is fitted, to
/// 0.05%.
double normalDeviation(double x, double b) {
    static constexpr std::array top{0.39894, 0.00024439, 0.034787, 0.01484};
    static constexpr std::array bottom{1.0, -0.0015228, 0.097929, 0.02218, 0.010561};
    const double depth = b > 1e-290 ? std::log(1 - x / b) : std::log(b - x) - std::log(b);
    return (depth > 1e-8 ? -x / depth : b) * polynomial(bottom, std::sqrt(depth)) / polynomial(top, std::sqrt(depth));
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
        const double guess = normalDeviation(x, b);
        return solve([x](double s) { return scaledBlack(x, s); }, 1, x, b, guess, guess / 2, inflection + 3);
    }
    // Near the ceiling the digits that tell one s from another are in the distance below it.
    const double distance = ceiling - b;
    const double guess = std::max(inflection, -2 * normalQuantile(distance / (ceiling + 1 / ceiling)));
    return solve([x](double s) { return distanceBelowCeiling(x / s, s / 2); }, -1, x, distance, guess, inflection,
                 inflection + 40);
}

}  // namespace optionscope
