#include "optionscope/methods/grids/finite_difference.hpp"

#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/grids/reduced_grid.hpp"
#include "optionscope/methods/grids/second_factor.hpp"
#include "optionscope/methods/grids/two_asset_grid.hpp"
#include "optionscope/methods/rollback/certain_path.hpp"
#include "optionscope/methods/rollback/escrow.hpp"
#include "optionscope/methods/rollback/lattice_greeks.hpp"
#include "optionscope/methods/rollback/lower_bound.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/bumps.hpp"

namespace optionscope {

namespace {

/// In nodes × time steps: a minute or two.
constexpr double gridWorkLimit = 1e10;
/// In nodes: about 100 MB.
constexpr double sheetLimit = 1e6;

bool isOnTwoAssets(const Problem& problem) { return problem.market.assetCount() == 2; }

Refusal whyNoGrid(const Problem& leg) {
    if (isOnTwoAssets(leg)) return whyNoTwoAssetGrid(leg);
    if (leg.market.assetCount() > 2) return unsupported("A grid follows one asset or two.");
    if (hasReducedGrid(leg)) return refuseWideDistribution(leg);
    if (Refusal refusal = whyNoClaim(leg, "A grid")) return refusal;
    if (hasPoissonJumps(leg.model) || (!SecondFactor::exists(leg) && !localVolatilityOf(leg.model)))
        return unsupported(
            "Finite differences take Black-Scholes, CEV, local volatility, SABR, and Heston without jumps.");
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

std::unique_ptr<Lattice> gridFor(const Problem& leg, const Problem& frame, const GridSize& size) {
    const auto grid = SecondFactor::exists(leg) ? twoFactorGrid : priceGrid;
    return leg.hasEscrow() ? withEscrow(leg, grid(leg.lessEscrow(), frame.lessEscrow(), size)) : grid(leg, frame, size);
}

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
        mostOverLegs(problem, [](const Problem& leg) { return hasReducedGrid(leg) ? 2 : 0; }) > 1)
        return Error(
            ErrorCode::unsupported, "method.scheme",
            "The grids for averages and extremes are too uneven for explicit steps. Use Crank-Nicolson or implicit.");
    const FiniteDifference method = settled(problem);
    const double nodes = (*method.spaceSteps + 1.0) *
                         ((isOnTwoAssets(problem) ? method.spaceSteps : method.varianceSteps).value_or(0) + 1);
    if (nodes > sheetLimit && isOnTwoAssets(problem))
        return Error(ErrorCode::limit, "method.spaceSteps",
                     "On two assets, price steps may be at most " + toText(std::sqrt(sheetLimit) - 1) + '.');
    if (nodes > sheetLimit)
        return Error(
            ErrorCode::limit, "method.spaceSteps",
            "Price steps × variance steps may be at most " + toText(sheetLimit) + ", but is " + toText(nodes) + '.');
    if (const double needed = scheme == Scheme::explicitSteps ? stableSteps(problem, method) : 0;
        *method.timeSteps < needed) {
        return Error(ErrorCode::invalid, "method.timeSteps",
                     "With " + toText(*method.timeSteps) +
                         " time steps the explicit scheme is unstable on this grid. " +
                         (needed <= timeStepLimit ? "Use at least " + toText(needed) + ", fewer price steps,"
                                                  : "No allowed number would do. Use fewer price steps,") +
                         " or another scheme.");
    }
    const double mostSteps = std::floor(gridWorkLimit / nodes / (alternates ? 4 : 1));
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
    const double needed =
        std::max(8 * dateCount(problem), isExplicit && !isOnTwoAssets(problem) ? stableSteps(problem, method) : 0);
    method.timeSteps = static_cast<int>(std::clamp<double>(needed, *method.timeSteps, timeStepLimit));
    return method;
}

JobPtr<Estimate> FiniteDifference::start(const Problem& problem, bool greeks) const {
    const FramedPricer price = [fine = GridSize::of(settled(problem))](const Problem& leg, const Problem& frame,
                                                                       bool readsGreeks) {
        const auto solve = [=](std::size_t index) {
            GridSize size = fine;
            if (index == 1) size.split = 1;
            if (isOnTwoAssets(leg)) return solveTwoAssetGrid(leg, frame, size, readsGreeks);
            if (reducedGridOf(frame) == ReducedGrid::average) return solveAverageGrid(leg, frame, size);
            if (reducedGridOf(frame) == ReducedGrid::extreme) return solveExtremeGrid(leg, frame, size);
            return rollBack(leg, gridFor(leg, frame, size), {Fidelity::smooth, readsGreeks});
        };
        // Either way the error falls by four from the coarse grid to the fine.
        JobPtr<Estimate> job = fine.split == 1 ? solve(0) : startWeighted({4.0 / 3, -1.0 / 3}, solve);
        // Far out of the money, the smoothing of breaks can leave a trace below zero.
        return withLowerBound(std::move(job), leg);
    };
    return startByLegs(problem, [=](const Problem& leg) {
        if (isOnTwoAssets(leg) && !greeks) return price(leg, leg, false);
        if (isOnTwoAssets(leg)) {
            return priceWithBumps(Bumps(leg, std::array{Greek::vega, Greek::theta, Greek::rho}, 0.02),
                                  [=](const Problem& shifted) { return price(shifted, leg, true); });
        }
        if (!hasReducedGrid(leg)) return startOnFixedNodes(leg, greeks, price);
        const Pricer onOwnNodes = [=](const Problem& shifted) { return price(shifted, leg, false); };
        return greeks ? priceWithBumps(Bumps(leg, allGreeks, 0.02), onOwnNodes) : onOwnNodes(leg);
    });
}

FiniteDifference FiniteDifference::draft(const Problem& problem) const {
    const int dates = static_cast<int>(dateCount(problem));
    if (isOnTwoAssets(problem)) return {std::max(12, 3 * dates), 40, Scheme::crankNicolson};
    if (SecondFactor::exists(problem)) return {std::max(12, 2 * dates), 40, Scheme::crankNicolson, 12};
    return {std::max(40, 4 * dates), 120, Scheme::crankNicolson};
}

}  // namespace optionscope
