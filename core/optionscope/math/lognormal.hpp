#pragma once

#include <cmath>

#include "optionscope/math/normal.hpp"

namespace optionscope {

/// The law of a positive quantity whose logarithm is normal.
struct Lognormal {
    double mean = 1;
    double logDeviation = 0;  ///< The standard deviation of the logarithm; 0 makes the quantity certain.

    static Lognormal withMoments(double mean, double variance) {
        return {mean, std::sqrt(std::log1p(variance / (mean * mean)))};
    }

    [[nodiscard]] double standardDeviation() const { return mean * std::sqrt(std::expm1(logDeviation * logDeviation)); }

    /// The value that lies `score` standard deviations up in the logarithm.
    [[nodiscard]] double atScore(double score) const {
        return mean * std::exp(logDeviation * (score - logDeviation / 2));
    }
    [[nodiscard]] double quantile(double probability) const { return atScore(normalQuantile(probability)); }

    // These three need logDeviation > 0.
    [[nodiscard]] double scoreOf(double x) const { return std::log(x / mean) / logDeviation + logDeviation / 2; }
    [[nodiscard]] double cdf(double x) const { return normalCdf(scoreOf(x)); }
    [[nodiscard]] double density(double x) const { return normalDensity(scoreOf(x)) / (x * logDeviation); }
};

}  // namespace optionscope
