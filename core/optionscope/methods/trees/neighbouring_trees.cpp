#include "optionscope/methods/trees/neighbouring_trees.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/math/interpolation.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/valuation/series_job.hpp"

namespace optionscope {
namespace {

constexpr std::size_t mostTrees = 5;

Problem startingAt(Problem leg, double spot) {
    leg.market.spot.set(0, 1, spot);
    return leg;
}

bool isExercisedAt(const Problem& leg, double price) {
    const double paid = lowerBoundOf(leg);
    return paid > 0 && !isBelow(paid, price);
}

/// Those nearest the spot, in increasing order.
std::vector<double> neighbouringSpots(const Problem& leg, double spacing) {
    const double spot = leg.market.spot[0];
    const Range smooth = smoothSpotsOf(leg.contract, spot);
    std::vector<double> spots{spot};
    for (const int nodes : {-1, 1, -2, 2, -3, 3}) {
        const double other = spot * std::exp(nodes * spacing);
        if (spots.size() < mostTrees && other >= smooth.least && other <= smooth.most) spots.push_back(other);
    }
    std::sort(spots.begin(), spots.end());
    return spots;
}

/// The slope of what exercise pays, on a side where the history stays as it is.
double payoffSlope(const Problem& leg) {
    const double spot = leg.market.spot[0];
    const Range smooth = smoothSpotsOf(leg.contract, spot);
    const double shift = (smooth.most - spot > spot - smooth.least ? 1 : -1) * std::exp2(std::ilogb(spot) - 20);
    return (lowerBoundOf(startingAt(leg, spot + shift)) - lowerBoundOf(leg)) / shift;
}

Estimate withSlopes(const Problem& leg, std::span<const double> spots, std::span<const Estimate> priced) {
    const double spot = leg.market.spot[0];
    const std::size_t own = std::find(spots.begin(), spots.end(), spot) - spots.begin();
    const auto isHeld = [&](std::size_t i) { return !isExercisedAt(startingAt(leg, spots[i]), priced[i].price); };
    Estimate estimate = priced[own];
    if (!isHeld(own)) {
        estimate.isExercisedToday = true;
        estimate.greeks = Greeks{{payoffSlope(leg)}, {0.0}, {}, 0.0};
        return estimate;
    }
    std::size_t first = own;
    std::size_t end = own + 1;
    while (first > 0 && isHeld(first - 1)) --first;
    while (end < spots.size() && isHeld(end)) ++end;
    // A curvature needs three.
    if (end < first + 3) {
        first = 0;
        end = spots.size();
    }
    std::vector<double> prices;
    for (std::size_t i = first; i < end; ++i) prices.push_back(priced[i].price);
    const Local local = interpolate(spots.subspan(first, end - first), prices.data(), spot, mostTrees);
    estimate.greeks = Greeks{
        {local.slope}, {local.curvature}, {}, thetaFromEquation(leg, estimate.price, local.slope, local.curvature)};
    return estimate;
}

}  // namespace

JobPtr<Estimate> startFromNeighbouringTrees(const Problem& leg, double spacing, const Pricer& price) {
    Problem fixed = leg;
    fixed.contract = withHistoryFixed(leg.contract, leg.market.spot[0]);
    const std::vector<double> spots = neighbouringSpots(fixed, spacing);
    return std::make_unique<SeriesJob<Estimate>>(
        spots.size(), [=](std::size_t index) { return price(startingAt(fixed, spots[index])); },
        [=](std::span<const Estimate> priced) {
            return priced.size() == spots.size() ? std::optional(withSlopes(fixed, spots, priced)) : std::nullopt;
        });
}

}  // namespace optionscope
