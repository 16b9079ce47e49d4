#include "optionscope/methods/simulation/points.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

/// Moves each uniform into its own slice of (0, 1).
void stratify(std::span<double> values, const BlockSamples& samples) {
    const double width = 1 / static_cast<double>(samples.replicateSize);
    auto slice = static_cast<double>(samples.first);
    for (double& value : values) value = insideUnitInterval((slice++ + value) * width);
}

/// Fisher and Yates. Not std::shuffle, whose order differs from one standard library to the next.
void shuffle(std::span<double> values, RandomStream& stream) {
    for (std::size_t left = values.size(); left > 1; --left)
        std::swap(values[left - 1], values[(stream.bits() >> 16) * left >> 48]);
}

}  // namespace

Points::Points(const MonteCarlo& method, std::size_t dimensions)
    : sampling_(method.sampling), seed_(method.seed), dimensions_(dimensions) {
    if (sampling_ == Sampling::sobol) sobol_.emplace(std::min(dimensions, Sobol::dimensionLimit));
    if (sampling_ == Sampling::faure) faure_.emplace(dimensions, BlockPlan(method).largestReplicate());
}

void Points::fill(const BlockSamples& samples, std::size_t dimension, RandomStream& stream, Column& out) const {
    stream.fillUniform(out);
    const std::span<double> values(out.data(), samples.count);
    const auto scrambling = [&] {
        return streamFor(seed_, Use::scrambling, samples.replicate * dimensions_ + dimension);
    };
    if (sampling_ == Sampling::latinHypercube || (sampling_ == Sampling::stratified && dimension == 0))
        stratify(values, samples);
    if (sampling_ == Sampling::latinHypercube) shuffle(values, stream);
    if (sobol_ && dimension < Sobol::dimensionLimit) sobol_->fill(dimension, samples.first, scrambling(), values);
    if (faure_) faure_->fill(dimension, samples.first, scrambling(), values);
}

}  // namespace optionscope
