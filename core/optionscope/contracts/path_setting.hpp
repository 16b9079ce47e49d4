#pragma once

#include <functional>

#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"

namespace optionscope {

/// What a contract is told when it prepares its part in a simulation.
struct PathSetting {
    const Timeline& timeline;
    /// Draw whether a barrier was touched between dates, as a picture needs. A price does better with the chance of it.
    bool drawsTouches = false;
    /// For a compound option: gives the model's value of the underlying option, on the date when the holder decides.
    std::function<void(Column& values, const PathBlock& paths)> valueUnderlying{};
};

}  // namespace optionscope
