#include "optionscope/methods/grids/grids.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/grids/second_factor.hpp"
#include "optionscope/methods/grids/two_asset_grid.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/escrow.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/methods/rollback/tail_span.hpp"

namespace optionscope {
namespace {

/// What moves the price between any jumps.
Problem betweenJumps(const Problem& leg, const JumpDiffusion& jumps) {
    Problem diffusion = leg;
    diffusion.model = jumps.diffusion;
    diffusion.market.dividendYield = leg.market.dividendYield[0].moved(jumps.meanGain);
    return diffusion;
}

Refusal whyNoJumpTerm(const Problem& leg) {
    const std::optional<JumpDiffusion> jumps = jumpDiffusionOf(leg.model);
    if (!jumps || horizonOf(leg.contract) == 0) return std::nullopt;
    // With more drift than this, in deviations, the nodes would have to follow the forward.
    constexpr double mostDrift = 6;
    const Problem diffusion = betweenJumps(leg, *jumps);
    const double end = horizonOf(leg.contract);
    const double logDeviation = logDeviationOf(diffusion.model, leg.market, 0, end);
    if (logDeviation < 1e-3 || std::abs(diffusion.market.growth(0, 0, end)) > mostDrift * logDeviation)
        return unsupported("A grid needs more volatility between the jumps, beside this drift.");
    if (!(tailSpanOf(leg).most < 25))
        return unsupported("These jumps have so heavy a tail that a grid cannot hold it.");
    return std::nullopt;
}

/// The barriers of `touches`, or the nodes of an axis.
int statisticNodesOf(const Problem& leg, const GridSize& size) {
    if (pathRollbackOf(leg) == PathRollback::touches) return std::min(14 + size.spaceSteps / 24, 64);
    return std::max(size.spaceSteps / 16, 1) * 8 * size.split;
}

}  // namespace

Refusal whyNoGrid(const Problem& leg) {
    if (leg.market.assetCount() == 2) return whyNoTwoAssetGrid(leg);
    if (leg.market.assetCount() > 2) return unsupported("A grid follows one asset or two.");
    if (hasReducedGrid(leg)) return refuseWideDistribution(leg);
    if (Refusal refusal = pathRollbackOf(leg) == PathRollback::none ? whyNoClaim(leg, "A grid") : Refusal{})
        return refusal;
    if (Refusal refusal = whyNoJumpTerm(leg)) return refusal;
    if (agendaOf(leg.contract) && mayBeRuined(leg.model))
        return unsupported("A grid has no node at a price of zero, where a term sheet may treat ruin as it likes.");
    if (!SecondFactor::exists(leg) && !localVolatilityOf(leg.model) && !hasPoissonJumps(leg.model))
        return unsupported("Finite differences take a price that diffuses, with or without Poisson jumps.");
    if (leg.hasEscrow() && (datesOf(leg.contract).watched || exercisesOnJumps(leg.contract))) {
        return unsupported(
            "Escrowed dividends move a grid's nodes, and a level that is watched at every moment must lie on one.");
    }
    const double end = horizonOf(leg.contract);
    if (SecondFactor::exists(leg) && !isCertain(leg) &&
        std::abs(leg.market.growth(0, 0, end)) > 20 * logDeviationOf(leg.model, leg.market, 0, end))
        return unsupported("Under Heston or SABR, a grid needs more variance beside this drift.");
    return refuseWideDistribution(leg);
}

// A step with more than one expected jump would be unstable, and uneven steps are up to twice the mean.
double stepsForJumps(const Problem& leg) {
    const std::optional<JumpDiffusion> jumps = jumpDiffusionOf(leg.model);
    return jumps ? std::ceil(4 * (jumps->intensity + std::abs(jumps->meanGain)) * horizonOf(leg.contract)) : 0;
}

std::unique_ptr<Lattice> gridFor(const Problem& leg, const Problem& frame, const GridSize& size) {
    const auto grid = [](const Problem& own, const Problem& laid, const GridSize& steps) {
        const auto diffusion = SecondFactor::exists(own) ? twoFactorGrid : priceGrid;
        const std::optional<JumpDiffusion> jumps = jumpDiffusionOf(own.model);
        return jumps ? withJumpTerm(*jumps, diffusion(betweenJumps(own, *jumps), laid, steps))
                     : diffusion(own, laid, steps);
    };
    return leg.hasEscrow() ? withEscrow(leg, grid(leg.lessEscrow(), frame.lessEscrow(), size)) : grid(leg, frame, size);
}

bool kinksOnDates(const Problem& leg) {
    const PathRollback path = pathRollbackOf(leg);
    const bool averages = reducedGridOf(leg) == ReducedGrid::average || path == PathRollback::scaledAverage ||
                          path == PathRollback::averageAxis;
    return !averages || !rightsOf(leg.contract).dates.empty();
}

double sheetsOf(const Problem& leg, const FiniteDifference& method) {
    const PathRollback path = hasReducedGrid(leg) ? PathRollback::none : pathRollbackOf(leg);
    if (path == PathRollback::agenda) return agendaRowsOf(leg, statisticNodesOf(leg, GridSize::of(method)));
    return path == PathRollback::touches || path == PathRollback::averageAxis
               ? statisticNodesOf(leg, GridSize::of(method))
               : 1;
}

JobPtr<Estimate> solvePathOnGrid(const Problem& leg, const Problem& frame, GridSize size, bool readsGreeks) {
    size.mayFollowForward = false;
    size.kinksOnDates = kinksOnDates(frame);
    size.dampsToday = rightsOf(frame.contract).always;
    const auto make = [size](const Problem& standIn, const Problem& laid) { return gridFor(standIn, laid, size); };
    return rollBackPath(leg, frame, {.make = make, .statisticNodes = statisticNodesOf(frame, size)}, readsGreeks);
}

}  // namespace optionscope
