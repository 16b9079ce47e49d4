#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "optionscope/math/column.hpp"
#include "optionscope/random/stream.hpp"

namespace optionscope {

/// The standard normals that drive a block of paths, a step at a time.
class Draws {
public:
    /// With `antithetic`, the second half of a block mirrors the first.
    Draws(std::uint64_t seed, std::size_t factors, bool antithetic);

    /// The independent paths, or antithetic pairs, in a block.
    [[nodiscard]] std::size_t samplesPerBlock() const { return antithetic_ ? blockSize / 2 : blockSize; }

    void startBlock(std::uint64_t block) { stream_ = RandomStream(seed_, block); }
    /// One column for each factor.
    std::span<const Column> nextStep();

private:
    std::uint64_t seed_;
    bool antithetic_;
    RandomStream stream_;
    std::vector<Column> normals_;
};

}  // namespace optionscope
