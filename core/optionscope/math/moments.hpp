#pragma once

#include <span>

namespace optionscope {

/// The size, mean and variance of a sample, without the sample.
struct Moments {
    double count = 0;
    double mean = 0;
    double squaredDeviations = 0;  ///< Summing about the mean keeps a small variance around a large mean accurate.

    static Moments of(std::span<const double> sample);

    /// Becomes the moments of both samples together (Chan, Golub and LeVeque 1979).
    void merge(const Moments& other);

    /// The unbiased sample variance; 0 for fewer than two values.
    [[nodiscard]] double variance() const;
    /// The standard error of the mean, if the values are independent.
    [[nodiscard]] double standardError() const;
};

}  // namespace optionscope
