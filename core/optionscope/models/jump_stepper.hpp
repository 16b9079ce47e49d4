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
    double intensity = 0;  ///< a year
    double meanJump = 0;   ///< as a share of the price
    std::function<void(RandomStream& stream, Column& logSizes)> fill{};
};

// The drift is lowered by the jumps' mean, so that the forward stays as it was.

Stepping withJumps(Stepping diffusion, std::span<const JumpSource> sources, double expiry);

/// Each asset jumps on its own. Exact: every jump is drawn, with its time.
std::unique_ptr<PathStepper> withJumps(std::unique_ptr<PathStepper> diffusion, std::vector<JumpSource> sources,
                                       const StepSetting& setting);

}  // namespace optionscope
