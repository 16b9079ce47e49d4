#include "optionscope/methods/early_exercise/put_boundary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "optionscope/math/gauss_rules.hpp"
#include "optionscope/math/matrix.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

constexpr std::array<int, PutBoundary::levelCount> nodeCounts{4, 6, 9, 14, 21, 32, 48, 72};

/// A level's Chebyshev places, and its rule for an integral over x², from 0 to 1. With x = sin θ, the roots at both
/// ends of the integrals are smooth.
struct BoundaryLevel {
    std::vector<double> places;
    std::vector<double> squares;
    std::vector<double> weights;

    explicit BoundaryLevel(int nodes) {
        using std::numbers::pi;
        for (int i = 0; i <= nodes; ++i) places.push_back((1 - std::cos(pi * i / nodes)) / 2);
        const GaussRule rule = gaussLegendre(nodes + nodes / 4 + 2);
        for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
            squares.push_back(std::pow(std::sin(pi / 2 * rule.nodes[k]), 2));
            weights.push_back(rule.weights[k] * pi / 2 * std::sin(pi * rule.nodes[k]));
        }
    }
};

/// Each is made on its first use.
template <int Level = 0>
const BoundaryLevel& boundaryLevel(int level) {
    if constexpr (Level + 1 < PutBoundary::levelCount) {
        if (level > Level) return boundaryLevel<Level + 1>(level);
    }
    static const BoundaryLevel made(nodeCounts[Level]);
    return made;
}

/// Maps [0, 1] onto itself, and gives more of it to small shares the larger `squeeze` is.
double squeezed(double square, double squeeze) { return square / (1 + squeeze * (1 - square)); }
double squeezedSlope(double square, double squeeze) { return (1 + squeeze) / std::pow(1 + squeeze * (1 - square), 2); }

}  // namespace

/// A moment `wait` years after a node, in that node's integrals.
struct PutBoundary::Point {
    double perDeviation;  ///< 1 / (σ √wait)
    double centre;        ///< d₁, if the boundary were level
    double weight;        ///< of the rule, times exp(-yield × wait)
};

PutBoundary::PutBoundary(const FlatMarket& market)
    : market_(market), logTop_(market.yield > market.rate ? std::log(market.rate / market.yield) : 0) {
    const double variance = market.volatility * market.volatility;
    const double drift = market.carry() - variance / 2;
    settling_ = drift * drift / (2 * variance) + market.rate;
    // The perpetual put's boundary is power / (1 + power) (Merton 1973).
    const double root = std::sqrt(2 * variance * settling_);
    const double power = drift > 0 ? (drift + root) / variance : 2 * market.rate / (root - drift);
    const double deepest = std::clamp(logTop_ + std::log1p(1 / power), 1e-300, 200.0);
    places_ = boundaryLevel(0).places;
    for (const double place : places_) {
        const double time = times_.emplace_back(market.time * squeezed(place * place, settling_ * market.time / 8));
        const double deviation = market.volatility * std::sqrt(time);
        // Near expiry, waiting for the strike's kink is weighed against the interest lost.
        const double lost = (std::abs(market.carry()) + market.rate * deviation) * time;
        const double scores = time > 0 ? std::sqrt(2 * std::log(1.3 + deviation / (4 * lost))) : 0;
        const double depth = std::max(scores * deviation + logTop_, 0.64 * deviation) + variance * time / 2;
        depths_.push_back(-deepest * std::expm1(-depth / deepest));
    }
}

PutBoundary PutBoundary::movedTo(const FlatMarket& market) const {
    PutBoundary moved(market);
    moved.places_ = places_;
    moved.depths_ = depths_;
    return moved;
}

double PutBoundary::placeOf(double timeLeft) const {
    const double squeeze = settling_ * market_.time / 8;
    return std::sqrt(timeLeft * (1 + squeeze) / (market_.time + squeeze * timeLeft));
}

// The barycentric formula (Berrut and Trefethen 2004).
void PutBoundary::weigh(double place, double* weights) const {
    const std::size_t count = places_.size();
    double total = 0;
    for (std::size_t j = 0; j < count; ++j) {
        const double distance = place - places_[j];
        total += weights[j] =
            (j % 2 == 0 ? 1 : -1) * (j == 0 || j + 1 == count ? 0.5 : 1) / (distance == 0 ? 1e-200 : distance);
    }
    const double scale = 1 / total;
    for (std::size_t j = 0; j < count; ++j) weights[j] *= scale;
}

