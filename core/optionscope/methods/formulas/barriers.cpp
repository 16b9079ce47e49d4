#include "optionscope/methods/formulas/barriers.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/math/normal.hpp"
#include "optionscope/math/quadrature.hpp"

// Everything is in log returns, and weights stay in logarithms: at low volatility an image's weight overflows while its
// probability underflows.

namespace optionscope {
namespace {

/// Below this spread the path is taken as certain. Rounding in the weights would outweigh what is left of chance.
constexpr double leastSpread = 1e-9;
/// When the spread is this many times the distance between two barriers, the chance of no touch is below 1e-19.
constexpr double certainTouch = 3;

/// A copy of the free distribution, moved by `offset`, that cancels it on the barriers.
struct Image {
    double offset;
    double sign;
};

/// exp(logWeight) P(from < Z < to)
double weightedMass(double logWeight, double from, double to) {
    if (from >= to) return 0;
    if (from > 0) return weightedCdf(logWeight, -from) - weightedCdf(logWeight, -to);
    return weightedCdf(logWeight, to) - weightedCdf(logWeight, from);
}

class BarrierFormula {
public:
    BarrierFormula(const FlatMarket& market, const Barrier& barrier)
        : market_(market),
          barrier_(barrier),
          lower_(std::log(barrier.lower.value_or(0) / market.spot)),
          upper_(std::log(barrier.upper.value_or(unbounded) / market.spot)) {}

    [[nodiscard]] double price() const {
        if (barrier_.barriers().isTouchedBy(market_.spot)) return touchedAt(0);
        if (market_.spread() < leastSpread) return priceOfCertainPath();
        const bool out = barrier_.knock == Knock::out;
        const double rebateAtTouch = out && barrier_.rebate != 0 ? barrier_.rebate * touchValue() : 0;
        if (market_.spread() > certainTouch * (upper_ - lower_)) return out ? rebateAtTouch : vanilla();

        // What the images take away is the part that touches a barrier and yet ends between them.
        double returningPayoff = 0;
        double returningChance = 0;
        for (const Image& image : images()) {
            returningPayoff -= image.sign * payoffBetween(lower_, upper_, image.offset);
            returningChance -= image.sign * moment(0, lower_, upper_, image.offset);
        }
        // The differences are of rounding where they fall below zero.
        if (out)
            return rebateAtTouch +
                   market_.discount() * std::max(0.0, payoffBetween(lower_, upper_, 0) - returningPayoff);
        const double touching =
            payoffBetween(-unbounded, lower_, 0) + payoffBetween(upper_, unbounded, 0) + returningPayoff;
        const double untouched = moment(0, lower_, upper_, 0) - returningChance;
        return market_.discount() * (std::max(0.0, touching) + barrier_.rebate * std::max(0.0, untouched));
    }

private:
    [[nodiscard]] double vanilla() const { return europeanPrice(market_, barrier_.right, barrier_.strike); }

    [[nodiscard]] double touchedAt(double time) const {
        return barrier_.knock == Knock::out ? barrier_.rebate * std::exp(-market_.rate * time) : vanilla();
    }

    [[nodiscard]] double priceOfCertainPath() const {
        const double end = market_.carry() * market_.time;
        if (end <= lower_ || end >= upper_) return touchedAt((end > 0 ? upper_ : lower_) / market_.carry());
        return barrier_.knock == Knock::out ? vanilla() : barrier_.rebate * market_.discount();
    }

    /// How many times to reflect in each direction, for a spread.
    [[nodiscard]] int reflections(double spread) const {
        return barrier_.lower && barrier_.upper ? static_cast<int>(5 * spread / (upper_ - lower_)) + 2 : 0;
    }

    [[nodiscard]] std::vector<Image> images() const {
        const int count = reflections(market_.spread());
        if (count == 0) return {{2 * (barrier_.lower ? lower_ : upper_), -1}};
        std::vector<Image> all;
        for (int k = -count; k <= count; ++k) {
            const double period = 2 * k * (upper_ - lower_);
            if (k != 0) all.push_back({period, 1});
            all.push_back({period + 2 * lower_, -1});
        }
        return all;
    }

