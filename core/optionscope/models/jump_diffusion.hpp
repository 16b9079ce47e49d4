#pragma once

#include <functional>
#include <optional>

#include "optionscope/models/model.hpp"

namespace optionscope {

/// A model with Poisson jumps, taken apart. Each jump multiplies the price by a random factor.
struct JumpDiffusion {
    /// What moves the price between jumps.
    Model diffusion;
    /// The expected number of jumps a year.
    double intensity = 0;
    /// That times the mean factor less 1, by which the drift between jumps is lower.
    double meanGain = 0;
    /// A jump smooths a function over at least about this distance, in the logarithm.
    double blur = unbounded;
    /// The intensity times the expected amount by which the factor passes a level: upwards for a side of 1, downwards
    /// for -1.
    std::function<double(double side, double level)> excess{};
};

/// Empty if the model has no Poisson jumps.
std::optional<JumpDiffusion> jumpDiffusionOf(const Model& model);

}  // namespace optionscope