double PutBoundary::logAt(double timeLeft) const {
    std::array<double, nodeCounts.back() + 1> weights;  // NOLINT(*-member-init): filled on the next line
    weigh(placeOf(timeLeft), weights.data());
    double square = 0;
    for (std::size_t j = 1; j < depths_.size(); ++j) square += weights[j] * depths_[j] * depths_[j];
    return logTop_ - std::sqrt(std::max(square, 0.0));
}

/// Smooth pasting says that a European put's delta is short of -1 by just what the premium's delta adds. This is the
/// logarithm of the ratio of the two, which is nearly straight in the depth even far in the tails. `slopes` gets its
/// derivative in each node's depth.
double PutBoundary::residual(std::size_t node, const Point* points, std::size_t count, const double* weights,
                             std::vector<double>& slopes) const {
    const auto [spot, rate, yield, volatility, expiry] = market_;
    const std::size_t size = depths_.size();
    const double time = times_[node];
    const double deviation = volatility * std::sqrt(time);
    const double drift = market_.carry() + volatility * volatility / 2;
    const double d1 = (logTop_ - depths_[node] + drift * time) / deviation;
    // Of Φ(d₁) and Φ(d₁) - 1, the integral takes the one that dies away.
    const double side = drift > 0 ? -1 : 1;
    const double growth = std::exp(-yield * time);
    double yieldPart = side < 0 ? -std::expm1(-yield * time) : 0;
    double pasted = 0;

    // By point: the derivatives of the two parts in the square of the depth there.
    std::array<std::array<double, 2>, 2 * nodeCounts.back()> bySquare;  // NOLINT(*-member-init): filled below
    std::array<double, 2> byOwn{};
    for (std::size_t k = 0; k < count; ++k) {
        double square = 0;
        for (std::size_t j = 1; j < size; ++j) square += weights[k * size + j] * depths_[j] * depths_[j];
        const double depth = std::sqrt(std::max(square, 0.0));
        const Point& point = points[k];
        const double d = point.centre + (depth - depths_[node]) * point.perDeviation;
        const double density = normalDensity(d);
        const double kernel = point.weight * density * point.perDeviation;
        const double interest = rate * std::exp(depth - logTop_);
        const double term = (interest - yield) * kernel;
        if (yield != 0) yieldPart += side * yield * point.weight * cdfFromDensity(side * d, density);
        pasted += term;
        const double perSquare = depth > 0 ? 0.5 / depth : 0;
        bySquare[k] = {yield * kernel * perSquare, (interest * kernel - term * d * point.perDeviation) * perSquare};
        byOwn[0] -= yield * kernel;
        byOwn[1] += term * d * point.perDeviation;
    }
    // Each side is kept above zero.
    const double left = growth * normalCdf(d1) + (yield > 0 ? yieldPart : 0);
    const double right = pasted - (yield > 0 ? 0 : yieldPart);
    const double perYieldPart = 1 / (yield > 0 ? left : right);
    std::fill(slopes.begin(), slopes.end(), 0);
    for (std::size_t k = 0; k < count; ++k) {
        const double slope = 2 * (bySquare[k][0] * perYieldPart - bySquare[k][1] / right);
        for (std::size_t j = 1; j < size; ++j) slopes[j - 1] += slope * weights[k * size + j] * depths_[j];
    }
    slopes[node - 1] += byOwn[0] * perYieldPart - byOwn[1] / right - growth * normalDensity(d1) / deviation / left;
    return std::log(left / right);
}

