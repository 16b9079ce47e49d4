#include "optionscope/methods/simulation/tally.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {
namespace {

/// The sum of each slice's variance, estimated from its one sample and those of its neighbours.
///
/// A second difference cancels the trend across three slices, and its square has six times their variance. That fails
/// in the tails, where a call has nearly all of its variance in the last slice: when that sample falls low, nothing
/// shows how high it might have been. So the outermost slices take first differences, which keep the trend. For a call,
/// 95% intervals cover 89% with one such slice at each end, and 97% with three.
double sumOfSliceVariances(const Column& values, const BlockSamples& samples) {
    constexpr std::uint64_t tailSlices = 3;
    double firstDifferences = 0;
    double secondDifferences = 0;
    double below = values[samples.count + 1];
    for (std::size_t i = 0; i < samples.count; ++i) {
        const std::uint64_t slicesBelow = samples.first + i;
        const std::uint64_t slicesAbove = samples.replicateSize - 1 - slicesBelow;
        const double rise = values[i] - below;
        const double nextRise = values[i + 1] - values[i];
        if (std::min(slicesBelow, slicesAbove) >= tailSlices) {
            secondDifferences += (nextRise - rise) * (nextRise - rise);
        } else {
            firstDifferences += slicesBelow < slicesAbove ? nextRise * nextRise : rise * rise;
        }
        below = values[i];
    }
    return firstDifferences / 2 + secondDifferences / 6;
}

}  // namespace

Moments Tally::summaryOf(const Column& values, const BlockSamples& samples) {
    Moments summary = Moments::of({values.data(), samples.count});
    if (samples.neighbours > 0) summary.squaredDeviations = sumOfSliceVariances(values, samples);
    return summary;
}

void Tally::add(const Moments& summary, const BlockSamples& samples) {
    samples_.merge(summary);
    if (plan_.isStratified()) {
        groups_.merge({1, summary.mean, 0});
        sliceVariances_ += summary.squaredDeviations;
    } else if (plan_.isReplicated() && samples.endsReplicate) {
        groups_.merge({1, samples_.mean, 0});
        samples_ = {};
    }
}

bool Tally::isReady() const {
    // A stratified block is so narrow that it says little more than one path would.
    if (plan_.isStratified())
        return groups_.count >= static_cast<double>(std::min<std::uint64_t>(plan_.blockCount(), 16));
    return (plan_.isReplicated() ? groups_ : samples_).count > 1;
}

double Tally::standardError() const {
    if (!plan_.isStratified()) return (plan_.isReplicated() ? groups_ : samples_).standardError();
    // Until every block has run, those so far are a sample of the blocks, drawn without replacement.
    const double shareLeft = 1 - samples_.count / static_cast<double>(plan_.sampleCount());
    return std::hypot(std::sqrt(sliceVariances_) / samples_.count, std::sqrt(shareLeft) * groups_.standardError());
}

}  // namespace optionscope
