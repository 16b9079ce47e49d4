#pragma once

#include <cstddef>
#include <optional>

#include "optionscope/methods/simulation/block_plan.hpp"
#include "optionscope/random/faure.hpp"
#include "optionscope/random/sobol.hpp"

namespace optionscope {

/// Uniform points in the unit cube, spread as a sampling scheme asks. A point picked at random, from
/// among these and any twins, is uniform.
class Points {
public:
    Points(const MonteCarlo& method, std::size_t dimensions);

    /// One coordinate of a block's samples and neighbours. The rest of the column is within (0, 1).
    void fill(const BlockSamples& samples, std::size_t dimension, RandomStream& stream, Column& out) const;

private:
    Sampling sampling_;
    bool antithetic_;
    std::uint64_t seed_;
    std::size_t dimensions_;
    std::optional<Sobol> sobol_;
    std::optional<Faure> faure_;
};

}  // namespace optionscope
