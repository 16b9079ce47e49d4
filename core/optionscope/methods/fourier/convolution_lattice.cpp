#include "optionscope/methods/fourier/convolution_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "optionscope/math/convolution.hpp"
#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/escrow.hpp"

namespace optionscope {
namespace {

class ConvolutionLattice final : public Lattice {
public:
    ConvolutionLattice(const Problem& leg, const Problem& frame, int points)
        : leg_(leg), times_(gridDatesOf(leg)), isSteady_(!leg.hasCurves()), convolution_(points) {
        const Range span = convolutionSpan(frame);
        spacing_ = (span.most - span.least) / points;
        spotNode_ = std::clamp<int>(std::lround(-span.least / spacing_), 2, points - 3);
        for (int node = 0; node < points; ++node)
            prices_.push_back(frame.market.spot[0] * std::exp((node - spotNode_) * spacing_));
        // Where the function dies away slowly, the values ripple from node to node.
        const int room = std::min(spotNode_, points - 1 - spotNode_) / 2;
        stride_ = static_cast<int>(
            std::clamp<double>(logDeviationOf(frame.model, frame.market, 0, times_[1]) / spacing_ / 16, 1, room));
    }

    [[nodiscard]] int steps() const override { return static_cast<int>(times_.size()) - 1; }
    [[nodiscard]] double time(int step) const override { return times_[step]; }
    [[nodiscard]] std::size_t width() const override { return prices_.size() + laneCount; }
    [[nodiscard]] double cost() const override { return 60; }
    Slice slice(int /*step*/) override { return {prices_, 0, 0, prices_.size()}; }

    void stepBack(int step, Sheet sheet, const Constraints& /*constraints*/) override {
        const double length = time(step + 1) - time(step);
        if (!isSteady_ || std::abs(length - filterLength_) > 1e-12 * length)
            filter_ = filterOver(time(step), time(step + 1));
        filterLength_ = length;
        carry(filter_, time(step), time(step + 1), sheet.data);
    }

    Reading read(Sheet sheet, std::size_t /*first*/, std::size_t /*end*/) override {
        const auto around = [&](const double* values) {
            std::array<double, 5> picked{};
            for (int k = 0; k < 5; ++k) picked.at(k) = values[spotNode_ + (k - 2) * stride_];
            return picked;
        };
        const Local local = interpolate(around(prices_.data()), around(sheet.data).data(), leg_.market.spot[0], 5);
        // Theta is what one more short step would add.
        const double moment = 1e-6 * times_[1];
        std::vector<double> earlier(sheet.data, sheet.data + prices_.size());
        carry(filterOver(0, moment), 0, moment, earlier.data());
        return {local.value, local.slope, local.curvature, (sheet.data[spotNode_] - earlier[spotNode_]) / moment};
    }

private:
    [[nodiscard]] Convolution::Filter filterOver(double from, double to) const {
        const Transform later = transformOf(leg_.model, 0, isSteady_ ? to - from : to).value();
        const Transform earlier = transformOf(leg_.model, 0, from).value();
        const double growth = leg_.market.growth(0, from, to);
        const double interest = leg_.market.rate.integral(from, to);
        const double perWave = 2 * std::numbers::pi / (spacing_ * static_cast<double>(prices_.size()));
        bool isSpent = false;
        return convolution_.filter([&](std::size_t wave) {
            if (isSpent) return Complex{};
            // The real part leaves ruin out.
            const Complex power{1e-100, perWave * static_cast<double>(wave)};
            const Complex exponent = later.logMoment(power) - (isSteady_ ? 0 : earlier.logMoment(power));
            isSpent = exponent.real() < -40 && (!isSteady_ || later.logMomentBound(power) < -40);
            return expOf(exponent + power * growth - interest);
        });
    }

    /// The straight line through the two ends is carried exactly. What is left is zero at both, so it can wrap around.
    void carry(const Convolution::Filter& filter, double from, double to, double* values) {
        const std::span<double> all(values, prices_.size());
        const double slope = (all.back() - all.front()) / (prices_.back() - prices_.front());
        const double level = all.front() - slope * prices_.front();
        lanes::transform(all, prices_, all, [=](Lanes value, Lanes price) { return value - (level + slope * price); });
        convolution_.apply(filter, values);
        const double discount = std::exp(-leg_.market.rate.integral(from, to));
        const double kept = std::exp(-leg_.market.dividendYield[0].integral(from, to));
        // The ends have seen round the back, so they keep to the line.
        all.front() = all.back() = 0;
        lanes::transform(all, prices_, all,
                         [=](Lanes rest, Lanes price) { return rest + (discount * level + kept * slope * price); });
    }

    Problem leg_;
    std::vector<double> times_;
    bool isSteady_;
    Convolution convolution_;
    Convolution::Filter filter_;
    double filterLength_ = -1;
    std::vector<double> prices_;
    double spacing_ = 0;
    int spotNode_ = 0;
    int stride_ = 1;
};

}  // namespace

Range convolutionSpan(const Problem& leg) {
    const Market& market = leg.market;
    const double end = horizonOf(leg.contract) + leg.thetaShift;
    const Transform transform = transformOf(leg.model, 0, end).value();
    const double logDeviation = logDeviationOf(leg.model, market, 0, end);
    const Layer layer = claimOf(leg.contract).front();
    // Chernoff's bound, for a chance of 1e-10 under the weight of the payoff's growth.
    const auto reach = [&](double direction) {
        const double power = layer.growthPower(market.spot[0], logDeviation, direction);
        double least = unbounded;
        for (double extra = 0.02; extra < 20 / logDeviation + 1; extra *= 1.25) {
            const double exponent = transform.logMoment(direction * (power + extra)).real();
            if (std::isfinite(exponent)) least = std::min(least, (std::max(exponent, 0.0) + 23) / extra);
        }
        return least;
    };
    Range drift{0, 0};
    for (const double time : piecesOf({&market.rate, &market.dividendYield[0]}, end))
        drift = {std::min(drift.least, market.growth(0, 0, time)), std::max(drift.most, market.growth(0, 0, time))};
    // Ruin, and a dividend that takes all, are valued as the lowest node is.
    const std::span<const JumpKind> jumps = jumpsOf(leg.model);
    const bool mayBeRuined =
        std::any_of(jumps.begin(), jumps.end(), [](const JumpKind& kind) { return kind.isRuin(); });
    const double deepest = 20 + logDeviation * logDeviation;
    const double low =
        std::exp(drift.least - (mayBeRuined ? deepest : std::min(reach(-1), deepest + 7 * logDeviation)));
    double dividends = 0;
    for (const Dividend& dividend : market.dividendsBy(end)) dividends += dividend.amount / market.spot[0];
    return {std::log(std::max(low - dividends, std::min(low, 1e-6))), drift.most + reach(1)};
}

std::unique_ptr<Lattice> convolutionLattice(const Problem& leg, const Problem& frame, int points) {
    return withEscrow(leg, std::make_unique<ConvolutionLattice>(leg.lessEscrow(), frame.lessEscrow(), points));
}

}  // namespace optionscope
