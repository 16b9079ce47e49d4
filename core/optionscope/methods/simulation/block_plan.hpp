#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "optionscope/math/column.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// The samples (paths, or antithetic pairs) that one block holds.
struct BlockSamples {
    std::uint64_t replicate = 0;
    std::uint64_t first = 0;  ///< within the replicate
    std::size_t count = 0;
    std::uint64_t replicateSize = 0;
    bool endsReplicate = false;
};

/// Divides a simulation into blocks.
///
/// Evenly spread samples are not independent, so their own scatter overstates the error. They are drawn as several
/// independently randomised replicates, and the scatter of the replicates' means gives the standard error.
class BlockPlan {
public:
    /// Enough that 1.96 standard errors are near a 95% interval although the means are skewed.
    static constexpr std::uint64_t leastReplicates = 64;

    explicit BlockPlan(const MonteCarlo& method)
        : samples_(method.paths),
          perBlock_(method.antithetic ? blockSize / 2 : blockSize),
          replicates_(method.sampling == Sampling::pseudo ? 1 : std::min(samples_, leastReplicates)) {
        // A hypercube's permutations take memory, so each is one block.
        if (method.sampling == Sampling::latinHypercube)
            replicates_ = std::max(replicates_, quotientUp(samples_, perBlock_));
        blocksPerReplicate_ = quotientUp(largestReplicate(), perBlock_);
    }

    [[nodiscard]] std::size_t samplesPerBlock() const { return perBlock_; }
    [[nodiscard]] std::uint64_t blockCount() const { return replicates_ * blocksPerReplicate_; }
    [[nodiscard]] std::uint64_t largestReplicate() const { return quotientUp(samples_, replicates_); }
    [[nodiscard]] bool isReplicated() const { return replicates_ > 1; }

    [[nodiscard]] BlockSamples samplesOf(std::uint64_t block) const {
        const std::uint64_t replicate = block / blocksPerReplicate_;
        const std::uint64_t size = samples_ / replicates_ + (replicate < samples_ % replicates_ ? 1 : 0);
        const std::uint64_t first = block % blocksPerReplicate_ * perBlock_;
        const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(size - first, perBlock_));
        return {replicate, first, count, size, (block + 1) % blocksPerReplicate_ == 0};
    }

private:
    static std::uint64_t quotientUp(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

    std::uint64_t samples_;
    std::size_t perBlock_;
    std::uint64_t replicates_;
    std::uint64_t blocksPerReplicate_ = 0;
};

}  // namespace optionscope
