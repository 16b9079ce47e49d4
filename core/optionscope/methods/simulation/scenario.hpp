#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "optionscope/market/path_block.hpp"
#include "optionscope/market/timeline.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// One problem's model and contract, carried along a block of paths.
class Scenario {
public:
    Scenario(const Problem& problem, const Timeline& timeline);

    [[nodiscard]] std::size_t factors() const { return stepper_->factors(); }
    [[nodiscard]] const PathBlock& paths() const { return paths_; }
    [[nodiscard]] const PathPayoff& payoff() const { return *payoff_; }

    void restart();
    void step(std::size_t index, std::span<const Column> normals);

private:
    PathBlock paths_;
    std::unique_ptr<PathStepper> stepper_;
    std::unique_ptr<PathPayoff> payoff_;
};

}  // namespace optionscope
