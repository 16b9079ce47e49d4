#pragma once

#include <cmath>
#include <numbers>

namespace optionscope {

/// ln(a^a e^-a / Γ(a + 1)), for a > 0. For large a its three terms would cancel, so Stirling's series takes over.
inline double logPeakOfPoisson(double a) {
    if (a < 30) return std::log(std::pow(a, a) * std::exp(-a) / std::tgamma(a + 1));
    const double small = 1 / (a * a);
    return -std::log(2 * std::numbers::pi * a) / 2 -
           (1.0 / 12 - small * (1.0 / 360 - small * (1.0 / 1260 - small / 1680))) / a;
}

/// The chance of exactly `count` events when `mean` are expected.
inline double poissonChance(double count, double mean) {
    if (count == 0) return std::exp(-mean);
    const double excess = (mean - count) / count;
    return std::exp(logPeakOfPoisson(count) +
                    count * ((excess < -0.5 ? std::log(mean / count) : std::log1p(excess)) - excess));
}

/// Counts farther than this from the mean have a total chance below 1e-17.
inline double poissonReach(double mean) { return 9 * std::sqrt(mean) + 26; }

}  // namespace optionscope