    /// E[exp(power X); from < X < to] under an image.
    [[nodiscard]] double moment(double power, double from, double to, double offset) const {
        const double spread = market_.spread();
        const double centre = market_.drift() + offset + power * spread * spread;
        const double logWeight =
            market_.drift() * offset / (spread * spread) + power * (centre - power * spread * spread / 2);
        return weightedMass(logWeight, (from - centre) / spread, (to - centre) / spread);
    }

    [[nodiscard]] double payoffBetween(double from, double to, double offset) const {
        const double atStrike = std::log(barrier_.strike / market_.spot);
        if (barrier_.right == Right::call) {
            from = std::max(from, atStrike);
        } else {
            to = std::min(to, atStrike);
        }
        if (from >= to) return 0;
        return signOf(barrier_.right) *
               (market_.spot * moment(1, from, to, offset) - barrier_.strike * moment(0, from, to, offset));
    }

    /// The present value of 1 paid at the first touch.
    [[nodiscard]] double touchValue() const {
        // Once a touch is certain, later times add nothing.
        FlatMarket market = market_;
        market.time = std::min(market.time, std::pow(certainTouch * (upper_ - lower_) / market.volatility, 2));
        const int count = reflections(market.spread());
        double value = 0;
        for (const double level : {lower_, upper_}) {
            for (int k = -count; k <= count && std::isfinite(level); ++k) {
                const double distance = std::abs(level) + (k == 0 ? 0 : 2 * k * (upper_ - lower_));
                value += (distance > 0 ? 1 : -1) * discountedPassage(market, level, std::abs(distance));
            }
        }
        return value;
    }

    /// The discounted first passage over `distance` without drift, weighted by the drift's likelihood at `level`.
    static double discountedPassage(const FlatMarket& market, double level, double distance) {
        const double spread = market.spread();
        const double variance = spread * spread;
        const double drift = market.drift();
        const double interest = market.rate * market.time;
        const double squaredSpeed = drift * drift + 2 * interest * variance;
        if (squaredSpeed <= 0) {
            // Negative rates can make the closed form complex. With z = distance / (σ √t), integrate instead.
            const double least = distance / spread;
            const auto integrand = [=](double z) {
                return 2 * normalDensity(0) *
                       std::exp(drift * level / variance - z * z / 2 -
                                squaredSpeed / (2 * variance) * std::pow(least / z, 2));
            };
            return integrate(integrand, {least, least * 1.5, 2 * least + 1, 2 * least + 12});
        }
        const double speed = std::sqrt(squaredSpeed);
        // (drift level - speed distance) / variance, without the cancellation at low volatility.
        const double nearWeight = (drift * level - std::abs(drift) * distance) / variance -
                                  2 * interest * distance / (speed + std::abs(drift));
        return weightedCdf(nearWeight, (speed - distance) / spread) +
               weightedCdf((drift * level + speed * distance) / variance, -(speed + distance) / spread);
    }

    FlatMarket market_;
    const Barrier& barrier_;
    double lower_;
    double upper_;
};

}  // namespace

double barrierPrice(const FlatMarket& market, const Barrier& barrier) {
    return BarrierFormula(market, barrier).price();
}

double touchPrice(const FlatMarket& market, const Touch& touch) {
    const Knock knock = touch.pays == TouchPays::onTouch ? Knock::out : Knock::in;
    const double rebate =
        barrierPrice(market, {Right::put, 0, touch.expiry, knock, touch.lower, touch.upper, touch.cash});
    return touch.pays == TouchPays::atExpiry ? std::max(touch.cash * market.discount() - rebate, 0.0) : rebate;
}

double continuityShift(double volatility, double interval) {
    constexpr double overshoot = 0.5825971579390107;  // -zeta(1/2) / sqrt(2 pi)
    return overshoot * volatility * std::sqrt(interval);
}

}  // namespace optionscope
