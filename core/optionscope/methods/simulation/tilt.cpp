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

/// Finds the value that has the same rank in the mixture of drifts as z has among standard normals. It lies between z
/// and z + shift. Each search starts from the last, so neighbouring slices take one step of Newton's method.
class MixtureQuantile {
public:
    explicit MixtureQuantile(double shift) : shift_(shift) {}

    double operator()(double z) {
        // Probabilities keep their digits only in the lower tail, so the upper one is mirrored.
        if ((z > 0) != (side_ < 0)) {
            side_ = -side_;
            x_ = -x_;
            target_ = Tilt::groups - target_;
        }
        z *= side_;
        const double shift = side_ * shift_;
        const double before = std::exchange(target_, Tilt::groups * cdfFromDensity(z, normalDensity(z)));
        double low = z + std::min(shift, 0.0);
        double high = z + std::max(shift, 0.0);
        double step = (before - target_) / density_;
        for (int iteration = 0; iteration < 100; ++iteration) {
            x_ = x_ - step > low && x_ - step < high ? x_ - step : (low + high) / 2;
            const double still = normalDensity(x_);
            const double drifting = normalDensity(x_ - shift);
            const double excess =
                cdfFromDensity(x_, still) + (Tilt::groups - 1) * cdfFromDensity(x_ - shift, drifting) - target_;
            density_ = still + (Tilt::groups - 1) * drifting;
            step = excess / density_;
            // The error after a step is about its square.
            if (std::abs(step) < 1e-6) return side_ * (x_ -= step);
            (excess > 0 ? high : low) = x_;
        }
        return side_ * x_;
    }

private:
    double shift_;
    double side_ = 1;
    // Of the last search, on its side. The probability and the density are `groups` times the true ones.
    double x_ = 0;
    double target_ = 0;
    double density_ = 1;
};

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
        MixtureQuantile quantile(shift);
        for (std::size_t i = 0; i < samples.count + samples.neighbours; ++i) {
            const double z = start == 0 ? finalValues[i] : -finalValues[i];
            const double moved = quantile(z);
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
            const double gap = score - shifts_[factor];
            logRatio += (score * score - gap * gap / variance) / 2;
        }
        const double larger = std::max(logRatio, 0.0);
        const double smaller = std::exp(-std::abs(logRatio));  // of the two likelihoods, over the larger
        const double mixture = (logRatio > 0 ? smaller + (groups - 1) : 1 + (groups - 1) * smaller) / groups;
        logWeights[path] = scatter_ > 0 ? -logRatio : -larger - std::log(mixture);
    }
    return logWeights;
}

}  // namespace optionscope
