#pragma once

#include "optionscope/math/moments.hpp"
#include "optionscope/methods/simulation/block_plan.hpp"

namespace optionscope {

/// One quantity's running mean, with a standard error that is valid for the sampling: from the samples themselves if
/// they are independent, from neighbouring slices if they are stratified, and otherwise from the means of whole
/// replicates.
class Tally {
public:
    explicit Tally(const BlockPlan& plan) : plan_(plan) {}

    /// All that `add` needs of a block. When stratified, the squared deviations are from each slice's own mean.
    static Moments summaryOf(const Column& values, const BlockSamples& samples);
    /// In the plan's order of turns.
    void add(const Moments& summary, const BlockSamples& samples);

    /// Whether there is enough for a standard error.
    [[nodiscard]] bool isReady() const;
    [[nodiscard]] double mean() const { return (plan_.isReplicated() ? groups_ : samples_).mean; }
    [[nodiscard]] double standardError() const;

private:
    BlockPlan plan_;
    Moments samples_;  ///< when replicated, only those of the unfinished replicate
    Moments groups_;   ///< of the means of replicates, or of stratified blocks
    double sliceVariances_ = 0;
};

}  // namespace optionscope
