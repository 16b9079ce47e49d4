#include "optionscope/math/normal.hpp"

#include <cmath>
#include <numbers>

#include <boost/math/special_functions/erf.hpp>

#include "optionscope/math/polynomial.hpp"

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
    // The coefficients were fitted in 70 digits by least squares at Chebyshev points, to a relative error of 7e-17. No
    // term cancels another.
    static constexpr std::array top{1.2533141373155003,    1.698305127985929,     1.1438608934189125,
                                    0.48385069664118624,   0.13883280755911448,   0.027530755737776306,
                                    0.0036849001080289934, 0.0003057855829892106, 1.2173954382642727e-05};
    static constexpr std::array bottom{1.0,
                                       2.15293600195518,
                                       2.1304633429215136,
                                       1.275414328551217,
                                       0.5107724156934287,
                                       0.1424931987182999,
                                       0.027836549044178233,
                                       0.0036970738002258916,
                                       0.0003057855885866507,
                                       1.2173954326318384e-05};
    if (z > 0) return normalCdf(z) / normalDensity(z);
    return polynomial(top, -z) / polynomial(bottom, -z);
}

double weightedCdf(double logWeight, double z) {
    if (z > -5) return std::exp(logWeight) * normalCdf(z);
    return std::exp(logWeight - z * z / 2) * cdfOverDensity(z) * normalDensity(0);
}

}  // namespace optionscope