bool PutBoundary::solve(int level) {
    const BoundaryLevel& rule = boundaryLevel(level);
    const std::size_t size = rule.places.size();
    const std::size_t count = rule.squares.size();
    std::vector<double> times(size);
    std::vector<double> depths(size);
    for (std::size_t i = 1; i < size; ++i) {
        times[i] = market_.time * squeezed(rule.places[i] * rule.places[i], settling_ * market_.time / 8);
        depths[i] =
            std::max(logTop_ - logAt(times[i]), i == 1 ? depths_[1] * rule.places[1] / places_[1] / 2 : depths[i - 1]);
    }
    places_ = rule.places;
    times_ = std::move(times);
    depths_ = std::move(depths);

    std::vector<Point> points((size - 1) * count);
    std::vector<double> weights(points.size() * size);
    const double drift = market_.carry() + market_.volatility * market_.volatility / 2;
    for (std::size_t at = 0; at < points.size(); ++at) {
        const double time = times_[1 + at / count];
        const double square = rule.squares[at % count];
        const double squeeze = settling_ * time / 8;
        const double wait = time * squeezed(square, squeeze);
        const double perDeviation = 1 / (market_.volatility * std::sqrt(wait));
        points[at] = {
            perDeviation, drift * wait * perDeviation,
            time * rule.weights[at % count] * squeezedSlope(square, squeeze) * std::exp(-market_.yield * wait)};
        weigh(placeOf(time - wait), &weights[at * size]);
    }

    Matrix slopes(size - 1, std::vector<double>(size - 1));
    std::vector<double> steps(size - 1);
    for (int iteration = 0; iteration < 40; ++iteration) {
        for (std::size_t i = 0; i + 1 < size; ++i)
            steps[i] = -residual(i + 1, &points[i * count], count, &weights[i * count * size], slopes[i]);
        solveInPlace(slopes, steps);
        double largest = 0;
        for (std::size_t i = 1; i < size; ++i) {
            if (!std::isfinite(steps[i - 1])) return false;
            largest = std::max(largest, std::abs(steps[i - 1]) / std::sqrt(depths_[i] * depths_.back()));
            depths_[i] += std::clamp(steps[i - 1], -depths_[i] / 3, depths_[i] / 2);
        }
        // The error left is about the square of the last step, and need only be below the level's own.
        if (largest < 0.02 * std::pow(0.25, level)) return true;
    }
    return false;
}

// Kim (1990): the interest on the strike, less the dividends, earned whenever the price is below the boundary.
double PutBoundary::premium(double spot, double timeLeft, int derivative, double tolerance) const {
    using std::numbers::pi;
    FlatMarket market = market_;
    market.time = timeLeft;
    const double logSpot = std::log(spot);
    const auto integrand = [&](double angle) {
        const double sine = std::sin(angle);
        const double wait = market.time * sine * sine;
        const double deviation = market.volatility * std::sqrt(wait);
        const double logBoundary = logAt(market.time - wait);
        const double d2 = (logSpot - logBoundary + market.carry() * wait) / deviation - deviation / 2;
        const double interest = market.rate * std::exp(-market.rate * wait);
        const double dividends =
            market.yield == 0 ? 0 : market.yield * std::exp(-market.yield * wait) * normalCdf(-d2 - deviation);
        const double slope = 2 * market.time * sine * std::sqrt(1 - sine * sine);
        if (derivative == 0) return slope * (interest * normalCdf(-d2) - spot * dividends);
        const double density = normalDensity(d2) / (spot * deviation);
        const double paidOut = market.yield * std::exp(logBoundary - market.rate * wait);
        if (derivative == 1) return -slope * (dividends + (interest - paidOut) * density);
        return slope * density / spot * (interest + (interest - paidOut) * d2 / deviation);
    };
    // The integrand wakes when the price can first reach the boundary, and may be over soon after.
    const double distance = logSpot - logAt(market.time);
    std::vector<double> edges{0};
    for (double angle = std::max(distance / market.logDeviation(), 1e-9); angle < 0.15; angle *= 10)
        edges.push_back(angle);
    edges.push_back(pi / 2);
    const double arrival = distance / -market.drift();
    const double blur = market.logDeviation() / -market.drift() * std::sqrt(std::abs(arrival));
    for (const double share : {arrival - 6 * blur, arrival + 6 * blur}) {
        if (arrival > 0 && blur < 0.03 && share > 0 && share < 1) edges.push_back(std::asin(std::sqrt(share)));
    }
    std::sort(edges.begin(), edges.end());
    return integrate(integrand, edges, tolerance);
}

}  // namespace optionscope
