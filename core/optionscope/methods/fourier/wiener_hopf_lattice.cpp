#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "optionscope/math/interpolation.hpp"
#include "optionscope/math/lanes.hpp"
#include "optionscope/math/resampler.hpp"
#include "optionscope/methods/fourier/convolution_lattice.hpp"
#include "optionscope/methods/rollback/claim.hpp"

// Over a step of exponentially random length, a Lévy process's return is the sum of its highest point and a fall from
// there that is independent of it. So the path's extremes are those of a walk that takes these parts in turn, and a
// barrier need be looked at only between a rise and a fall (Kudryavtsev and Levendorskii 2009; Kuznetsov, Kyprianou,
// Pardo and van Schaik 2011). A fall and the next rise make a whole step, so only the two end steps need the parts.

namespace optionscope {
namespace {

/// The integrals are over the logarithm of the frequency, in steps of this size. They are then good to about 1e-12.
constexpr double logStep = 0.1;
/// Their terms die away as exp(-distance), so this many steps each way leave about as little.
constexpr int stepsInTail = 280;

/// The logarithms of the characteristic functions of a step's return and of its highest point, each scaled to be 0 at a
/// frequency of 0. The second is the part of the first that is analytic in the upper half-plane, by Cauchy's integral.
class WienerHopfFactors {
public:
    WienerHopfFactors(const std::function<Complex(double)>& logWhole, double least, double most) {
        const int count = static_cast<int>(std::log(most / least) / logStep) + 7;
        // Halfway between the places at which the parts are wanted, which takes the principal value.
        const double first = std::log(least) - 3 * logStep;
        std::vector<Complex> wholes;
        for (int i = -stepsInTail; i < count + stepsInTail; ++i) {
            const double frequency = std::exp(first + (i + 0.5) * logStep);
            const Complex whole = wholes.emplace_back(logWhole(frequency));
            logFallAtOne_ +=
                (whole.real() * frequency + whole.imag()) / (frequency * frequency + 1) * logStep / std::numbers::pi;
        }
        std::vector<std::array<double, 2>> kernels;
        for (int k = -stepsInTail; k < stepsInTail; ++k) {
            const double distance = (k + 0.5) * logStep;
            const double weight = logStep / (2 * std::numbers::pi * std::sinh(distance));
            kernels.push_back({weight * std::exp(-distance), -weight});
        }
        for (int i = 0; i < count; ++i) {
            places_.push_back(first + i * logStep);
            std::array<double, 2> sum{};
            for (std::size_t k = 0; k < kernels.size(); ++k) {
                sum[0] += kernels[k][0] * wholes[i + k].imag();
                sum[1] += kernels[k][1] * wholes[i + k].real();
            }
            halfGaps_.insert(halfGaps_.end(), sum.begin(), sum.end());
        }
    }

    /// Gives half of the rise's logarithm less the fall's, at any frequency in range.
    [[nodiscard]] std::function<Complex(double)> halfGap() const {
        return [this, between = Resampler<6>(places_)](double frequency) mutable {
            if (frequency == 0) return Complex{};
            const auto weights = between.at(std::log(frequency));
            return Complex{weights.on(halfGaps_.data(), 2), weights.on(halfGaps_.data() + 1, 2)};
        };
    }
    /// ln E[exp(the fall)]
    [[nodiscard]] double logFallAtOne() const { return logFallAtOne_; }

private:
    std::vector<double> places_;
    std::vector<double> halfGaps_;  ///< real and imaginary parts in turn
    double logFallAtOne_ = 0;
};

class WienerHopfLattice final : public Lattice {
public:
    WienerHopfLattice(const Problem& leg, const ConvolutionLayout& layout, int steps, bool isUpper)
        : steps_(steps),
          expiry_(expiryOf(leg.contract)),
          thetaShift_(leg.thetaShift),
          spot_(leg.market.spot[0]),
          barrier_(layout.anchor),
          isUpper_(isUpper),
          logDeviation_(leg.logDeviation()),
          nodes_(layout) {
        const double length = leg.timeLeft() / steps;
        const Transform transform = transformOf(leg.model, 0, length).value();
        const double growth = leg.market.growth(0, 0, length);
        const double discount = 1 / (1 + leg.market.rate.integral(0, length));
        const double kept = 1 / (1 + leg.market.dividendYield[0].integral(0, length));
        const auto inverseAt = [&](double frequency) {
            const Complex power{1e-100, frequency};
            return 1.0 - discount * (transform.logMoment(power) + power * growth);
        };
        std::vector<Complex> wholes;
        whole_ =
            nodes_.carrier([&](double frequency) { return discount * wholes.emplace_back(1.0 / inverseAt(frequency)); },
                           discount, kept);

        const double least = nodes_.leastFrequency();
        const WienerHopfFactors factors([&](double frequency) { return -std::log(inverseAt(frequency)); }, least,
                                        least * layout.points / 2);
        // Each part takes half of the discount.
        const double root = std::sqrt(discount);
        std::vector<Complex> rises;
        const auto riseAt = [&, halfGap = factors.halfGap()](double frequency) {
            return root * rises.emplace_back(std::sqrt(wholes[rises.size()]) * expOf(halfGap(frequency)));
        };
        const double fallOfSlope = root * std::exp(factors.logFallAtOne());
        first_ = nodes_.carrier(riseAt, root, kept / fallOfSlope);
        std::size_t wave = 0;
        const auto fallAt = [&](double /*frequency*/) {
            const Complex fall = root * wholes[wave] / rises[wave];
            ++wave;
            return fall;
        };
        last_ = nodes_.carrier(fallAt, root, fallOfSlope);
        if (!isUpper) std::swap(first_, last_);
    }

