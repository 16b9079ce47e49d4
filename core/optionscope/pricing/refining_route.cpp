#include <algorithm>
#include <cmath>
#include <functional>

#include "optionscope/methods/fourier/convolution_lattice.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/route.hpp"

namespace optionscope {
namespace {

/// Settings that each halve the spacing of the one before.
struct Ladder {
    std::function<Method(int rung)> method;
    /// As a share of the route's limit of work, which is a second or two.
    std::function<double(int rung)> work;
    /// The least factor by which the error is expected to fall from one rung to the next.
    double fall = 4;
    /// What refining never shows, such as the cut-off tails, as a share of the stake.
    double floor = 2e-9;
    double defaultTolerance = 1e-6;
};

/// Judges the error by the last two changes in the price, since one may be small by chance.
class RefiningRoute final : public Route {
public:
    RefiningRoute(Problem problem, Ladder ladder) : problem_(std::move(problem)), ladder_(std::move(ladder)) {}

    [[nodiscard]] Method method() const override { return ladder_.method(rung()); }

    [[nodiscard]] Method methodForGreeks() const override {
        int chosen = rung();
        while (chosen > 1 && ladder_.work(chosen) > 0.1 / static_cast<double>(problem_.market.assetCount())) --chosen;
        return ladder_.method(chosen);
    }

    [[nodiscard]] std::optional<double> errorOf(const Estimate& estimate) const override {
        if (estimate.errorEstimate || rung() < 2) return estimate.errorEstimate;
        const double last = std::abs(estimate.price - prices_.back());
        const double before = std::abs(prices_.back() - prices_.end()[-2]);
        // The changes still to come are a geometric series. One that falls slowly is taken at its word.
        const double ratio = std::clamp(last / std::max(before, 1e-300), 1 / ladder_.fall, 0.75);
        return std::max(last, before / ladder_.fall) * std::max(2 * ratio / (1 - ratio), 1.25) +
               ladder_.floor * stakeOf(problem_, estimate);
    }

    bool refine(const Estimate& estimate, double tolerance) override {
        if (estimate.errorEstimate || whyNot(ladder_.method(rung() + 1), problem_)) return false;
        const double floor = ladder_.floor * stakeOf(problem_, estimate);
        if (rung() >= 2 && (ladder_.work(rung() + 1) > 1 || (tolerance < floor && errorOf(estimate) < 2 * floor)))
            return false;
        prices_.push_back(estimate.price);
        return true;
    }

    [[nodiscard]] double defaultTolerance() const override { return ladder_.defaultTolerance; }
    [[nodiscard]] double bestHope() const override { return 30 * ladder_.floor; }

private:
    [[nodiscard]] int rung() const { return static_cast<int>(prices_.size()); }

