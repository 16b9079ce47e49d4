#include "optionscope/methods/grids/layout.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"

namespace optionscope {

namespace {

// Unless a comment derives it, a constant here is empirical. `./run accuracy` measures the errors of the grids that
// they give, and docs/accuracy.md has the figures. A deviation is the standard deviation of the log price at the
// horizon.

/// Past this many deviations, a value is a straight line in the price to about 1e-9, which is the normal tail's mass.
constexpr double deviations = 6;
/// Dividends may take the whole price. The grid follows it down only to this share, so that its logarithm is finite.
constexpr double leastShareAfterDividends = 1e-3;

/// With jumps, the grid covers this share of the span of the tails, and so misses a chance of about 1e-7.
constexpr double shareOfTails = 0.7;
/// About a barrier on dates the value changes over one date's deviation. The nodes crowd on this share of that, half as
/// strongly as they do about the spot.
constexpr double barrierCrowding = 0.4;

/// The walk that finds the grid's edges when the volatility changes with the price.
struct EdgeWalk {
    int strides;             ///< Each is about a sixteenth of a deviation, at the volatility where it starts.
    double farthest;         ///< The walk stops at this log return, a factor of about 1e8, if the volatility explodes.
    double leastDeviations;  ///< The grid reaches this far even where the volatility dies away.
};
constexpr EdgeWalk edgeWalk{.strides = 96, .farthest = 18, .leastDeviations = 3};

/// The points around the forward at which `gainsOnlyAtOnce` looks for a gain from waiting.
struct GainSearch {
    int times;
    int prices;
    double deviationsAhead;  ///< The chance of a price beyond five deviations is 3e-7.
    double driftBehind;      ///< This share of the drift stops the search short of the spot.
};
constexpr GainSearch gainSearch{.times = 32, .prices = 8, .deviationsAhead = 5, .driftBehind = 0.9};

/// When the nodes crowd into a boundary layer, and how closely. Drifts are in deviations, and scales in its widths.
struct LayerRule {
    double leastDrift;         ///< At a drift of two deviations, the layer is a quarter of a deviation wide.
    double exerciseScale;      ///< The nodes crowd on this scale beside an exercise boundary.
    double leastBarrierDrift;  ///< Below this drift, the usual cells are under a third of the width.
    double barrierScale;       ///< Beside a barrier the value far downstream counts too, so the nodes crowd less.
    double barrierReach;       ///< Ten widths from a barrier, the chance of a touch is exp(-10).
    double leastWidth;         ///< In the log price, narrower cells would be lost to rounding.
};
constexpr LayerRule layerRule{.leastDrift = 2,
                              .exerciseScale = 2,
                              .leastBarrierDrift = 6,
                              .barrierScale = 8,
                              .barrierReach = 10,
                              .leastWidth = 1e-9};

/// The nodes follow the forward if the drift is more than this many deviations, which would carry the price most of the
/// way across a fixed grid, and a deviation is less than `widestToFollow`.
constexpr double leastDriftToFollow = 4;
constexpr double widestToFollow = 0.1;
/// The nodes crowd halfway from the spot to the strike, which counts as no farther than this many deviations.
constexpr double farthestFocus = 2;
/// On a scale of this many times the grid's span, the sinh that spaces the nodes is straight to 1 part in 10,000.
constexpr double evenScale = 100;
/// A level gets a node if it is this share of a cell from the next, so that no cell is much less than half the usual.
constexpr double leastGap = 0.5;
/// A continuous barrier gets a node unless it is the same as its neighbour but for rounding.
constexpr double leastBarrierGap = 1e-9;

/// After a kink, this many Crank-Nicolson steps are each replaced by two implicit half steps (Rannacher 1984).
constexpr int dampedSteps = 2;
/// A stretch whose share of the steps is a whole number but for rounding does not get one more.
constexpr double stepCountSlack = 1e-6;

double endOf(const Problem& leg) { return horizonOf(leg.contract) + leg.thetaShift; }

/// Finds how far the log price may stray one way. Where the volatility changes with the price, it walks there.
double reachOf(const Problem& leg, double logDeviation, double direction) {
    const std::optional<VolatilityFunction> local = localVolatilityOf(leg.model);
    const double forGrowth = claimOf(leg.contract).front().growthPower(leg.market.spot[0], logDeviation, direction) *
                             logDeviation * logDeviation;
    const double normalReach = deviations * logDeviation + logDeviation * logDeviation / 2 + forGrowth;
    if (hasPoissonJumps(leg.model)) {
        // The value is bent on one side as far as a jump can come from there, so both sides take the longer tail.
        const Range tails = tailSpanOf(leg);
        return std::max(normalReach, std::min(shareOfTails * std::max(-tails.least, tails.most), edgeWalk.farthest));
    }
    if (!local || !local->variesWithPrice) return normalReach;
    const double end = endOf(leg);
    const double drift = std::max(direction * leg.market.growth(0, 0, end), 0.0);
    double reach = 0;
    for (int stride = 0; stride < edgeWalk.strides && reach < edgeWalk.farthest; ++stride) {
        double volatility = 0;
        for (const double time : {0.0, end / 4, end / 2, end}) {
            for (const double shift : {0.0, drift})
                volatility =
                    std::max(volatility, local->at(leg.market.spot[0] * std::exp(direction * (reach + shift)), time));
        }
        reach += volatility * std::sqrt(end) * (deviations + logDeviation / 2) / edgeWalk.strides;
    }
    return std::clamp(reach + forGrowth, edgeWalk.leastDeviations * logDeviation,
                      std::max(edgeWalk.farthest, deviations * logDeviation));
}

/// The lowest and the highest log return that the grid must hold.
Range spanOf(const Problem& leg, double logDeviation, bool followsForward) {
    const Market& market = leg.market;
    Range drift{0, 0};
    for (const double time : piecesOf({&market.rate, &market.dividendYield[0]}, endOf(leg)))
        drift = {std::min(drift.least, market.growth(0, 0, time)), std::max(drift.most, market.growth(0, 0, time))};
    if (followsForward) {
        // A dividend leaves the same deviation on a smaller price.
        const double widening = std::exp(market.growth(0, 0, endOf(leg))) / forwardGrowth(leg, endOf(leg));
        return {-reachOf(leg, logDeviation * std::min(widening, 1 / logDeviation), -1),
                reachOf(leg, logDeviation * std::min(widening, 1 / logDeviation), 1)};
    }
    const double low = std::exp(drift.least - reachOf(leg, logDeviation, -1));
    double dividends = 0;
    for (const Dividend& dividend : market.dividendsBy(endOf(leg))) dividends += dividend.amount / market.spot[0];
    return {std::log(std::max(low - dividends, std::min(low, leastShareAfterDividends))),
            drift.most + reachOf(leg, logDeviation, 1)};
}

/// Whether the holder of an American claim has only a moment in which to gain, because the drift carries the price away
/// from anything that pays more than exercise does today.
bool gainsOnlyAtOnce(const Problem& leg, const Layer& layer, double logDeviation, double drift) {
    const double end = endOf(leg);
    const double spot = leg.market.spot[0];
    const double today = std::max(payOn(layer.payoff.payout, 0, spot), 0.0);
    for (int i = 1; i <= gainSearch.times; ++i) {
        const double share = static_cast<double>(i) / gainSearch.times;
        const double ahead = gainSearch.deviationsAhead * logDeviation * std::sqrt(share);
        // The paths that fall back as far as the spot are those that the layer is made of.
        const double behind = std::min(ahead, gainSearch.driftBehind * std::abs(drift) * share);
        const double forward = spot * forwardGrowth(leg, share * end);
        for (int k = 0; k <= gainSearch.prices; ++k) {
            const double offset =
                (drift > 0 ? 1 : -1) * std::lerp(-behind, ahead, static_cast<double>(k) / gainSearch.prices);
            const double price = forward * std::exp(offset);
            const double rebate = layer.barriers.isTouchedBy(price) ? layer.rebate : 0;
            const double paid = std::max(payOn(layer.payoff.payout, share * end, price), rebate);
            if (leg.market.discount(share * end) * paid > today) return false;
        }
    }
    return true;
}

/// Upstream of a strong drift, an exercise boundary or a continuous barrier is felt only over a log price of
/// σ² / 2|r - q|, which is far less than the log deviation. If the spot is in such a boundary layer, this gives the
/// scale on which the nodes must crowd around it.
std::optional<double> boundaryLayerScale(const Problem& leg, const Claim& claim, double logDeviation) {
    const Layer& top = claim.back();
    const double drift = leg.market.growth(0, 0, endOf(leg));
    if (std::abs(drift) < layerRule.leastDrift * logDeviation) return std::nullopt;
    const double width = std::max(logDeviation * logDeviation / (2 * std::abs(drift)), layerRule.leastWidth);
    if (claim.size() == 1 && top.rights.always && !top.onExercise && gainsOnlyAtOnce(leg, top, logDeviation, drift))
        return layerRule.exerciseScale * width;

    const std::optional<double> upstream = drift > 0 ? top.barriers.lower : top.barriers.upper;
    if (!upstream || !top.barriers.areContinuous() || std::abs(drift) < layerRule.leastBarrierDrift * logDeviation)
        return std::nullopt;
    // The wider cells downstream would blur a strike near the forward, by about a twelfth of the drift. A strike within
    // twice that keeps the usual grid.
    const double leastClearance = std::abs(drift) / 6;
    for (const double level : claim.front().payoff.breaks.value_or(std::vector<double>{})) {
        if (std::abs(std::log(level / leg.market.spot[0]) - drift) < leastClearance) return std::nullopt;
    }
    return std::abs(std::log(*upstream / leg.market.spot[0])) < layerRule.barrierReach * width
               ? std::optional(layerRule.barrierScale * width)
               : std::nullopt;
}

}  // namespace

GridSize GridSize::of(const FiniteDifference& method) {
    const int split = method.extrapolate ? 2 : 1;
    const int timeSplit = method.scheme == Scheme::crankNicolson ? split : split * split;
    return {std::max(method.timeSteps.value() / timeSplit, 1), method.spaceSteps.value() / split,
            method.varianceSteps.value_or(0) / split, method.scheme, split};
}

double forwardGrowth(const Problem& leg, double time, bool beforeDrop) {
    const double plain = std::exp(leg.market.growth(0, 0, time));
    if (leg.market.dividends.empty()) return plain;
    // A time that is a few tolerances earlier no longer counts as the dividend's date.
    return std::max(leg.forward(0, beforeDrop ? time * (1 - 4 * sameDateTolerance) : time) / leg.market.spot[0],
                    leastShareAfterDividends * plain);
}

GridTimes GridTimes::of(const Problem& leg, const GridSize& size) {
    const Claim claim = claimOf(leg.contract);
    return over(gridDatesOf(leg), size,
                std::any_of(claim.begin(), claim.end(), [](const Layer& layer) { return layer.rights.always; }),
                size.kinksOnDates);
}

GridTimes GridTimes::over(const std::vector<double>& dates, const GridSize& size, bool isAmerican,
                          bool kinksOnEachDate) {
    const bool damps = size.scheme == Scheme::crankNicolson;
    // An exercise boundary moves as the root of the time left, so the steps start short.
    const bool graded = damps && isAmerican;
    const double implicitness = damps ? 0.5 : size.scheme == Scheme::implicit ? 1 : 0;
    // Each date leaves a kink that must be followed from its start, so a short stretch needs more than its share.
    const auto shareOf = [&](std::size_t i) {
        return damps ? std::sqrt(dates[i] - dates[i - 1]) : dates[i] - dates[i - 1];
    };
    double whole = 0;
    for (std::size_t i = 1; i < dates.size(); ++i) whole += shareOf(i);

    GridTimes grid{{0}, {}};
    for (std::size_t i = 1; i < dates.size(); ++i) {
        const int count =
            std::max(static_cast<int>(std::ceil(size.timeSteps * shareOf(i) / whole - stepCountSlack)), 1) *
            size.split * (damps ? 1 : size.split);
        for (int left = count - 1; left >= 0; --left) {
            const double share = static_cast<double>(left) / count;
            // The steps shorten towards today as well, so that the ripples of the boundary's last moves die away.
            const double gone = !graded ? share : share * share * (i == 1 ? 2 - share * share : 1);
            const double time = dates[i] - (dates[i] - dates[i - 1]) * gone;
            // The exercise boundary leaves fresh kinks too, which would show in today's gamma.
            const bool isDamped =
                damps && ((left < dampedSteps && (kinksOnEachDate || i + 1 == dates.size())) ||
                          (i == 1 && count - left <= (graded            ? std::clamp(count / 8, 1, mostDampedToday)
                                                      : size.dampsToday ? 1
                                                                        : 0)));
            if (isDamped) grid.times.push_back((grid.times.back() + time) / 2);
            grid.times.push_back(time);
            grid.implicitness.resize(grid.times.size() - 1, isDamped ? 1 : implicitness);
        }
    }
    return grid;
}

GridPrices GridPrices::of(const Problem& leg, const GridSize& size, double logDeviation, double sharpness) {
    const Claim claim = withJumpLevels(leg);
    const Layer& top = claim.back();
    const double end = endOf(leg);
    const double drift = std::abs(leg.market.growth(0, 0, end)) +
                         std::abs(std::log(forwardGrowth(leg, end)) - leg.market.growth(0, 0, end));
    const std::optional<double> layerScale =
        size.scheme == Scheme::explicitSteps ? std::nullopt : boundaryLayerScale(leg, claim, logDeviation);
    const bool followsForward =
        !layerScale && drift > leastDriftToFollow * logDeviation && logDeviation < widestToFollow &&
        !top.barriers.areContinuous() && (top.jumpLevels.empty() || !top.rights.always) &&
        stateOf(leg.model) == StateVariable::none && !hasPoissonJumps(leg.model) && size.mayFollowForward;
    const double spot = leg.market.spot[0];
    const double finalGrowth = followsForward ? forwardGrowth(leg, end) : 1;
    Range span = spanOf(leg, logDeviation, followsForward);

    // The first to claim a node keeps it.
    std::vector<double> levels;
    for (const std::optional<double>& barrier : {top.barriers.lower, top.barriers.upper}) {
        if (barrier && !followsForward) levels.push_back(std::log(*barrier / spot));
    }
    // A jump may land beyond a barrier.
    if (top.barriers.areContinuous() && !top.onTouchEnters && !hasPoissonJumps(leg.model)) {
        if (top.barriers.lower) span.least = std::max(span.least, levels.front());
        if (top.barriers.upper) span.most = std::min(span.most, levels.back());
    }
    const std::vector<double> barrierLevels = levels;
    double focus = 0;
    for (const double level : claim.front().payoff.breaks.value_or(top.jumpLevels)) {
        if (level <= 0) continue;
        levels.push_back(std::log(level / spot / finalGrowth));
        if (layerScale) continue;
        focus = std::clamp(levels.back(), std::max(span.least, -farthestFocus * logDeviation),
                           std::min(span.most, farthestFocus * logDeviation)) /
                2;
    }
    // The explicit scheme gets nodes that are even in the logarithm, since the smallest cell sets its time step.
    const double scale = size.scheme == Scheme::explicitSteps ? evenScale * (span.most - span.least)
                         : layerScale
                             ? *layerScale
                             : (top.barriers.any() ? 1 : sharpness) * std::min(leg.logDeviation(), logDeviation) +
                                   std::abs(focus) + (followsForward ? 0 : drift / 2);
    const std::size_t watches =
        size.scheme == Scheme::explicitSteps ? 0 : top.barriers.monitoring.times(top.expiry).size();
    const std::span<const double> crowded = watches > 1 ? std::span(barrierLevels) : std::span<const double>();
    const double barrierScale =
        barrierCrowding * leg.logDeviation() / std::sqrt(std::max<double>(watches, 1)) + layerRule.leastWidth;
    const auto placeOf = [&](double x) {
        double place = std::asinh((x - focus) / scale);
        for (const double level : crowded) place += std::asinh((x - level) / barrierScale) / 2;
        return place;
    };
    const auto logPriceAt = [&](double place, double low, double high) {
        if (crowded.empty()) return focus + scale * std::sinh(place);
        const auto miss = [&](double x) { return placeOf(x) - place; };
        return rootBetween(miss, {low, high}, {miss(low), miss(high)}, 1e-9 * barrierScale);
    };

    struct Anchor {
        int node;
        double x;
    };
    const double from = placeOf(span.least);
    const double cell = (placeOf(span.most) - from) / size.spaceSteps;
    std::vector<Anchor> anchors{{0, span.least}, {size.spaceSteps, span.most}};
    for (const double level : levels) {
        const auto next =
            std::find_if(anchors.begin(), anchors.end(), [level](const Anchor& anchor) { return anchor.x > level; });
        if (next == anchors.begin() || next == anchors.end()) continue;
        const double gap = std::min(placeOf(next->x) - placeOf(level), placeOf(level) - placeOf(next[-1].x));
        // A strike too near another level is smoothed instead. A continuous barrier cannot be.
        const bool isVital =
            top.barriers.areContinuous() && std::count(barrierLevels.begin(), barrierLevels.end(), level) > 0;
        if (gap < (isVital ? leastBarrierGap : leastGap) * cell) continue;
        const int node =
            std::max(static_cast<int>(std::lround((placeOf(level) - from) / cell)), next[-1].node + (isVital ? 2 : 1));
        for (auto later = next; later != anchors.end(); ++later)
            later->node = std::max(later->node, node + static_cast<int>(later - next) + 1);
        anchors.insert(next, {node, level});
    }

    // A barrier on dates lies midway between two nodes. On one, that node's value would be halved again on each date
    // wherever the price hardly moves.
    GridPrices grid{{spot * std::exp(span.least)}, followsForward};
    for (std::size_t i = 1; i < anchors.size(); ++i) {
        const int count = (anchors[i].node - anchors[i - 1].node) * size.split;
        const double start = placeOf(anchors[i - 1].x);
        const double stride = (placeOf(anchors[i].x) - start) / count;
        double x = anchors[i - 1].x;
        for (int k = 1; k <= count; ++k) {
            const double cells = crowded.empty() ? k : k - 0.5;
            x = cells == count ? anchors[i].x : logPriceAt(start + cells * stride, x, anchors[i].x);
            grid.nodes.push_back(spot * std::exp(x));
        }
    }
    return grid;
}

}  // namespace optionscope
