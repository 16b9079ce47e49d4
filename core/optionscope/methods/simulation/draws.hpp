#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "optionscope/methods/simulation/points.hpp"
#include "optionscope/methods/simulation/tilt.hpp"
#include "optionscope/random/brownian_bridge.hpp"

namespace optionscope {

/// The normals that drive a block of paths, a step at a time: drawn or given, mirrored, tilted and correlated, in that
/// order.
class Draws {
public:
    Draws(const MonteCarlo& method, const Problem& problem, const Timeline& timeline);

    [[nodiscard]] const BlockPlan& plan() const { return plan_; }
    [[nodiscard]] std::size_t factors() const { return independent_.size(); }

    void setTilt(Tilt tilt) { tilt_ = std::move(tilt); }
    [[nodiscard]] const std::optional<Tilt>& tilt() const { return tilt_; }

    /// Returns the block's stream for what happens between dates.
    RandomStream startBlock(std::uint64_t block);
    /// One column for each factor. When antithetic, the second half of each mirrors the first.
    std::span<const Column> nextStep();
    /// The last step's normals, before they were correlated.
    [[nodiscard]] std::span<const Column> independent() const { return independent_; }

    /// The uniforms behind one dimension of a block's samples, without any tilt. It abandons the block in hand.
    Column uniformsOf(std::uint64_t block, std::size_t dimension);

private:
    void drawIndependent(std::size_t factor);

    BlockPlan plan_;
    std::uint64_t seed_;
    Sampling sampling_;
    Normals normals_;
    RandomStream stream_{0, 0};
    BlockSamples samples_;
    std::size_t step_ = 0;
    Matrix given_;
    std::vector<Column> independent_;

    // For evenly spread sampling, which needs whole paths.
    std::optional<Points> points_;
    std::optional<BrownianBridge> bridge_;
    std::vector<std::vector<Column>> wholePaths_;  ///< by factor, then step

    std::vector<double> rootShares_;  ///< the square root of each step's share of the time
    std::optional<Tilt> tilt_;

    Matrix loadings_;  ///< empty for one factor
    std::vector<Column> correlated_;
};

}  // namespace optionscope
