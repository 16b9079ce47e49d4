#pragma once

#include <array>
#include <span>
#include <vector>

#include "optionscope/market/market.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

// These are what a model and a simulation tell each other about steps.

enum class VarianceScheme { quadraticExponential, euler };
constexpr auto choices(VarianceScheme /*unused*/) {
    return std::array{
        Kind{"quadratic-exponential", "Quadratic-exponential",
             "Andersen's scheme, which matches the variance's first two moments and keeps the forward exact."},
        Kind{"euler", "Euler", "Full truncation: a negative variance counts as zero."}};
}

/// The quantity that PathBlock::state holds.
enum class StateVariable { none, variance, shortRate };
constexpr auto choices(StateVariable /*unused*/) {
    return std::array{Kind{"none"}, Kind{"variance"}, Kind{"short-rate"}};
}

/// What a model needs of a simulation that runs to some expiry.
struct Stepping {
    std::vector<double> dates{};  ///< The model's coefficients change on these dates.
    int usualSteps = 0;           ///< This is 0 if a step of any length is exact.
    int leastSteps = 1;
    /// Whether a Brownian bridge is the path's true law between two dates, or between two jumps.
    bool bridgesExactly = true;
    /// Whether each path moves smoothly with the volatility and with the length of a step.
    bool isSmooth = false;
    double periodsPerYear = 0;   ///< This is 0 unless the model moves in periods.
    bool takesMoreSteps = true;  ///< This is false if steps between its own dates would make it another model.
    double jumpsPerPath = 0;     ///< Each jump is about as much work as a step.
};

/// What a model is told when it prepares its part in a simulation.
struct StepSetting {
    const Market& market;
    /// The times start from 0, and hold every date on which the market or the model changes.
    std::span<const double> times;
    /// The part of the first step that a shifted problem adds for theta. Jumps in it are drawn apart, so that all
    /// others are the same as in the unshifted problem.
    double thetaShift = 0;
    VarianceScheme scheme = VarianceScheme::quadraticExponential;
    /// Leave undrawn the part of the asset's move that is independent of its variance.
    bool mixing = false;
    /// Leaves the jumps out, for a picture of the same paths without them.
    bool withoutJumps = false;

    [[nodiscard]] std::size_t steps() const { return times.size() - 1; }
    [[nodiscard]] double length(std::size_t step) const { return times[step + 1] - times[step]; }
    [[nodiscard]] double growth(std::size_t step, std::size_t asset = 0) const {
        return market.growth(asset, times[step], times[step + 1]);
    }
};

}  // namespace optionscope
