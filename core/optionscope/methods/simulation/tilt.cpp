#include "optionscope/methods/simulation/tilt.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/random/ziggurat.hpp"

namespace optionscope {
namespace {

/// Divides a replicate into groups that are each spread about as evenly as the whole.
std::uint64_t groupOf(Sampling sampling, std::uint64_t sample, std::uint64_t replicateSize, RandomStream& stream) {
    if (sampling == Sampling::pseudo) return stream.bits() % Tilt::groups;
    return (sampling == Sampling::stratified ? sample : sample * Tilt::groups / replicateSize) % Tilt::groups;
}

}  // namespace

Tilt::Tilt(std::vector<double> shifts, double scatter)
    : shifts_(std::move(shifts)), scatter_(scatter), ownShifts_(shifts_.size()), scores_(shifts_.size()) {}

void Tilt::startBlock(Sampling sampling, const BlockSamples& samples, std::size_t samplesPerBlock, std::uint64_t group,
                      RandomStream& stream) {
    Column drifts{};
    for (std::size_t i = 0; i < blockSize; ++i) {
        const bool isTwin = i >= samplesPerBlock;
        drifts[i] = isTwin ? drifts[i - samplesPerBlock]
                    : scatter_ > 0 || groupOf(sampling, samples.first + i, samples.replicateSize, stream) != group ? 1
                                                                                                                   : 0;
    }
    for (std::size_t factor = 0; factor < shifts_.size(); ++factor) {
        Column& own = ownShifts_[factor];
        if (scatter_ > 0) fillByZiggurat(stream, own);
        scale(own, scatter_);
        addScaled(own, shifts_[factor], drifts);
        scores_[factor].fill(0);
    }
}

void Tilt::apply(std::span<Column> normals, double rootShare) {
    for (std::size_t factor = 0; factor < shifts_.size(); ++factor) {
        addScaled(normals[factor], rootShare, ownShifts_[factor]);
        addScaled(scores_[factor], rootShare, normals[factor]);
    }
}

Column Tilt::logWeights() const {
    const double variance = 1 + scatter_ * scatter_;  // of a factor's final value
    Column logWeights{};
    for (std::size_t path = 0; path < blockSize; ++path) {
        double logRatio = 0;  // of the path's likelihood with the drift to that without
        for (std::size_t factor = 0; factor < shifts_.size(); ++factor) {
            const double score = scores_[factor][path];
            logRatio += (score * score - std::pow(score - shifts_[factor], 2) / variance) / 2;
        }
        const double larger = std::max(logRatio, 0.0);
        const double mixture = (std::exp(-larger) + (groups - 1) * std::exp(logRatio - larger)) / groups;
        logWeights[path] = scatter_ > 0 ? -logRatio : -larger - std::log(mixture);
    }
    return logWeights;
}

}  // namespace optionscope
