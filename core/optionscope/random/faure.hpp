#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Faure's (1982) points, in the smallest prime base that is no less than the number of dimensions.
class Faure {
public:
    /// Prepares the points whose numbers are below `count`.
    Faure(std::size_t dimensions, std::uint64_t count);

    [[nodiscard]] std::uint32_t base() const { return base_; }

    /// One coordinate of the points from number `first` on, under a random linear scrambling and shift (Matoušek
    /// 1998); equal streams scramble alike. `values` comes in holding uniforms, which supply the digits beyond the
    /// last.
    void fill(std::size_t dimension, std::uint64_t first, RandomStream scrambling, std::span<double> values) const;

private:
    std::uint32_t base_ = 2;
    std::size_t digitCount_ = 1;
};

}  // namespace optionscope