    Problem problem_;
    Ladder ladder_;
    std::vector<double> prices_;
};

/// Null if the third rung, which the first estimate of the error needs, is refused or far too long.
RoutePtr climb(const Problem& problem, Ladder ladder) {
    if (whyNot(ladder.method(0), problem) || ladder.work(2) > 8 || whyNot(ladder.method(2), problem)) return nullptr;
    return std::make_unique<RefiningRoute>(problem, std::move(ladder));
}

double mostOfLegs(const Problem& problem, const std::function<double(const Problem&)>& measure) {
    double most = 0;
    for (const Leg& leg : legsOf(problem.contract)) most = std::max(most, measure(problem.with(leg.contract)));
    return most;
}

int mostDates(const Problem& problem) {
    return static_cast<int>(
        mostOfLegs(problem, [](const Problem& leg) { return static_cast<double>(gridDatesOf(leg).size() - 1); }));
}

double legCount(const Problem& problem) { return static_cast<double>(legsOf(problem.contract).size()); }

/// At least `least` steps of a tree, and an even number of them between dates that are evenly spaced.
int stepsOnDates(const Problem& problem, int least) {
    const int dates = mostDates(problem);
    return dates > 2 * least ? dates : (least + 2 * dates - 1) / (2 * dates) * 2 * dates;
}

}  // namespace

double stakeOf(const Problem& problem, const Estimate& estimate) {
    const Market& market = problem.market;
    const double time = problem.timeLeft();
    double assets = 0;
    for (std::size_t asset = 0; asset < market.assetCount(); ++asset)
        assets = std::max({assets, market.spot[asset], problem.forward(asset, time)});
    double quantity = 0;
    for (const Leg& leg : legsOf(problem.contract)) quantity += std::abs(leg.quantity);
    return std::max(quantity * assets * problem.discount(time), std::abs(estimate.price));
}

RoutePtr fourierRollbackRoute(const Problem& problem) {
    const Fourier usual = Fourier{.dates = 32}.settled(problem);
    const int points = std::max(usual.points.value() / 8, 512);
    const double dates = mostDates(problem) * (problem.hasCurves() ? 3 : 1);
    if (!usual.dates) {
        return climb(problem,
                     {[=](int rung) { return Fourier{points << rung}; },
                      [=, legs = legCount(problem)](int rung) { return legs * (dates + 8) * (points << rung) / 3e7; },
                      4, 2e-10});
    }
    return climb(problem, {[=](int rung) {
                               return Fourier{std::max(points * 2, 2048) << (rung + 1) / 2, 32 << rung};
                           },
                           [=, legs = legCount(problem)](int rung) {
                               return legs * (dates + (64 << rung)) * (std::max(points * 2, 2048) << (rung + 1) / 2) /
                                      8e7;
                           },
                           2.5, 2e-8});
}

RoutePtr gridRoute(const Problem& problem) {
    const bool hasVariances = stateOf(problem.model) == StateVariable::variance;
    const bool kinksOnDates = isPortfolio(problem.contract) || reducedGridOf(problem) != ReducedGrid::average;
    const int spaceSteps = hasVariances ? 48 : 100;
    const int timeSteps = std::max(
        spaceSteps / 2, std::min((kinksOnDates ? 4 : 2) * mostDates(problem), FiniteDifference::timeStepLimit / 4));
    const double work = legCount(problem) * timeSteps * spaceSteps * (hasVariances ? spaceSteps / 2.0 : 1) / 1.2e8;
    return climb(problem, {[=](int rung) {
                               return FiniteDifference{.timeSteps = timeSteps << rung,
                                                       .spaceSteps = spaceSteps << rung,
                                                       .extrapolate = true};
                           },
                           [=](int rung) { return work * std::pow(hasVariances ? 8 : 4, rung); }, 4,
                           hasVariances ? 1e-6 : 2e-9, hasVariances ? 1e-4 : 1e-6});
}

RoutePtr basketRoute(const Problem& problem) {
    const auto method = [](int rung) {
        return BasketQuadrature{rung < 4 ? 3 + 2 * rung : static_cast<int>(9 * std::pow(1.4, rung - 3))};
    };
    return climb(problem, {method, [=](int rung) { return legCount(problem) * method(rung).pointCount(problem) / 2e6; },
                           4, 1e-11});
}

RoutePtr twoAssetTreeRoute(const Problem& problem) {
    // On a jump, a tree's price swings too widely for its changes to tell the error.
    if (payoffJumps(problem.contract)) return nullptr;
    const int steps = stepsOnDates(problem, 50);
    return climb(problem,
                 {[=](int rung) { return TwoAssetTree{steps << rung}; },
                  [=, legs = legCount(problem)](int rung) { return legs * std::pow((steps << rung) / 2500.0, 2); }, 2,
                  3e-6, 1e-4});
}

RoutePtr pathTreeRoute(const Problem& problem) {
    if (payoffJumps(problem.contract)) return nullptr;
    const int steps = stepsOnDates(problem, 48);
    return climb(problem,
                 {[=](int rung) { return PathTree{.steps = steps << rung, .extrapolate = true}; },
                  [=, legs = legCount(problem)](int rung) { return legs * std::pow((steps << rung) / 1000.0, 2); }, 2,
                  3e-6, 1e-4});
}

}  // namespace optionscope
