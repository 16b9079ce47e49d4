#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/schema/answer.hpp"

namespace optionscope {

struct Atom {
    double value = 0;
    double probability = 0;

    static constexpr AnswerKind answer{"Atom",
                                       "A single value with a probability of its own, such as a payoff of zero."};

    static void members(const auto& self, auto&& member) {
        member(self.value, {"value"});
        member(self.probability, {"probability"});
    }
};

struct Quantile {
    double probability = 0;
    double value = 0;

    static constexpr AnswerKind answer{"Quantile"};

    static void members(const auto& self, auto&& member) {
        member(self.probability, {"probability"});
        member(self.value, {"value"});
    }
};

struct Density {
    std::string label;
    double mean = 0;
    double standardDeviation = 0;
    std::vector<double> quantiles{};  ///< At the probabilities in `quantileLevels`.
    std::vector<double> x{};
    std::vector<double> density{};
    std::vector<Atom> atoms{};
    std::vector<double> paying{};
    std::vector<double> owing{};
    std::size_t paths = 0;

    static constexpr AnswerKind answer{"Density", "A probability distribution, ready to plot."};

    static void members(const auto& self, auto&& member) {
        member(self.label, {"label"});
        member(self.mean, {"mean"});
        member(std::isfinite(self.standardDeviation) ? std::optional(self.standardDeviation) : std::nullopt,
               {"standardDeviation", "Left out if it is infinite."});
        member(self.pairedQuantiles(), {"quantiles"});
        member(self.x, {"x", "Straight lines through (x, density) draw it. With the atoms, it has a total of 1."});
        member(self.density, {"density"});
        member(self.atoms, {"atoms"});
        member(self.paying, {"paying", "The part of the density in which the contract pays. Empty in a comparison."});
        member(self.owing, {"owing", "The part in which its holder pays. It may be empty if there is none."});
        member(self.paths, {"paths", "The size of the sample behind a histogram; 0 for an exact density."});
    }

    [[nodiscard]] std::vector<Quantile> pairedQuantiles() const;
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
