#pragma once

#include <functional>

#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"

namespace optionscope {

struct Vanilla;

/// What a contract is told when it prepares its part in a simulation.
struct PathSetting {
    const Timeline& timeline;
    /// Draw whether a barrier was touched between dates, as a picture needs. A price does better with the chance of it.
    bool drawsTouches = false;
    /// The model's value of a European option whose expiry is counted from the date in question, at a given price.
    std::function<double(const Vanilla& option, double price)> vanillaValue{};
};

}  // namespace optionscope
