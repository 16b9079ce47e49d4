#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/gauss_rules.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/methods/rollback/rollback.hpp"

// The mean of a maximum is the level so far, and the integral over all higher levels of the chance of touching them.
// A minimum is the same downwards.

namespace optionscope {
namespace {

double levelOf(const Touch& touch) { return touch.upper ? *touch.upper : touch.lower.value(); }

/// From the integral of the chances.
JobPtr<Estimate> asLookback(JobPtr<Estimate> integral, const Problem& leg, double level) {
    return convertedJob(std::move(integral), [=](Estimate estimate) {
        const auto& terms = std::get<Lookback>(leg.contract);
        const bool floats = terms.style == LookbackStyle::floating;
        const double end = leg.timeLeft();
        const double rate = leg.market.rate.today();
        const double shares = floats ? -terms.direction() * std::exp(leg.market.growth(0, 0, end)) : 0;
        const double discount = leg.discount(end);
        estimate.price =
            discount * (estimate.price + terms.direction() * (level - (floats ? leg.forward(0, end) : terms.strike)));
        Greeks& greeks = estimate.greeks.value();
        greeks.delta[0] = discount * (greeks.delta[0] + shares);
        greeks.gamma[0] *= discount;
        if (greeks.theta) {
            const double growth = (rate - leg.market.dividendYield[0].today()) * shares * leg.market.spot[0];
            greeks.theta = discount * (*greeks.theta - growth) + rate * estimate.price;
        }
        return estimate;
    });
}

/// Reads that integral from today's chances u of touching the level M. A level B from the spot S is as far as M is from
/// s = S M / B, so the integral is S M ∫ u(s) / s² ds, over the prices s that are farther from M than S is.
class TouchIntegral final : public WrappedLattice {
public:
    TouchIntegral(std::unique_ptr<Lattice> lattice, const Touch& touch, Range trusted)
        : WrappedLattice(std::move(lattice)), level_(levelOf(touch)), isUpper_(touch.upper), trusted_(trusted) {}

    Reading read(Sheet chances, std::size_t first, std::size_t end) override {
        const std::span<const double> prices = slice(0).prices();
        std::vector<double> integrals(width() * levels());
        const auto nodeAt = [&](std::size_t count) { return isUpper_ ? count : prices.size() - 1 - count; };
        for (std::size_t count = 1; count < prices.size(); ++count) {
            const std::size_t from = nodeAt(count - 1);
            const std::size_t to = nodeAt(count);
            if (prices[from] < trusted_.least || prices[from] > trusted_.most) continue;
            // This is exact where the chance is constant, as it is beyond the barrier.
            const double weight = std::abs(1 / prices[from] - 1 / prices[to]) * level_ / 2;
            for (std::size_t level = 0; level < levels(); ++level) {
                double* row = &integrals[level * width()];
                row[to] =
                    prices[to] * (row[from] / prices[from] + weight * (chances[level][from] + chances[level][to]));
            }
        }
        return inner().read({integrals.data(), width()}, first, end);
    }

private:
    double level_;
    bool isUpper_;
    Range trusted_;
};

}  // namespace

Problem chanceOfTouch(const Problem& lookback, const Touch& touch) {
    Problem problem = lookback.with(touch);
    problem.market.dividendYield = lookback.market.dividendYield[0].plus(lookback.market.rate, -1);
    problem.market.rate = 0;
    return problem;
}

JobPtr<Estimate> rollBackScaledTouch(const Problem& leg, const Problem& frame, const PathLattices& lattices) {
    const Touch touch = touchOf(leg);
    const Problem chance = chanceOfTouch(leg, touch);
    RollbackSettings settings{Fidelity::smooth, true};
    if (lattices.monitoring) settings.barriers = {touch.lower, touch.upper, *lattices.monitoring};
    auto lattice =
        std::make_unique<TouchIntegral>(lattices.make(chance, chanceOfTouch(frame, touch)), touch, lattices.trusted);
    return asLookback(rollBack(chance, std::move(lattice), settings), leg, levelOf(touch));
}

JobPtr<Estimate> rollBackTouches(const Problem& leg, const Problem& frame, const PathLattices& lattices) {
    const Touch nearest = touchOf(leg);
    const double level = levelOf(nearest);
    const double direction = nearest.upper ? 1 : -1;
    // The barriers go as far as a plain option's nodes, and thin out on the scale of a deviation.
    const Problem plain = standInWithDates(frame, frame.market.spot[0], nearest.expiry, {});
    const std::unique_ptr<Lattice> lattice = lattices.make(plain, plain);
    const std::span<const double> prices = lattice->slice(0).prices();
    const double scale = frame.logDeviation();
    const double reach =
        std::max(direction * std::log((direction > 0 ? prices.back() : prices.front()) / level), scale);
    const double top = std::asinh(reach / scale);

    const GaussRule rule = gaussLegendre(lattices.statisticNodes);
    std::vector<double> barriers;
    std::vector<double> weights;
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
        barriers.push_back(level * std::exp(direction * scale * std::sinh(top * rule.nodes[i])));
        weights.push_back(rule.weights[i] * barriers.back() * scale * top * std::cosh(top * rule.nodes[i]));
    }
    const auto startTouch = [=](std::size_t index) {
        Touch touch = nearest;
        (direction > 0 ? touch.upper : touch.lower) = barriers[index];
        const Problem chance = chanceOfTouch(leg, touch);
        return rollBack(chance, lattices.make(chance, chanceOfTouch(frame, touch)), {Fidelity::smooth, true});
    };
    return asLookback(startWeighted(std::move(weights), startTouch), leg, level);
}

}  // namespace optionscope
