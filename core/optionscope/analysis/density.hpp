#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "optionscope/math/lognormal.hpp"

namespace optionscope {

/// A probability density, ready to plot.
struct Density {
    std::string label;
    double mean = 0;
    double standardDeviation = 0;
    /// At the probabilities in `quantileLevels`.
    std::vector<double> quantiles{};
    /// Straight lines through these points draw the density. None if the quantity is certain.
    std::vector<double> x{};
    std::vector<double> density{};
    /// The part of the density from outcomes in which the contract pays. Empty if that was not asked.
    std::vector<double> paying{};
    /// The size of the sample behind a histogram; 0 for an exact density.
    std::size_t paths = 0;
};

inline constexpr std::array quantileLevels{0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999};

/// Out to 5.5 standard deviations. Has a point just either side of each break, so that a shaded region ends sharply.
Density exactDensity(std::string label, const Lognormal& law, std::span<const double> breaks = {});

/// A histogram with a bin edge on the first break. `pays` is empty, or holds for each value the chance that it pays.
Density histogram(std::string label, std::span<const double> sample, std::span<const double> pays,
                  std::span<const double> breaks);

}  // namespace optionscope
