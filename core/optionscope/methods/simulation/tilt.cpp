#include "optionscope/methods/simulation/tilt.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/normal.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {
namespace {

/// Divides a replicate into groups that are each spread about as evenly as the whole.
std::uint64_t groupOf(Sampling sampling, std::uint64_t sample, std::uint64_t replicateSize, RandomStream& stream) {
    if (sampling == Sampling::pseudo) return stream.bits() % Tilt::groups;
    return sample * Tilt::groups / replicateSize % Tilt::groups;
}

/// The value that has the same rank in the mixture of drifts as `z` has among standard normals. It lies between z and
/// z + shift. Newton's method from `guess`, with bisection where a step would leave the bracket.
double mixtureQuantile(double z, double shift, double guess) {
    // Probabilities keep their digits only in the lower tail.
    const double side = z > 0 ? -1 : 1;
    z *= side;
    shift *= side;
    const double target = Tilt::groups * normalCdf(z);
    double low = z + std::min(shift, 0.0);
    double high = z + std::max(shift, 0.0);
    double x = std::clamp(side * guess, low, high);
    for (int iteration = 0; iteration < 100; ++iteration) {
        const double excess = normalCdf(x) + (Tilt::groups - 1) * normalCdf(x - shift) - target;
        const double step = excess / (normalDensity(x) + (Tilt::groups - 1) * normalDensity(x - shift));
        // The error after a step is about its square.
        if (std::abs(step) < 1e-7) return side * (x - step);
        (excess > 0 ? high : low) = x;
        x = x - step > low && x - step < high ? x - step : (low + high) / 2;
    }
    return side * x;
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
                    : scatter_ > 0 || groupOf(sampling, samples.first + i * samples.stride, samples.replicateSize,
                                              stream) != group
                        ? 1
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

void Tilt::startSlices(const Column& finalValues, const BlockSamples& samples, std::size_t samplesPerBlock,
                       RandomStream& stream) {
    const double shift = shifts_.front();
    for (Column& own : ownShifts_) own.fill(0);
    for (Column& score : scores_) score.fill(0);
    for (std::size_t start = 0; start < blockSize; start += samplesPerBlock) {
        double moved = 0;
        for (std::size_t i = 0; i < samples.count + samples.neighbours; ++i) {
            const double z = start == 0 ? finalValues[i] : -finalValues[i];
            moved = mixtureQuantile(z, shift, moved);
            ownShifts_.front()[start + i] = moved - z;
            if (shifts_.size() == 1) continue;
            // The other factors drift with the chance, by Bayes's rule, that the first one did.
            const double oddsAgainst = std::exp(shift * (shift / 2 - moved)) / (groups - 1);
            if (stream.uniform() * (1 + oddsAgainst) >= 1) continue;
            for (std::size_t factor = 1; factor < shifts_.size(); ++factor)
                ownShifts_[factor][start + i] = shifts_[factor];
        }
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
