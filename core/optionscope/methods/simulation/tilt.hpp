#pragma once

#include <span>
#include <vector>

#include "optionscope/methods/simulation/block_plan.hpp"
#include "optionscope/random/stream.hpp"

namespace optionscope {

/// Importance sampling: a constant drift on each independent factor, and the weights that undo it.
///
/// One sample in eight gets no drift, and all are weighted as draws from that mixture (Hesterberg 1995). No weight then
/// exceeds 8. Without that, whatever is paid or hedged where the drift leads away from is met too rarely, and too
/// heavily, for the standard error to hold.
class Tilt {
public:
    /// `shifts` move each factor's final value, in standard deviations. With `scatter`, for a search, each path's own
    /// shifts are instead drawn around those with that standard deviation.
    explicit Tilt(std::vector<double> shifts, double scatter = 0);

    /// `group` is random from 0 to 7, and the same throughout a replicate.
    void startBlock(Sampling sampling, const BlockSamples& samples, std::size_t samplesPerBlock, std::uint64_t group,
                    RandomStream& stream);

    /// In place of `startBlock`, when stratified. The first factor's final values, in standard deviations, move to the
    /// same slices of the mixture, so that neighbours stay alike.
    void startSlices(const Column& finalValues, const BlockSamples& samples, std::size_t samplesPerBlock,
                     RandomStream& stream);

    /// Adds the drift to one step's normals. `rootShare` is the square root of the step's share of the time.
    void apply(std::span<Column> normals, double rootShare);

    /// After the last step: each factor's final value in standard deviations.
    [[nodiscard]] const std::vector<Column>& scores() const { return scores_; }
    /// With `scatter`, only up to a constant.
    [[nodiscard]] Column logWeights() const;

    static constexpr std::uint64_t groups = 8;

private:
    std::vector<double> shifts_;
    double scatter_;
    std::vector<Column> ownShifts_;
    std::vector<Column> scores_;
};

}  // namespace optionscope
