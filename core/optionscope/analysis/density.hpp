#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "optionscope/math/lognormal.hpp"

namespace optionscope {

/// A single value with a probability of its own, such as a payoff of zero.
struct Atom {
    double value = 0;
    double probability = 0;
};

/// A probability distribution, ready to plot.
struct Density {
    std::string label;
    double mean = 0;
    double standardDeviation = 0;  ///< may be infinite
    /// At the probabilities in `quantileLevels`.
    std::vector<double> quantiles{};
    /// Straight lines through these points draw the density. With the atoms, it has a total of 1.
    std::vector<double> x{};
    std::vector<double> density{};
    std::vector<Atom> atoms{};
    /// The part of the density from outcomes in which the contract pays. Empty if that was not asked.
    std::vector<double> paying{};
    /// The same for outcomes in which its holder pays. It may be empty if there are none.
    std::vector<double> owing{};
    /// The size of the sample behind a histogram; 0 for an exact density.
    std::size_t paths = 0;
};

inline constexpr std::array quantileLevels{0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999};

/// Out to 5.5 standard deviations. Has a point just either side of each break, so that a shaded region ends sharply.
Density exactDensity(std::string label, const Lognormal& law, std::span<const double> breaks = {});

Density normalDensityOf(std::string label, double mean, double standardDeviation);

/// With a bin edge on the first break. `pays` is empty, or says for each value whether it pays.
Density histogram(std::string label, std::span<const double> sample, const std::vector<bool>& pays = {},
                  std::span<const double> breaks = {});

/// For increasing probabilities.
std::vector<double> sampleQuantiles(std::span<const double> sample, std::span<const double> probabilities);

}  // namespace optionscope
