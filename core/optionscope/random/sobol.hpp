#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Sobol points with the direction numbers of Joe and Kuo (2008), in Gray-code order.
class Sobol {
public:
    static const std::size_t dimensionLimit;

    explicit Sobol(std::size_t dimensions);

    /// One coordinate of the points from number `first` on, as binary fractions with their digits in reverse.
    void reversedDigits(std::size_t dimension, std::uint32_t first, std::span<std::uint32_t> out) const;

    /// One coordinate of the points, scrambled and as numbers in (0, 1), for at most a block of points. Equal streams
    /// scramble alike.
    void fill(std::size_t dimension, std::uint32_t first, RandomStream scrambling, std::span<double> out) const;

private:
    std::vector<std::array<std::uint32_t, 32>> directions_;  ///< Their digits are reversed, like the points'.
};

}  // namespace optionscope
