#include "optionscope/methods/simulation/block_plan.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace optionscope {
namespace {

constexpr std::size_t neighbourCount = 2;

std::uint64_t quotientUp(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

}  // namespace

BlockPlan::BlockPlan(const MonteCarlo& method)
    : sampling_(method.sampling),
      samples_(method.sampleCount()),
      perBlock_(method.antithetic ? blockSize / 2 : blockSize) {
    if (sampling_ != Sampling::pseudo && !isStratified()) replicates_ = std::min(samples_, leastReplicates);
    if (sampling_ == Sampling::latinHypercube) {
        // A hypercube may have any size, so take as many, up to twice the least, as leave the blocks full.
        const std::uint64_t blocksEach = std::max<std::uint64_t>(samples_ / perBlock_ / leastReplicates, 1);
        replicates_ = std::max(replicates_, quotientUp(samples_, blocksEach * perBlock_));
    }
    blocksPerReplicate_ = quotientUp(largestReplicate(), perBlock_ - (isStratified() ? neighbourCount : 0));
    if (!isStratified()) return;
    // Leaps of the golden ratio fill a circle most evenly, and visit every block if they share no factor with the
    // count.
    skip_ = static_cast<std::uint64_t>(static_cast<double>(blockCount()) / std::numbers::phi);
    while (std::gcd(skip_, blockCount()) != 1) ++skip_;
}

std::uint64_t BlockPlan::largestReplicate() const { return quotientUp(samples_, replicates_); }

BlockSamples BlockPlan::samplesOf(std::uint64_t block) const {
    const std::uint64_t replicate = block / blocksPerReplicate_;
    const std::uint64_t place = block % blocksPerReplicate_;
    const std::uint64_t size = samples_ / replicates_ + (replicate < samples_ % replicates_ ? 1 : 0);
    BlockSamples samples{
        .replicate = replicate, .replicateSize = size, .endsReplicate = place + 1 == blocksPerReplicate_};
    if (isStratified()) {
        samples.first = place * size / blocksPerReplicate_;
        samples.count = static_cast<std::size_t>((place + 1) * size / blocksPerReplicate_ - samples.first);
        samples.neighbours = neighbourCount;
    } else if (sampling_ == Sampling::latinHypercube) {
        // Each block spans the whole cube, so that a shuffle within the block pairs the dimensions at random.
        samples.first = place;
        samples.stride = blocksPerReplicate_;
        samples.count = static_cast<std::size_t>(quotientUp(size - place, blocksPerReplicate_));
    } else {
        samples.first = place * perBlock_;
        samples.count = static_cast<std::size_t>(std::min<std::uint64_t>(size - samples.first, perBlock_));
    }
    return samples;
}

std::uint64_t BlockPlan::blockAt(std::uint64_t turn) const {
    return isStratified() ? (turn + 1) * skip_ % blockCount() : turn;
}

std::uint64_t BlockPlan::blockOfSlice(std::uint64_t slice) const { return ((slice + 1) * blockCount() - 1) / samples_; }

}  // namespace optionscope
