#include <algorithm>
#include <cmath>
#include <numeric>

#include "optionscope/methods/trees/binomial_lattice.hpp"
#include "optionscope/methods/trees/implied_tree.hpp"
#include "optionscope/valuation/forward_calls.hpp"

namespace optionscope {
namespace {

/// Derman and Kani (1994), with Barle and Cakici's (1998) strikes and centre at the forwards. `chances` are those of
/// reaching the nodes that have these forwards.
std::vector<double> nextImpliedRow(const std::vector<double>& forwards, const std::vector<double>& chances,
                                   const DupireGrid& calls, const std::function<double(double)>& usualMove) {
    const std::size_t count = forwards.size();
    // What the option struck at a node's forward must get from that node's own two branches, per unit of its chance.
    const auto ownPart = [&](std::size_t node, double side) {
        double value = calls.call(forwards[node]) - (side < 0 ? calls.forward() - forwards[node] : 0);
        for (std::size_t other = 0; other < count; ++other)
            value -= chances[other] * std::max(side * (forwards[other] - forwards[node]), 0.0);
        return value / chances[node];
    };
    std::vector<double> prices(count + 1);
    const std::size_t middle = count / 2;
    // A node that would not lie between its two forwards, or that lies where the prices are mostly rounding, takes the
    // local volatility's own move from its neighbour.
    const auto place = [&](std::size_t node, double side) {
        const double forward = forwards[node];
        const double inner = prices[side > 0 ? node : node + 1];
        const double part = ownPart(node, side);
        const double gap = side * (forward - inner);
        const double solved = forward + side * part * gap / (gap - part);
        const bool isLast = side > 0 ? node + 1 == count : node == 0;
        const double limit =
            isLast ? forward * std::exp(3 * side * usualMove(forward)) : forwards[side > 0 ? node + 1 : node - 1];
        const auto fits = [&](double price) {
            return side * (price - forward) > 0.02 * side * (limit - forward) &&
                   side * (limit - price) > 0.02 * side * (limit - forward);
        };
        const double usual = inner * std::exp(2 * side * usualMove(forward));
        prices[side > 0 ? node + 1 : node] = chances[node] > 1e-7 && fits(solved) ? solved
                                             : fits(usual)                        ? usual
                                                                                  : std::sqrt(forward * limit);
    };
    if (count % 2 == 0) {
        prices[middle] = std::sqrt(forwards[middle - 1] * forwards[middle]);
    } else {
        const double forward = forwards[middle];
        const double part = ownPart(middle, 1);
        const double widest =
            count == 1 ? unbounded : std::min(forwards[middle + 1] / forward, forward / forwards[middle - 1]);
        const double solved = (forward + part) / (forward - part);
        const double factor = solved > 1 && solved < widest ? solved
                              : count == 1                  ? std::exp(usualMove(forward))
                                                            : std::sqrt(widest);
        prices[middle] = forward / factor;
        prices[middle + 1] = forward * factor;
    }
    for (std::size_t node = middle + count % 2; node < count; ++node) place(node, 1);
    for (std::size_t node = middle; node-- > 0;) place(node, -1);
    return prices;
}

ImpliedNodes growForwards(const Problem& leg, int steps, double length) {
    ForwardCalls calls(leg, length, steps * length);
    const VolatilityFunction local = localVolatilityOf(leg.model).value();
    ImpliedNodes nodes{length, {{leg.market.spot[0]}}};
    std::vector<double> chances{1};
    for (int step = 0; step < steps; ++step) {
        std::vector<double> forwards = nodes.prices.back();
        const double growth = std::exp(leg.market.growth(0, step * length, (step + 1) * length));
        for (double& forward : forwards) forward *= growth;
        const auto usualMove = [&](double price) {
            return std::clamp(local.at(price, (step + 0.5) * length) * std::sqrt(length), 1e-12,
                              0.2 + leg.logDeviation() / std::sqrt(steps));
        };
        const std::vector<double>& prices =
            nodes.prices.emplace_back(nextImpliedRow(forwards, chances, calls.at((step + 1) * length), usualMove));
        std::vector<double>& ups = nodes.upChances.emplace_back();
        std::vector<double> later(prices.size());
        for (std::size_t node = 0; node < forwards.size(); ++node) {
            const double gap = prices[node + 1] - prices[node];
            const double up = ups.emplace_back(gap > 0 ? (forwards[node] - prices[node]) / gap : 0.5);
            later[node] += chances[node] * (1 - up);
            later[node + 1] += chances[node] * up;
        }
        chances = std::move(later);
    }
    return nodes;
}

/// Rubinstein (1994), on final nodes spaced as in an ordinary tree, with the chances that butterflies give them.
ImpliedNodes growBackwards(const Problem& leg, int steps, double length) {
    const double end = steps * length;
    ForwardCalls source(leg, end, end);
    const DupireGrid& calls = source.at(end);
    const double logDeviation = logDeviationOf(leg.model, leg.market, 0, end);
    std::vector<double> prices;
    for (int ups = 0; ups <= steps; ++ups)
        prices.push_back(calls.forward() * std::exp((2 * ups - steps) * logDeviation / std::sqrt(steps) -
                                                    logDeviation * logDeviation / 2));
    std::vector<double> butterflies;
    double above = 1;
    for (int ups = 0; ups <= steps; ++ups) {
        const double next =
            ups < steps ? (calls.call(prices[ups]) - calls.call(prices[ups + 1])) / (prices[ups + 1] - prices[ups]) : 0;
        butterflies.push_back(above - next);
        above = next;
    }
    const std::vector<double> ordinary = binomialChances(steps, 0.5, 0, steps);
    std::vector<double> chances;
    for (int ups = 0; ups <= steps; ++ups) {
        // A butterfly blurs the density over its wings, which this takes back. Far out it is only rounding.
        const double bend =
            ups > 0 && ups < steps ? butterflies[ups - 1] - 2 * butterflies[ups] + butterflies[ups + 1] : 0;
        const double chance = std::max(butterflies[ups] - bend / 12, butterflies[ups] / 2);
        chances.push_back(chance > 1e-11 && prices[ups] > 1e-4 * calls.forward()
                              ? chance
                              : std::max(std::min(ordinary[ups], 1e-11), prices[ups] < calls.forward() ? chance : 0) +
                                    1e-300);
    }
    const double mean = std::inner_product(prices.begin(), prices.end(), chances.begin(), 0.0) /
                        std::accumulate(chances.begin(), chances.end(), 0.0);
    if (std::abs(mean / calls.forward() - 1) > 1e-9 + logDeviation * (0.005 + 1.0 / steps))
        throw Error(ErrorCode::unsupported, "method.construction",
                    "This surface's tails reach beyond the final nodes of Rubinstein's tree. More steps or Derman and "
                    "Kani's tree may work.");
    for (double& price : prices) price *= calls.forward() / mean;

    ImpliedNodes nodes{length, Matrix(steps + 1), Matrix(steps)};
    nodes.prices.back() = prices;
    for (int step = steps - 1; step >= 0; --step) {
        const double growth = std::exp(leg.market.growth(0, step * length, (step + 1) * length));
        for (int ups = 0; ups <= step; ++ups) {
            const double rising = chances[ups + 1] * (ups + 1) / (step + 1);
            chances[ups] = chances[ups] * (step + 1 - ups) / (step + 1) + rising;
            const double up = nodes.upChances[step].emplace_back(rising / chances[ups]);
            nodes.prices[step].push_back(std::lerp(nodes.prices[step + 1][ups], nodes.prices[step + 1][ups + 1], up) /
                                         growth);
        }
    }
    return nodes;
}

}  // namespace

ImpliedNodes ImpliedNodes::of(const Problem& leg, const ImpliedTree& method) {
    const double length = (horizonOf(leg.contract) + leg.thetaShift) / method.steps;
    return (method.construction == ImpliedConstruction::dermanKani ? growForwards : growBackwards)(leg, method.steps,
                                                                                                   length);
}

}  // namespace optionscope
