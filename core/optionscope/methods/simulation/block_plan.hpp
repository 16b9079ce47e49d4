#pragma once

#include <cstddef>
#include <cstdint>

#include "optionscope/math/column.hpp"
#include "optionscope/methods/simulation/monte_carlo.hpp"

namespace optionscope {

/// The samples (paths, or antithetic pairs) that one block holds.
struct BlockSamples {
    std::uint64_t replicate = 0;
    std::uint64_t first = 0;   ///< within the replicate
    std::uint64_t stride = 1;  ///< from each sample's number to the next one's
    std::size_t count = 0;
    /// Drawn after the block's own samples, for the standard error alone: one in the slice above them, then one in the
    /// slice below.
    std::size_t neighbours = 0;
    std::uint64_t replicateSize = 0;
    bool endsReplicate = false;
};

/// Divides a simulation into blocks.
///
/// Evenly spread samples are not independent, so their own scatter overstates the error. A stratified sample is one
/// set, and each block is a run of neighbouring slices. The other schemes have no neighbours to compare, so they are
/// drawn as several independently randomised replicates.
class BlockPlan {
public:
    /// Enough that 1.96 standard errors are near a 95% interval although the means are skewed.
    static constexpr std::uint64_t leastReplicates = 64;

    explicit BlockPlan(const MonteCarlo& method);

    [[nodiscard]] std::uint64_t sampleCount() const { return samples_; }
    /// The lanes that are drawn. When antithetic, the rest of a block holds their twins.
    [[nodiscard]] std::size_t samplesPerBlock() const { return perBlock_; }
    [[nodiscard]] std::uint64_t blockCount() const { return replicates_ * blocksPerReplicate_; }
    [[nodiscard]] std::uint64_t replicateCount() const { return replicates_; }
    [[nodiscard]] std::uint64_t largestReplicate() const;
    [[nodiscard]] bool isReplicated() const { return replicates_ > 1; }
    [[nodiscard]] bool isStratified() const { return sampling_ == Sampling::stratified; }

    [[nodiscard]] BlockSamples samplesOf(std::uint64_t block) const;
    /// The block to run at this turn. The blocks run so far are always a fair sample of them all.
    [[nodiscard]] std::uint64_t blockAt(std::uint64_t turn) const;
    /// When stratified.
    [[nodiscard]] std::uint64_t blockOfSlice(std::uint64_t slice) const;

private:
    Sampling sampling_;
    std::uint64_t samples_;
    std::size_t perBlock_;
    std::uint64_t replicates_ = 1;
    std::uint64_t blocksPerReplicate_ = 0;
    std::uint64_t skip_ = 1;  ///< from one turn's block to the next, when stratified
};

}  // namespace optionscope