    [[nodiscard]] int steps() const override { return steps_ + 1; }
    [[nodiscard]] double time(int step) const override {
        return step == 0 ? 0 : thetaShift_ + expiry_ * std::min((step - 0.5) / steps_, 1.0);
    }
    [[nodiscard]] std::size_t width() const override { return nodes_.prices().size() + laneCount; }
    [[nodiscard]] double cost() const override { return 60; }
    Slice slice(int /*step*/) override { return {nodes_.prices(), 0, 0, nodes_.prices().size()}; }

    void stepBack(int step, Sheet sheet, const Constraints& /*constraints*/) override {
        nodes_.carry(step == 0 ? first_ : step == steps_ ? last_ : whole_, sheet.data);
    }

    /// From the nodes on the spot's side of the barrier, where the value is smooth but for a ripple from node to node.
    Reading read(Sheet sheet, std::size_t /*first*/, std::size_t /*end*/) override {
        const std::span<const double> prices = nodes_.prices();
        const int last = static_cast<int>(prices.size()) - 2;
        const int beyond = nodes_.nodeNear(barrier_ * std::exp(nodes_.spacing() / 2));
        const int lowest = isUpper_ ? 1 : std::clamp(beyond + 1, 1, last - 8);
        const int highest = isUpper_ ? std::clamp(beyond - 2, 9, last) : last;
        const int spotNode = std::clamp(nodes_.nodeNear(spot_), lowest, highest);
        const int room = std::min(spotNode - lowest, highest - spotNode);
        const int stride = std::max(std::min(static_cast<int>(logDeviation_ / nodes_.spacing() / 32), room / 8), 2);
        const int start = std::clamp(spotNode - 2 * stride, lowest, highest - 4 * stride);
        std::array<double, 5> x{};
        std::array<double, 5> y{};
        for (int k = 0; k < 5; ++k) {
            const int node = start + k * stride;
            x.at(k) = (prices[node - 1] + 2 * prices[node] + prices[node + 1]) / 4;
            y.at(k) = (sheet.data[node - 1] + 2 * sheet.data[node] + sheet.data[node + 1]) / 4;
        }
        const Local local = interpolate(x, y.data(), spot_, 5);
        return {local.value, local.slope, local.curvature};
    }

private:
    int steps_;
    double expiry_;
    double thetaShift_;
    double spot_;
    double barrier_;
    bool isUpper_;
    double logDeviation_;
    ConvolutionNodes nodes_;
    ConvolutionNodes::Carrier first_;  ///< towards the barrier
    ConvolutionNodes::Carrier whole_;
    ConvolutionNodes::Carrier last_;
};

}  // namespace

std::unique_ptr<Lattice> wienerHopfLattice(const Problem& leg, ConvolutionLayout layout, int steps) {
    const Barriers barriers = claimOf(leg.contract).back().barriers;
    // Midway between two nodes, a barrier that the price has hardly moved from needs no smoothing again.
    layout.anchor = barriers.upper ? *barriers.upper : barriers.lower.value();
    layout.isAnchorBetween = true;
    return std::make_unique<WienerHopfLattice>(leg, layout, steps, barriers.upper.has_value());
}

Schedule wienerHopfDates(double expiry, int steps) {
    std::vector<double> dates(steps);
    for (int step = 0; step < steps; ++step) dates[step] = expiry * (step + 0.5) / steps;
    return dates;
}

}  // namespace optionscope
