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
    const std::size_t count = samples.count;
    const std::size_t tail = std::min<std::size_t>(3, count);
    const std::size_t begin = samples.first == 0 ? tail : 0;
    const std::size_t end = samples.endsReplicate ? std::max(begin, count - tail) : count;

    double firstDifferences = 0;
    const auto addInwardDifference = [&](std::size_t i) {
        const bool isLow = 2 * (samples.first + i) + 1 < samples.replicateSize;
        const double difference = values[i] - values[isLow ? i + 1 : i - 1];
        firstDifferences += difference * difference;
    };
    for (std::size_t i = 0; i < begin; ++i) addInwardDifference(i);
    for (std::size_t i = end; i < count; ++i) addInwardDifference(i);

    const auto squaredBend = [](auto below, auto own, auto above) {
        const auto bend = (above - own) - (own - below);
        return bend * bend;
    };
    double secondDifferences = begin == 0 ? squaredBend(values[count + 1], values[0], values[1]) : 0;
    Lanes sums{};
    std::size_t i = std::max<std::size_t>(begin, 1);
    for (; i + laneCount <= end; i += laneCount)
        sums += squaredBend(lanes::load(&values[i - 1]), lanes::load(&values[i]), lanes::load(&values[i + 1]));
    if (i < end) secondDifferences += squaredBend(values[i - 1], values[i], values[i + 1]);
    secondDifferences += lanes::sum(sums);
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
