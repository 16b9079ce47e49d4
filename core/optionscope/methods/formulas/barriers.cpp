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

/// Below this log deviation the path is taken as certain. Rounding in the weights would outweigh what is left of
/// chance.
constexpr double leastDeviation = 1e-9;
/// When the log deviation is this many times the distance between two barriers, the chance of no touch is below 1e-19.
constexpr double certainTouch = 3;

/// A copy of the free distribution, moved by `offset`, that cancels it on the barriers.
struct Image {
    double offset = 0;
    double sign = 1;
};

/// exp(logWeight) P(from < Z < to)
double weightedMass(double logWeight, double from, double to) {
    if (from >= to) return 0;
    if (from > 0) return weightedCdf(logWeight, -from) - weightedCdf(logWeight, -to);
    return weightedCdf(logWeight, to) - weightedCdf(logWeight, from);
}

class BarrierFormula {
public:
    BarrierFormula(const FlatMarket& market, const Barrier& barrier, BarrierTerms* terms)
        : market_(market),
          barrier_(barrier),
          terms_(terms),
          lower_(std::log(barrier.lower.value_or(0) / market.spot)),
          upper_(std::log(barrier.upper.value_or(unbounded) / market.spot)) {}

    [[nodiscard]] double price() const {
        if (barrier_.barriers().isTouchedBy(market_.spot)) return found(Case::touchedToday, touchedAt(0));
        if (market_.logDeviation() < leastDeviation) return found(Case::certainPath, priceOfCertainPath());
        const bool out = barrier_.knock == Knock::out;
        const double rebateAtTouch = out && barrier_.rebate != 0 ? barrier_.rebate * touchValue() : 0;
        if (market_.logDeviation() > certainTouch * (upper_ - lower_))
            return found(Case::certainTouch, out ? rebateAtTouch : vanilla());

        const double direct = out ? payoffBetween(lower_, upper_, {})
                                  : payoffBetween(-unbounded, lower_, {}) + payoffBetween(upper_, unbounded, {});
        const double between = out ? 0 : chanceBetween({});
        // What the images take away is the part that touches a barrier and yet ends between them.
        double reflectedPayoff = 0;
        double reflectedChance = 0;
        for (const Image& image : images()) {
            reflectedPayoff += payoffBetween(lower_, upper_, {image.offset, out ? image.sign : -image.sign});
            if (!out) reflectedChance += chanceBetween(image);
        }
        // The sums are of rounding where they fall below zero.
        const double payoff = std::max(0.0, direct + reflectedPayoff);
        if (out) return rebateAtTouch + market_.discount() * payoff;
        return market_.discount() * (payoff + barrier_.rebate * std::max(0.0, between + reflectedChance));
    }

private:
    using Case = BarrierTerms::Case;
    using Sum = std::vector<ImageTerm> BarrierTerms::*;

    [[nodiscard]] double found(Case which, double price) const {
        if (terms_ != nullptr) terms_->found = which;
        return price;
    }

    /// Returns the term's value.
    [[nodiscard]] double noted(Sum sum, const ImageTerm& term) const {
        if (terms_ != nullptr) (terms_->*sum).push_back(term);
        return term.value;
    }

    [[nodiscard]] double vanilla() const { return europeanPrice(market_, barrier_.right, barrier_.strike); }

    [[nodiscard]] double touchedAt(double time) const {
        return barrier_.knock == Knock::out ? barrier_.rebate * std::exp(-market_.rate * time) : vanilla();
    }

    [[nodiscard]] double priceOfCertainPath() const {
        const double end = market_.carry() * market_.time;
        if (end <= lower_ || end >= upper_) return touchedAt((end > 0 ? upper_ : lower_) / market_.carry());
        return barrier_.knock == Knock::out ? vanilla() : barrier_.rebate * market_.discount();
    }

    /// How many times to reflect in each direction, for a log deviation.
    [[nodiscard]] int reflections(double logDeviation) const {
        return barrier_.lower && barrier_.upper ? static_cast<int>(5 * logDeviation / (upper_ - lower_)) + 2 : 0;
    }

    [[nodiscard]] std::vector<Image> images() const {
        const int count = reflections(market_.logDeviation());
        if (count == 0) return {{2 * (barrier_.lower ? lower_ : upper_), -1}};
        std::vector<Image> all;
        for (int k = -count; k <= count; ++k) {
            const double period = 2 * k * (upper_ - lower_);
            if (k != 0) all.push_back({period, 1});
            all.push_back({period + 2 * lower_, -1});
        }
        return all;
    }

