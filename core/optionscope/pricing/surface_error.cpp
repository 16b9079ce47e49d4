#include "optionscope/pricing/surface_error.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/models/surface_miss.hpp"

namespace optionscope {
namespace {

/// What a leg pays on paths that stay at each of these prices, barriers included.
std::vector<double> payoffsAtRest(const Problem& leg, std::span<const double> prices) {
    const Description description = describe(leg.contract);
    const std::vector<std::span<const double>> variables(description.variables.size(), prices);
    std::vector<double> amounts(prices.size());
    try {
        // The last stage to be entered has the option, where a contract has several.
        description.stages.front().payoff.payout({description.expiry, {&prices, 1}, variables}, amounts);
    } catch (const Error&) {
        // A typed payoff may have no value on such a path, which no method meets.
        return std::vector<double>(prices.size());
    }
    const Stage& top = description.first();
    for (std::size_t i = 0; i < prices.size(); ++i) {
        if (top.barriers.isTouchedBy(prices[i])) amounts[i] = top.rebate;
    }
    return amounts;
}

/// How many of the surface's options, long and short, it takes to replicate a leg: at each strike, the change in the
/// payoff's slope. A payoff that watches the path counts as at least one, and twice over, as by reflection.
double replicatingCount(const Problem& leg, std::vector<double> strikes) {
    strikes.insert(strikes.begin(), strikes.front() / 4);
    strikes.push_back(4 * strikes.back());
    const std::vector<double> amounts = payoffsAtRest(leg, strikes);
    const auto slope = [&](std::size_t i) { return (amounts[i + 1] - amounts[i]) / (strikes[i + 1] - strikes[i]); };
    double count = 0;
    for (std::size_t i = 1; i + 1 < strikes.size(); ++i) count += std::abs(slope(i) - slope(i - 1));
    if (!isPathIndependent(leg.contract)) return 2 * std::max(count, 1.0);
    return exercisesEarly(leg.contract) && payoffJumps(leg.contract) ? 2 * count : count;
}

}  // namespace

double surfaceErrorOf(const Problem& problem) {
    constexpr double margin = 1.25;  // for the error in measuring the miss
    double error = 0;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg);
        const std::optional<SurfaceMiss> miss = surfaceMissOf(own.model, horizonOf(own.contract));
        if (!miss) return 0;
        if (own.timeLeft() > 0)
            error += margin * std::abs(leg.quantity) * replicatingCount(own, miss->strikes) * miss->price;
    }
    return error;
}

}  // namespace optionscope
