#include "optionscope/methods/fourier/convolution_lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/escrow.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"

namespace optionscope {
namespace {

/// The binomial weights over this many nodes each way have a standard deviation of three nodes.
constexpr int smoothingReach = 18;

class ConvolutionLattice final : public Lattice {
public:
    ConvolutionLattice(const Problem& leg, const ConvolutionLayout& layout)
        : leg_(leg), times_(gridDatesOf(leg)), isSteady_(!leg.hasCurves()), nodes_(layout) {
        spotNode_ = nodes_.nodeNear(layout.anchor);
        // Where the function dies away slowly, the values ripple from node to node.
        const int room = std::min(spotNode_, layout.points - 1 - spotNode_) / 2;
        stride_ = static_cast<int>(
            std::clamp<double>(logDeviationOf(leg.model, leg.market, 0, times_[1]) / nodes_.spacing() / 16, 1, room));
        // Each exercise date then leaves a kink whose ripples reach the spot.
        const Complex shortestWave{1e-100, std::numbers::pi / nodes_.spacing()};
        if (exercisesEarly(leg.contract) &&
            transformOf(leg.model, 0, times_[1]).value().logMoment(shortestWave).real() > -15)
            smoothing_ = std::min(smoothingReach, 2 * (room - stride_));
    }

    [[nodiscard]] int steps() const override { return static_cast<int>(times_.size()) - 1; }
    [[nodiscard]] double time(int step) const override { return times_[step]; }
    [[nodiscard]] std::size_t width() const override { return nodes_.prices().size() + laneCount; }
    [[nodiscard]] double cost() const override { return 60; }
    Slice slice(int /*step*/) override { return {nodes_.prices(), 0, 0, nodes_.prices().size()}; }

    void stepBack(int step, Sheet sheet, const Constraints& /*constraints*/) override {
        const double length = time(step + 1) - time(step);
        if (!isSteady_ || std::abs(length - carrierLength_) > 1e-12 * length)
            carrier_ = carrierOver(time(step), time(step + 1));
        carrierLength_ = length;
        nodes_.carry(carrier_, sheet.data);
    }

    Reading read(Sheet sheet, std::size_t /*first*/, std::size_t /*end*/) override {
        const auto around = [&](const double* values) {
            std::array<double, 5> picked{};
            for (int k = 0; k < 5; ++k) picked.at(k) = smoothedAt(values + spotNode_ + (k - 2) * stride_, smoothing_);
            return picked;
        };
        const std::array prices = around(nodes_.prices().data());
        const Local local = interpolate(prices, around(sheet.data).data(), leg_.market.spot[0], 5);
        // Theta is what one more short step would add.
        const double moment = 1e-6 * times_[1];
        std::vector<double> earlier(sheet.data, sheet.data + nodes_.prices().size());
        nodes_.carry(carrierOver(0, moment), earlier.data());
        // So short a step magnifies the shortest waves, which the kink where the ends meet has left.
        const int reach = std::max(smoothing_, 2);
        return {smoothing_ > 0 ? sheet.data[spotNode_] : local.value, local.slope, local.curvature,
                (smoothedAt(sheet.data + spotNode_, reach) - smoothedAt(&earlier[spotNode_], reach)) / moment};
    }

private:
    /// A binomial mean of the nodes around one. Its weights are positive, so a convex value stays convex.
    static double smoothedAt(const double* node, int reach) {
        double weight = std::exp2(-2 * reach);
        double sum = 0;
        for (int k = -reach; k <= reach; ++k) {
            sum += weight * node[k];
            weight *= static_cast<double>(reach - k) / (reach + k + 1);
        }
        return sum;
    }

    [[nodiscard]] ConvolutionNodes::Carrier carrierOver(double from, double to) const {
        const Transform later = transformOf(leg_.model, 0, isSteady_ ? to - from : to).value();
        const Transform earlier = transformOf(leg_.model, 0, from).value();
        const double growth = leg_.market.growth(0, from, to);
        const double interest = leg_.market.rate.integral(from, to);
        bool isSpent = false;
        const auto gain = [&](double frequency) {
            if (isSpent) return Complex{};
            // The real part leaves ruin out.
            const Complex power{1e-100, frequency};
            const Complex exponent = later.logMoment(power) - (isSteady_ ? 0 : earlier.logMoment(power));
            isSpent = exponent.real() < -40 && (!isSteady_ || later.logMomentBound(power) < -40);
            return expOf(exponent + power * growth - interest);
        };
        return nodes_.carrier(gain, std::exp(-interest), std::exp(-leg_.market.dividendYield[0].integral(from, to)));
    }

    Problem leg_;
    std::vector<double> times_;
    bool isSteady_;
    ConvolutionNodes nodes_;
    ConvolutionNodes::Carrier carrier_;
    double carrierLength_ = -1;
    int spotNode_ = 0;
    int stride_ = 1;
    int smoothing_ = 0;  ///< nodes on each side
};

}  // namespace

ConvolutionLayout layoutFor(const Problem& frame, int points) {
    const Problem moved = frame.lessEscrow();
    const Range span = tailSpanOf(moved);
    const double spot = moved.market.spot[0];
    return {.points = points, .anchor = spot, .prices = {spot * std::exp(span.least), spot * std::exp(span.most)}};
}

std::unique_ptr<Lattice> convolutionLattice(const Problem& leg, const ConvolutionLayout& layout) {
    return withEscrow(leg, std::make_unique<ConvolutionLattice>(leg.lessEscrow(), layout));
}

}  // namespace optionscope
