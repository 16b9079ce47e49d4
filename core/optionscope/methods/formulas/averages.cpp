#include "optionscope/methods/formulas/averages.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// `offset` is a known amount added to the average.
double priceFrom(const AverageLaw& law, double offset, const FlatMarket& market, const Asian& asian) {
    if (asian.style == AsianStyle::price) {
        return market.discount() * blackValue(asian.right, law.mean, asian.strike - offset, std::sqrt(law.logVariance));
    }
    // An exchange of the average for the final price (Margrabe 1978).
    return market.discount() * blackValue(asian.right, market.forward(), law.mean, std::sqrt(law.ratioVariance));
}

/// A fixing at time 0 is today's price, whatever theta's shift.
double yearsTo(double time, const FlatMarket& market, const Asian& asian) {
    return time > 0 ? time + (market.time - asian.expiry) : 0;
}

/// Each moment's return counts in the geometric average by the weight of the fixings still to come.
class GeometricAverage {
public:
    GeometricAverage(const Problem& problem, const Asian& asian)
        : market_(problem.market),
          volatility_(volatilityCurvesOf(problem.model)[0]),
          flat_(flatMarketOf(problem)),
          ends_(piecesOf({&market_.rate, &market_.dividendYield[0], &volatility_}, flat_.time)),
          logMean_(asian.pastShare() * std::log(asian.pastAverage() / flat_.spot)) {}

    /// A stretch of time in which that weight falls evenly, or not at all. It allows for the share of the past.
    void add(double start, double end, double from, double to) {
        const auto meanSquare = [](double a, double b) { return (a * a + a * b + b * b) / 3; };
        const auto weightAt = [=](double time) { return std::lerp(from, to, (time - start) / (end - start)); };
        for (double left = start; left < end;) {
            const double right = std::min(*std::upper_bound(ends_.begin(), ends_.end() - 1, left), end);
            const double variance = std::pow(volatility_.after(left), 2) * (right - left);
            logMean_ += (market_.growth(0, left, right) - variance / 2) * (weightAt(left) + weightAt(right)) / 2;
            logVariance_ += variance * meanSquare(weightAt(left), weightAt(right));
            ratioVariance_ += variance * meanSquare(1 - weightAt(left), 1 - weightAt(right));
            left = right;
        }
    }

    [[nodiscard]] AverageLaw law() const {
        return {flat_.spot * std::exp(logMean_ + logVariance_ / 2), logVariance_, ratioVariance_};
    }

private:
    const Market& market_;
    const Curve& volatility_;
    FlatMarket flat_;
    std::vector<double> ends_;
    double logMean_;
    double logVariance_ = 0;
    double ratioVariance_ = 0;
};

/// Of the average still to come, over today's spot.
struct ArithmeticMoments {
    double mean = 0;
    double variance = 0;
    double covariance = 0;  ///< with the final price over its forward
};

ArithmeticMoments arithmeticMoments(const FlatMarket& market, const Asian& asian) {
    const auto growth = [&](double years) { return std::exp(market.carry() * years); };
    const auto excess = [&](double years) {
        return growth(years) * std::expm1(market.volatility * market.volatility * years);
    };
    ArithmeticMoments moments;
    if (!asian.fixings.continuous()) {
        const std::vector<double> times = asian.fixings.times(asian.expiry);
        const double weight = 1 / static_cast<double>(times.size());
        for (std::size_t left = times.size(); left > 0; --left) {
            const double years = yearsTo(times[left - 1], market, asian);
            moments.variance += weight * excess(years) * (weight * growth(years) + 2 * moments.mean);
            moments.covariance += weight * excess(years);
            moments.mean += weight * growth(years);
        }
        return moments;
    }
    // By quadrature over the share of the life gone: the closed forms are 0 / 0 at several values of the carry.
    const auto yearsAt = [&](double share) { return market.time - (1 - share) * asian.expiry; };
    const auto meanAfter = [&](double share) {
        const double exponent = market.carry() * (1 - share) * asian.expiry;
        return (1 - share) * growth(yearsAt(share)) * (exponent == 0 ? 1 : std::expm1(exponent) / exponent);
    };
    return {meanAfter(0),
            integrate([&](double share) { return 2 * excess(yearsAt(share)) * meanAfter(share); }, {0, 1}),
            integrate([&](double share) { return excess(yearsAt(share)); }, {0, 1})};
}

AverageLaw geometricLawOn(const Problem& problem, const Asian& asian, std::span<const double> times,
                          std::span<const double> weights) {
    const double share = 1 - asian.pastShare();
    GeometricAverage average(problem, asian);
    double later = 0;
    double until = problem.timeLeft();
    for (std::size_t i = times.size(); i-- > 0;) {
        const double years = std::min(times[i] > 0 ? times[i] + problem.thetaShift : 0, until);
        average.add(years, until, later, later);
        later += share * weights[i];
        until = years;
    }
    average.add(0, until, later, later);
    return average.law();
}

}  // namespace

AverageLaw geometricAverageLaw(const Problem& problem, const Asian& asian) {
    if (asian.fixings.continuous()) {
        const double share = 1 - asian.pastShare();
        GeometricAverage average(problem, asian);
        average.add(0, problem.thetaShift, share, share);
        average.add(problem.thetaShift, problem.timeLeft(), share, 0);
        return average.law();
    }
    const std::vector<double> times = asian.fixings.times(asian.expiry);
    return geometricLawOn(problem, asian, times, std::vector(times.size(), 1 / static_cast<double>(times.size())));
}

double geometricAsianPrice(const Problem& problem, const Asian& asian, std::span<const double> times,
                           std::span<const double> weights) {
    return priceFrom(geometricLawOn(problem, asian, times, weights), 0, flatMarketOf(problem), asian);
}

double geometricAsianPrice(const Problem& problem, const Asian& asian) {
    return priceFrom(geometricAverageLaw(problem, asian), 0, flatMarketOf(problem), asian);
}

double momentMatchedAsianPrice(const FlatMarket& market, const Asian& asian) {
    const ArithmeticMoments moments = arithmeticMoments(market, asian);
    const double scale = (1 - asian.pastShare()) * market.spot;
    const double known = asian.pastShare() * asian.pastAverage();
    // Against a fixed strike the known part just lowers the strike. Otherwise it has to join the lognormal.
    const double offset = asian.style == AsianStyle::price ? known : 0;
    const double mean = scale * moments.mean + known - offset;
    if (mean == 0) return priceFrom({}, offset, market, asian);
    const double logVariance = std::log1p(moments.variance * std::pow(scale / mean, 2));
    const double ratioVariance =
        std::pow(market.logDeviation(), 2) + logVariance - 2 * std::log1p(moments.covariance * scale / mean);
    return priceFrom({mean, logVariance, std::max(ratioVariance, 0.0)}, offset, market, asian);
}

}  // namespace optionscope
