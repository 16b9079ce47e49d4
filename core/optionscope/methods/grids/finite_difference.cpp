#include "optionscope/methods/grids/finite_difference.hpp"

#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/grids/second_factor.hpp"
#include "optionscope/methods/grids/two_asset_grid.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

namespace {

/// In nodes × time steps: a minute or two.
constexpr double gridWorkLimit = 1e10;
/// In nodes: about 100 MB.
constexpr double sheetLimit = 1e6;
/// A jump ties each node to all the others, so its memory and its work grow as the square of their number.
constexpr int mostStepsWithJumps = 4000;

bool isOnTwoAssets(const Problem& problem) { return problem.market.assetCount() == 2; }

/// The most that any leg needs.
double mostOverLegs(const Problem& problem, const std::function<double(const Problem&)>& need) {
    double most = 1;
    for (const Leg& leg : legsOf(problem.contract)) {
        const Problem own = problem.with(leg);
        if (isOnTwoAssets(own) || !isCertain(own)) most = std::max(most, need(own));
    }
    return most;
}

double dateCount(const Problem& problem) {
    return mostOverLegs(problem, [](const Problem& leg) { return static_cast<double>(gridDatesOf(leg).size() - 1); });
}

double stableSteps(const Problem& problem, const FiniteDifference& method) {
    return mostOverLegs(problem, [size = GridSize::of(method)](const Problem& leg) {
        return hasReducedGrid(leg) ? 1 : stableTimeSteps(leg.lessEscrow(), size);
    });
}

}  // namespace

Refusal FiniteDifference::whyNot(const Problem& problem) const {
    if (Refusal refusal = refuseAnyLeg(problem, whyNoGrid)) return refusal;
    const bool alternates = SecondFactor::exists(problem) || isOnTwoAssets(problem);
    if (scheme == Scheme::explicitSteps && alternates)
        return Error(
            ErrorCode::unsupported, "method.scheme",
            (isOnTwoAssets(problem) ? "On two assets" : "Under Heston or SABR") +
                std::string(
                    " the grid alternates directions, which is never explicit. Use Crank-Nicolson or implicit."));
    if (scheme == Scheme::explicitSteps &&
        mostOverLegs(problem, [](const Problem& leg) {
            return describe(leg.contract).isPathDependent() || hasPoissonJumps(leg.model) ? 2 : 0;
        }) > 1)
        return Error(
            ErrorCode::unsupported, "method.scheme",
            "The grids for averages, extremes and jumps take no explicit steps. Use Crank-Nicolson or implicit.");
    const FiniteDifference method = settled(problem);
    const double nodes = (*method.spaceSteps + 1.0) *
                         ((isOnTwoAssets(problem) ? method.spaceSteps : method.varianceSteps).value_or(0) + 1) *
                         mostOverLegs(problem, [&](const Problem& leg) { return sheetsOf(leg, method); });
    if (nodes > sheetLimit && isOnTwoAssets(problem))
        return Error(ErrorCode::limit, "method.spaceSteps",
                     "On two assets, price steps may be at most " + toText(std::sqrt(sheetLimit) - 1) + '.');
    if (hasPoissonJumps(problem.model) && *method.spaceSteps > mostStepsWithJumps)
        return Error(ErrorCode::limit, "method.spaceSteps",
                     "With jumps, use at most " + toText(mostStepsWithJumps) + " price steps.");
    if (const double needed = mostOverLegs(problem, stepsForJumps); *method.timeSteps < needed)
        return Error(ErrorCode::invalid, "method.timeSteps",
                     "With this many jumps, use at least " + toText(needed) + " time steps.");
    if (nodes > sheetLimit)
        return Error(ErrorCode::limit, "method.spaceSteps",
                     "Price steps × any variances or averages may be at most " + toText(sheetLimit) + ", but is " +
                         toText(nodes) + '.');
    if (const double needed = scheme == Scheme::explicitSteps ? stableSteps(problem, method) : 0;
        *method.timeSteps < needed) {
        return Error(ErrorCode::invalid, "method.timeSteps",
                     "With " + toText(*method.timeSteps) +
                         " time steps the explicit scheme is unstable on this grid. " +
                         (needed <= timeStepLimit ? "Use at least " + toText(needed) + ", fewer price steps,"
                                                  : "No allowed number would do. Use fewer price steps,") +
                         " or another scheme.");
    }
    const double mostSteps =
        std::floor(gridWorkLimit / nodes /
                   ((alternates ? 4 : 1) + (hasPoissonJumps(problem.model) ? *method.spaceSteps / 64.0 : 0)));
    if (*method.timeSteps + 4 * dateCount(problem) <= mostSteps) return std::nullopt;
    return Error(ErrorCode::limit, "method.timeSteps",
                 "A grid of " + toText(nodes) + " nodes takes at most " + toText(mostSteps) +
                     " time steps, four of them for each date.");
}

