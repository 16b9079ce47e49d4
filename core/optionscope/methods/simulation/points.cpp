#include "optionscope/methods/simulation/points.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "optionscope/methods/simulation/streams.hpp"

namespace optionscope {
namespace {

/// Equal slices of (0, 1), numbered round a circle.
struct Slices {
    double count;
    double first;
    double stride = 1;
};

/// Moves each uniform into a slice of its own. It may move one more than `count`.
void moveIntoSlices(Column& values, std::size_t count, const Slices slices) {
    const double width = 1 / slices.count;
    const Lanes least = lanes::all(insideUnitInterval(0));
    const Lanes most = lanes::all(insideUnitInterval(1));
    Lanes next{slices.first, slices.first + slices.stride};
    for (std::size_t i = 0; i < count; i += laneCount, next += laneCount * slices.stride) {
        const Lanes slice = next - lanes::where(next >= slices.count, lanes::all(slices.count));
        lanes::store(&values[i], lanes::min(lanes::max((slice + lanes::load(&values[i])) * width, least), most));
    }
}

/// Antithetic twins fall in the mirror images of their paths' slices, so then only the upper half is drawn. Beyond
/// either end, a neighbour goes unused.
void stratify(Column& values, const BlockSamples& samples, bool antithetic) {
    const std::uint64_t lowerHalf = antithetic ? samples.replicateSize : 0;
    const Slices slices{.count = static_cast<double>(lowerHalf + samples.replicateSize),
                        .first = static_cast<double>(lowerHalf + samples.first)};
    const double below = insideUnitInterval((slices.first - 1 + values[samples.count + 1]) / slices.count);
    moveIntoSlices(values, samples.count + 1, slices);
    values[samples.count + 1] = below;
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
        const std::uint64_t origin = samples.stride > 1 ? scrambling().bits() % samples.replicateSize : 0;
        moveIntoSlices(out, samples.count,
                       {.count = static_cast<double>(samples.replicateSize),
                        .first = static_cast<double>(samples.first + origin),
                        .stride = static_cast<double>(samples.stride)});
        shuffle(values, stream);
    }
    if (sobol_ && dimension < Sobol::dimensionLimit) sobol_->fill(dimension, samples.first, scrambling(), values);
    if (faure_) faure_->fill(dimension, samples.first, scrambling(), values);
}

}  // namespace optionscope