    /// factor × E[exp(power X); from < X < to] under an image.
    [[nodiscard]] ImageTerm moment(double factor, double power, double from, double to, double offset) const {
        const double logDeviation = market_.logDeviation();
        const double centre = market_.drift() + offset + power * logDeviation * logDeviation;
        const double logWeight = market_.drift() * offset / (logDeviation * logDeviation) +
                                 power * (centre - power * logDeviation * logDeviation / 2);
        ImageTerm term{factor, offset, logWeight, (from - centre) / logDeviation, (to - centre) / logDeviation};
        term.value = factor * weightedMass(logWeight, term.from, term.to);
        return term;
    }

    [[nodiscard]] double chanceBetween(const Image& image) const {
        return noted(&BarrierTerms::untouched, moment(image.sign, 0, lower_, upper_, image.offset));
    }

    [[nodiscard]] double payoffBetween(double from, double to, const Image& image) const {
        const double atStrike = std::log(barrier_.strike / market_.spot);
        if (barrier_.right == Right::call) {
            from = std::max(from, atStrike);
        } else {
            to = std::min(to, atStrike);
        }
        if (from >= to) return 0;
        const double sign = image.sign * signOf(barrier_.right);
        const double asset = noted(&BarrierTerms::payoff, moment(sign * market_.spot, 1, from, to, image.offset));
        return asset + noted(&BarrierTerms::payoff, moment(-sign * barrier_.strike, 0, from, to, image.offset));
    }

    /// The present value of 1 paid at the first touch.
    [[nodiscard]] double touchValue() const {
        // Once a touch is certain, later times add nothing.
        FlatMarket market = market_;
        market.time = std::min(market.time, std::pow(certainTouch * (upper_ - lower_) / market.volatility, 2));
        if (terms_ != nullptr) terms_->passageTime = market.time;
        const int count = reflections(market.logDeviation());
        double value = 0;
        for (const double level : {lower_, upper_}) {
            for (int k = -count; k <= count && std::isfinite(level); ++k) {
                const double distance = std::abs(level) + (k == 0 ? 0 : 2 * k * (upper_ - lower_));
                value += discountedPassage(market, level, std::abs(distance), distance > 0 ? 1 : -1);
            }
        }
        return value;
    }

    /// The discounted first passage over `distance` without drift, weighted by the drift's likelihood at `level`.
    [[nodiscard]] double discountedPassage(const FlatMarket& market, double level, double distance, double sign) const {
        const double logDeviation = market.logDeviation();
        const double variance = logDeviation * logDeviation;
        const double drift = market.drift();
        const double interest = market.rate * market.time;
        const double squaredSpeed = drift * drift + 2 * interest * variance;
        if (squaredSpeed <= 0) {
            // Negative rates can make the closed form complex. With z = distance / (σ √t), integrate instead.
            const double least = distance / logDeviation;
            const auto integrand = [=](double z) {
                return 2 * normalDensity(0) *
                       std::exp(drift * level / variance - z * z / 2 -
                                squaredSpeed / (2 * variance) * std::pow(least / z, 2));
            };
            const double value = sign * integrate(integrand, {least, least * 1.5, 2 * least + 1, 2 * least + 12});
            return noted(&BarrierTerms::passage,
                         {.factor = sign, .offset = distance, .value = value, .isIntegrated = true});
        }
        const double speed = std::sqrt(squaredSpeed);
        // (drift level - speed distance) / variance, without the cancellation at low volatility.
        const double nearWeight = (drift * level - std::abs(drift) * distance) / variance -
                                  2 * interest * distance / (speed + std::abs(drift));
        const auto term = [&](double logWeight, double score) {
            return noted(&BarrierTerms::passage,
                         {sign, distance, logWeight, -unbounded, score, sign * weightedCdf(logWeight, score)});
        };
        const double near = term(nearWeight, (speed - distance) / logDeviation);
        return near + term((drift * level + speed * distance) / variance, -(speed + distance) / logDeviation);
    }

    FlatMarket market_;
    const Barrier& barrier_;
    BarrierTerms* terms_;  ///< null unless they are wanted
    double lower_;
    double upper_;
};

}  // namespace

double barrierPrice(const FlatMarket& market, const Barrier& barrier, BarrierTerms* terms) {
    return BarrierFormula(market, barrier, terms).price();
}

double touchPrice(const FlatMarket& market, const Touch& touch, BarrierTerms* terms) {
    const Knock knock = touch.pays == TouchPays::onTouch ? Knock::out : Knock::in;
    const double rebate =
        barrierPrice(market, {Right::put, 0, touch.expiry, knock, touch.lower, touch.upper, touch.cash}, terms);
    return touch.pays == TouchPays::atExpiry ? std::max(touch.cash * market.discount() - rebate, 0.0) : rebate;
}

double continuityShift(double volatility, double interval) {
    constexpr double overshoot = 0.5825971579390107;  // -zeta(1/2) / sqrt(2 pi)
    return overshoot * volatility * std::sqrt(interval);
}

}  // namespace optionscope
