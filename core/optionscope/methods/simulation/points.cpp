#include "optionscope/methods/simulation/points.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

/// Moves each sample's uniform into its own slice of (0, 1), and each neighbour's into the slice beside them.
/// Antithetic twins fall in the mirror images of their slices, so then only the upper half is sliced.
void stratify(Column& values, const BlockSamples& samples, bool antithetic) {
    const auto size = static_cast<double>(samples.replicateSize);
    const double width = 1 / (antithetic ? 2 * size : size);
    const double first = static_cast<double>(samples.first) + (antithetic ? size : 0);
    const auto place = [&](std::size_t lane, double slice) {
        values[lane] = insideUnitInterval((slice + values[lane]) * width);
    };
    for (std::size_t i = 0; i < samples.count; ++i) place(i, first + static_cast<double>(i));
    // Beyond either end there is no slice, and the neighbour goes unused.
    if (samples.first + samples.count < samples.replicateSize)
        place(samples.count, first + static_cast<double>(samples.count));
    if (samples.first > 0) place(samples.count + 1, first - 1);
}

/// Moves each uniform into the slice of its sample's number, counted from `origin` round the circle.
void sliceHypercube(std::span<double> values, const BlockSamples& samples, std::uint64_t origin) {
    const auto size = static_cast<double>(samples.replicateSize);
    const auto stride = static_cast<double>(samples.stride);
    const double width = 1 / size;
    auto slice = static_cast<double>(samples.first + origin);
    for (double& value : values) {
        if (slice >= size) slice -= size;
        value = insideUnitInterval((slice + value) * width);
        slice += stride;
    }
}

/// Fisher and Yates. Not std::shuffle, whose order differs from one standard library to the next.
void shuffle(std::span<double> values, RandomStream& stream) {
    for (std::size_t left = values.size(); left > 1; --left)
        std::swap(values[left - 1], values[(stream.bits() >> 16) * left >> 48]);
}

}  // namespace

Points::Points(const MonteCarlo& method, std::size_t dimensions)
    : sampling_(method.sampling), antithetic_(method.antithetic), seed_(method.seed), dimensions_(dimensions) {
    if (sampling_ == Sampling::sobol) sobol_.emplace(std::min(dimensions, Sobol::dimensionLimit));
    if (sampling_ == Sampling::faure) faure_.emplace(dimensions, BlockPlan(method).largestReplicate());
}

void Points::fill(const BlockSamples& samples, std::size_t dimension, RandomStream& stream, Column& out) const {
    stream.fillUniform(out);
    const std::span<double> values(out.data(), samples.count);
    const auto scrambling = [&] {
        return streamFor(seed_, Use::scrambling, samples.replicate * dimensions_ + dimension);
    };
    if (sampling_ == Sampling::stratified && dimension == 0) stratify(out, samples, antithetic_);
    if (sampling_ == Sampling::latinHypercube) {
        // A shuffle reaches only the block's own slices. A random origin makes those any of the cube's.
        sliceHypercube(values, samples, samples.stride > 1 ? scrambling().bits() % samples.replicateSize : 0);
        shuffle(values, stream);
    }
    if (sobol_ && dimension < Sobol::dimensionLimit) sobol_->fill(dimension, samples.first, scrambling(), values);
    if (faure_) faure_->fill(dimension, samples.first, scrambling(), values);
}

}  // namespace optionscope
