#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/models/stepping.hpp"

namespace optionscope {

/// Poisson jumps of any law, as a simulation needs them.
struct JumpSource {
    double intensity = 0;  ///< The expected number of jumps a year.
    double meanJump = 0;   ///< The expected jump, as a share of the price.
    std::function<void(RandomStream& stream, Column& logSizes)> fill{};
};

// The drift is lowered by the jumps' mean, so that the forward stays as it was.

Stepping withJumps(Stepping diffusion, std::span<const JumpSource> sources, double expiry);

/// Each asset jumps on its own. The step is exact, since every jump is drawn, with its time.
std::unique_ptr<PathStepper> withJumps(std::unique_ptr<PathStepper> diffusion, std::vector<JumpSource> sources,
                                       const StepSetting& setting);

}  // namespace optionscope
