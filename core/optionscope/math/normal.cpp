#include "optionscope/math/normal.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace optionscope {

using std::numbers::inv_sqrtpi;
using std::numbers::sqrt2;

double normalDensity(double z) { return inv_sqrtpi / sqrt2 * std::exp(-z * z / 2); }

double normalCdf(double z) { return std::erfc(-z / sqrt2) / 2; }

double normalQuantile(double probability) { return -sqrt2 * boost::math::erfc_inv(2 * probability); }

double cdfOverDensity(double z) {
    // Laplace's continued fraction needs only twelve terms out here, and erfc would soon underflow.
    if (z < -12) {
        double tail = 0;
        for (int n = 12; n > 0; --n) tail = n / (tail - z);
        return 1 / (tail - z);
    }
    // Rounding x * x would cost x * x ulps in the exponential, so square a short head of x exactly.
    const double x = -z / sqrt2;
    const double head = static_cast<float>(x);
    return std::exp(head * head) * std::exp((x - head) * (x + head)) * std::erfc(x) / (sqrt2 * inv_sqrtpi);
}

double weightedCdf(double logWeight, double z) {
    if (z > -5) return std::exp(logWeight) * normalCdf(z);
    return std::exp(logWeight - z * z / 2) * cdfOverDensity(z) * normalDensity(0);
}

}  // namespace optionscope