FiniteDifference FiniteDifference::settled(const Problem& problem) const {
    FiniteDifference method = *this;
    const bool hasVariances = SecondFactor::exists(problem);
    const bool isExplicit = scheme == Scheme::explicitSteps;
    method.spaceSteps = spaceSteps.value_or(hasVariances || isOnTwoAssets(problem) || isExplicit ? 160 : 400);
    method.varianceSteps = hasVariances
                               ? std::optional(varianceSteps.value_or(std::clamp(*method.spaceSteps / 4, 8, 1000)))
                               : std::nullopt;
    if (timeSteps) return method;
    method.timeSteps = hasVariances || isOnTwoAssets(problem) ? 100 : 200;
    const double needed = std::max({8 * dateCount(problem), 4 * mostOverLegs(problem, stepsForJumps),
                                    isExplicit && !isOnTwoAssets(problem) ? stableSteps(problem, method) : 0});
    method.timeSteps = static_cast<int>(std::clamp<double>(needed, *method.timeSteps, timeStepLimit));
    return method;
}

JobPtr<Estimate> FiniteDifference::start(const Problem& problem, WantedGreeks greeks) const {
    // A fine grid is smooth enough for narrower shifts, which have less bias.
    if (greeks.coarseness() == 1)
        greeks = greeks.coarsened(std::min(std::sqrt(400.0 / *settled(problem).spaceSteps), 1.0));
    const FramedPricer price = [fine = GridSize::of(settled(problem))](const Problem& leg, const Problem& frame,
                                                                       bool readsGreeks) {
        const auto solve = [=](std::size_t index) {
            GridSize size = fine;
            if (index == 1) size.split = 1;
            if (isOnTwoAssets(leg)) return solveTwoAssetGrid(leg, frame, size, readsGreeks);
            if (reducedGridOf(frame) == ReducedGrid::average) return solveAverageGrid(leg, frame, size);
            if (reducedGridOf(frame) == ReducedGrid::extreme) return solveExtremeGrid(leg, frame, size, readsGreeks);
            if (pathRollbackOf(frame) != PathRollback::none) return solvePathOnGrid(leg, frame, size, readsGreeks);
            return rollBack(leg, gridFor(leg, frame, size), {Fidelity::smooth, readsGreeks});
        };
        // Either way the error falls by four from the coarse grid to the fine. But an average moves only between steps,
        // so exercise at any moment on a continuous one is of first order.
        const bool isFirstOrder = pathRollbackOf(frame) == PathRollback::averageAxis &&
                                  rightsOf(frame.contract).always && datesOf(frame.contract).needsSteps &&
                                  fine.scheme == Scheme::crankNicolson;
        const double gain = isFirstOrder ? 1 : 1.0 / 3;
        JobPtr<Estimate> job = fine.split == 1 ? solve(0) : startExtrapolated(gain, solve);
        // Far out of the money, the smoothing of breaks can leave a trace below zero.
        return withLowerBound(std::move(job), leg);
    };
    return startByLegs(problem, [=](const Problem& leg) {
        if (isOnTwoAssets(leg) && !greeks) return price(leg, leg, false);
        if (isOnTwoAssets(leg)) {
            return priceWithBumps(Bumps(leg, greeks.among({Greek::vega, Greek::rho}), 0.04),
                                  [=](const Problem& shifted) { return price(shifted, leg, true); });
        }
        // A shift of the spot might cross an exercise boundary.
        if (!hasReducedGrid(leg) || exercisesEarly(leg.contract)) return startOnFixedNodes(leg, greeks, price);
        const Pricer onOwnNodes = [=](const Problem& shifted) { return price(shifted, leg, false); };
        return greeks ? priceWithBumps(Bumps(leg, greeks, 0.02), onOwnNodes) : onOwnNodes(leg);
    });
}

FiniteDifference FiniteDifference::draft(const Problem& problem) const {
    const int dates = static_cast<int>(dateCount(problem));
    if (isOnTwoAssets(problem)) return {std::max(12, 3 * dates), 40, Scheme::crankNicolson};
    const int least = static_cast<int>(std::min<double>(mostOverLegs(problem, stepsForJumps), timeStepLimit));
    if (SecondFactor::exists(problem)) return {std::max({12, 2 * dates, least}), 40, Scheme::crankNicolson, 12};
    const FiniteDifference single{std::max({40, 4 * dates, least}), 120, Scheme::crankNicolson};
    const bool hasManySheets = mostOverLegs(problem, [&](const Problem& leg) { return sheetsOf(leg, single); }) > 1;
    return hasManySheets ? FiniteDifference{std::max({16, 2 * dates, least}), 48, Scheme::crankNicolson} : single;
}

}  // namespace optionscope
