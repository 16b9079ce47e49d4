#include <algorithm>
#include <cmath>
#include <functional>

#include "optionscope/methods/fourier/fourier_rollback.hpp"
#include "optionscope/methods/grids/grids.hpp"
#include "optionscope/methods/rollback/claim.hpp"
#include "optionscope/methods/rollback/path_rollback.hpp"
#include "optionscope/pricing/dispatch.hpp"
#include "optionscope/pricing/ladder.hpp"

namespace optionscope {
namespace {

// Unless a comment derives it, a constant here is empirical. `./run accuracy` measures how often the error estimates
// that they give hold, and docs/accuracy.md has the figures.

// These are the two defaults that the help of Auto's `tolerance` promises.
constexpr double fineTolerance = 1e-6;
constexpr double coarseTolerance = 1e-4;

/// With every date given, only the spacing of prices is refined, which is taken to be of second order.
constexpr Convergence fourierOnDates{
    .fall = 4, .floor = 2e-10, .defaultTolerance = fineTolerance, .shareOfWorkForGreeks = 0.25};
/// American exercise is extrapolated from Bermudans, and is credited with little more than first order in their dates.
constexpr Convergence fourierAmerican{.fall = 2.5, .floor = 2e-8, .defaultTolerance = fineTolerance};
/// Crank-Nicolson is of second order, and its extrapolation is given no credit. The floor equals the normal mass beyond
/// six standard deviations, where the grid ends.
constexpr Convergence gridOfPrices{.fall = 4, .floor = 2e-9, .defaultTolerance = fineTolerance};
/// For the routes of paths and jumps, which cost about ten times as much and cut their tails off sooner.
constexpr double middleTolerance = 1e-5;
constexpr Convergence fourierOfPaths{.fall = 4, .floor = 2e-8, .defaultTolerance = middleTolerance};
/// Where the price moves only by jumps, a value is rough at a barrier, and little more than first order is left.
constexpr Convergence fourierWatched{.fall = 2.5, .floor = 1e-7, .defaultTolerance = middleTolerance};
constexpr Convergence gridWithJumps{.fall = 4, .floor = 1e-7, .defaultTolerance = middleTolerance};
/// A grid for each value of a path statistic is as costly as one with variances.
constexpr Convergence gridWithStatistic{
    .fall = 4, .floor = 1e-6, .defaultTolerance = coarseTolerance, .firstChangeWeight = 0.25};
/// The alternating-direction scheme is of second order too, but it also cuts off the variance's tail.
constexpr Convergence gridWithVariances{.fall = 4,
                                        .floor = 1e-6,
                                        .defaultTolerance = coarseTolerance,
                                        .firstChangeWeight = 0.125,
                                        .shareOfWorkForGreeks = 0.125};
/// So is the one on two assets, whose exercise boundary crosses the nodes at random.
constexpr Convergence gridOfTwoAssets{.fall = 4, .floor = 3e-6, .defaultTolerance = coarseTolerance};
/// A typed payoff may be exercised on a ridge that lies between that grid's nodes, which leaves it of first order.
constexpr Convergence gridAcrossRidge{.fall = 2, .floor = 3e-6, .defaultTolerance = coarseTolerance};
/// Gauss-Hermite quadrature of a smooth function converges faster than any power, so a fall of 4 is cautious.
constexpr Convergence quadratureOfBasket{.fall = 4, .floor = 1e-11, .defaultTolerance = fineTolerance};
/// A tree is of first order in its number of steps.
constexpr Convergence anyTree{.fall = 2, .floor = 3e-6, .defaultTolerance = coarseTolerance};
/// Where the holder exercises on a ridge of the payoff, it is of first order only in its spacing, the root of the step.
constexpr Convergence treeAcrossRidge{.fall = 1.4, .floor = 3e-6, .defaultTolerance = coarseTolerance};

/// The size of a run that uses up a route's limit of work, which is a second or two. It is counted and never timed, so
/// that results repeat.
struct RouteBudget {
    double fourierOnDates;   ///< The unit is points × dates.
    double fourierAmerican;  ///< The unit is points × dates.
    double grid;             ///< The unit is nodes × time steps.
    double basket;           ///< The unit is points of quadrature.
    double twoAssetTree;     ///< The unit is steps, and the work is taken to grow as their square.
    double pathTree;         ///< The unit is steps, and the work is taken to grow as their square.
};
constexpr RouteBudget routeBudget{.fourierOnDates = 3e7,
                                  .fourierAmerican = 8e7,
                                  .grid = 1.2e8,
                                  .basket = 2e6,
                                  .twoAssetTree = 2500,
                                  .pathTree = 1000};

double mostOfLegs(const Problem& problem, const std::function<double(const Problem&)>& measure) {
    double most = 0;
    for (const Leg& leg : legsOf(problem.contract)) most = std::max(most, measure(problem.with(leg)));
    return most;
}

int mostDates(const Problem& problem) {
    return static_cast<int>(
        mostOfLegs(problem, [](const Problem& leg) { return static_cast<double>(gridDatesOf(leg).size() - 1); }));
}

double legCount(const Problem& problem) { return static_cast<double>(legsOf(problem.contract).size()); }

/// Whether some leg may be exercised at any time, and is written on such an underlying.
bool anyAmericanLeg(const Problem& problem, bool (*isSuch)(const Underlying&)) {
    return mostOfLegs(problem, [isSuch](const Problem& leg) {
               return rightsOf(leg.contract).always && isSuch(describe(leg.contract).underlying) ? 1.0 : 0.0;
           }) > 0;
}

/// Gives a tree at least `least` steps, and an even number of them between dates that are evenly spaced.
int stepsOnDates(const Problem& problem, int least) {
    const int dates = mostDates(problem);
    return dates > 2 * least ? dates : (least + 2 * dates - 1) / (2 * dates) * 2 * dates;
}

Ladder gridLadder(const Problem& problem) {
    constexpr int firstPriceSteps = 100;
    constexpr int firstPriceStepsOnPlane = 48;
    // At a low variance the price hardly moves between two dates, so a barrier stays sharp.
    constexpr int firstPriceStepsWatched = 72;
    // With jumps, many dates make a run long, and the extra prices then get no extra variances.
    constexpr int firstVarianceStepsWithJumps = firstPriceStepsOnPlane / 4;
    // A date that leaves a kink needs steps beyond its two damped ones.
    constexpr int stepsPerKink = 4;
    constexpr int stepsPerSmoothDate = 2;
    // The first judged rung must be within the method's own limit.
    constexpr int mostFirstTimeSteps = FiniteDifference::timeStepLimit >> firstJudgedRung;

    const bool hasVariances = stateOf(problem.model) == StateVariable::variance;
    const bool hasJumps = hasPoissonJumps(problem.model);
    const auto sheetsWith = [&](const FiniteDifference& method) {
        return mostOfLegs(problem, [&](const Problem& leg) { return sheetsOf(leg, method); });
    };
    const bool hasSheets = sheetsWith({firstPriceSteps, firstPriceSteps}) > 1;
    const bool isPlane = hasVariances || hasSheets;
    const bool kinks = mostOfLegs(problem, kinksOnDates) > 0;
    const auto isWatchedOnDates = [](const Problem& leg) {
        return kinksOnDates(leg) && !exercisesEarly(leg.contract) && datesOf(leg.contract).times.size() > 1;
    };
    const int spaceSteps = !isPlane                                                    ? firstPriceSteps
                           : hasVariances && mostOfLegs(problem, isWatchedOnDates) > 0 ? firstPriceStepsWatched
                                                                                       : firstPriceStepsOnPlane;
    const int firstSteps = std::max(spaceSteps / 2, hasJumps ? FiniteDifference{}.draft(problem).timeSteps.value() : 0);
    const int stepsOfDates =
        std::min((kinks ? stepsPerKink : stepsPerSmoothDate) * mostDates(problem), mostFirstTimeSteps);
    const bool savesVariances = hasVariances && hasJumps && stepsOfDates > 2 * spaceSteps;
    const auto method = [=](int rung) {
        // On a plane, many dates leave an error in time far below that in the prices, so their steps grow more slowly.
        const int slowly = (stepsOfDates + rung % 2 * (kinks ? stepsOfDates / 2 : 0)) << rung / 2;
        return FiniteDifference{
            .timeSteps = std::max(firstSteps << rung, isPlane ? slowly : stepsOfDates << rung),
            .spaceSteps = spaceSteps << rung,
            .varianceSteps = savesVariances ? std::optional(firstVarianceStepsWithJumps << rung) : std::nullopt,
            .extrapolate = true};
    };
    const auto work = [=](int rung) {
        const double prices = spaceSteps << rung;
        // Each rung doubles every axis: time, the price and any variance.
        const double sheets = (hasVariances ? prices / 2 : 1) *
                              mostOfLegs(problem, [&](const Problem& leg) { return sheetsOf(leg, method(rung)); });
        const double perNode = hasJumps ? 1.3 + prices / (hasVariances ? 400 : 128) : 1;
        return legCount(problem) * *method(rung).timeSteps * prices * sheets * perNode / routeBudget.grid;
    };
    Convergence convergence = hasVariances ? gridWithVariances
                              : hasSheets  ? gridWithStatistic
                              : hasJumps   ? gridWithJumps
                                           : gridOfPrices;
    // Beside a continuous barrier the errors fall slowly, so the first change does tell of them.
    if (hasVariances && datesOf(problem.contract).watched) convergence.firstChangeWeight = 1;
    return {method, work, convergence};
}

/// A grid follows an exercise boundary, which Bermudans only approach. So its Greeks are the better beside one.
std::optional<Ladder> gridLadderIfAny(const Problem& problem) {
    if (FiniteDifference{}.whyNot(problem)) return std::nullopt;
    Ladder ladder = gridLadder(problem);
    return isClimbable(problem, ladder) ? std::optional(std::move(ladder)) : std::nullopt;
}

}  // namespace

RoutePtr fourierRollbackRoute(const Problem& problem) {
    constexpr int firstDates = 32;
    // The ladder starts three rungs below the method's usual number of points.
    constexpr int usualOverFirst = 8;
    constexpr int leastPoints = 512;
    constexpr int leastAmericanPoints = 2048;
    // With curves, each date counts as this many, since its transition cannot be reused.
    constexpr int workWithCurves = 3;
    // Setting up counts as this many dates.
    constexpr int workOfSetUp = 8;

    const Fourier usual = Fourier{.dates = firstDates}.settled(problem);
    const int points = std::max(usual.points.value() / usualOverFirst, leastPoints);
    const double dates = mostDates(problem) * (problem.hasCurves() ? workWithCurves : 1);
    const double legs = legCount(problem);
    const auto anyLeg = [&](const auto& test) { return mostOfLegs(problem, test) > 0; };
    const auto anyIs = [&](Continuity kind) {
        return anyLeg([=](const Problem& leg) { return continuityOf(leg) == kind; });
    };
    const bool followsPath = anyLeg([](const Problem& leg) { return pathRollbackOf(leg) != PathRollback::none; });
    if (usual.dates && !anyIs(Continuity::exercise)) {
        // So much is extrapolated that a few more dates show the error in time.
        const bool watches = anyIs(Continuity::watching);
        const auto method = [=](int rung) {
            return Fourier{std::max(points, watches ? 2048 : 1024) << rung, 16 + 8 * rung};
        };
        // The shorter rollbacks have as many dates again, and each has its own set-up.
        const auto work = [=](int rung) {
            return legs * (dates + 2 * *method(rung).dates + 6 * workOfSetUp) * *method(rung).points /
                   routeBudget.fourierOnDates;
        };
        return climb(problem, {method, work, watches ? fourierWatched : fourierOfPaths});
    }
    if (!usual.dates) {
        const auto rowsAt = [problem](int count) {
            return mostOfLegs(problem, [count](const Problem& leg) { return fourierRowsOf(leg, count); });
        };
        // An axis doubles its nodes with the points, so it starts from fewer.
        const bool hasAxis = rowsAt(2 * leastPoints) > rowsAt(leastPoints);
        const int first = hasAxis ? std::max(points / 4, leastPoints) : points;
        const auto work = [=](int rung) {
            return legs * (dates * rowsAt(first << rung) + workOfSetUp) * (first << rung) / routeBudget.fourierOnDates;
        };
        return climb(problem, {[=](int rung) { return Fourier{first << rung}; }, work,
                               hasAxis       ? gridWithStatistic
                               : followsPath ? fourierOfPaths
                                             : fourierOnDates});
    }
    // A step's standard deviation falls as the root of its length, so the points double only on every other rung.
    const auto pointsAt = [first = std::max(points * 2, leastAmericanPoints)](int rung) {
        return first << (rung + 1) / 2;
    };
    // The Bermudans that are extrapolated have about twice the dates of the finest between them.
    return climb(problem,
                 {.method =
                      [=](int rung) {
                          return Fourier{pointsAt(rung), firstDates << rung};
                      },
                  .work =
                      [=](int rung) {
                          return legs * (dates + (2 * firstDates << rung)) * pointsAt(rung) /
                                 routeBudget.fourierAmerican;
                      },
                  .convergence = fourierAmerican},
                 gridLadderIfAny(problem));
}

RoutePtr gridRoute(const Problem& problem) { return climb(problem, gridLadder(problem)); }

RoutePtr basketRoute(const Problem& problem) {
    // The work is a power of the nodes in each direction, so they grow slowly: 3, 5, 7, 9, and then by this factor.
    constexpr double growth = 1.4;
    const auto method = [](int rung) {
        return BasketQuadrature{rung < 4 ? 3 + 2 * rung : static_cast<int>(9 * std::pow(growth, rung - 3))};
    };
    return climb(
        problem,
        {.method = method,
         .work = [=](int rung) { return legCount(problem) * method(rung).pointCount(problem) / routeBudget.basket; },
         .convergence = quadratureOfBasket});
}

RoutePtr twoAssetGridRoute(const Problem& problem) {
    constexpr int firstPriceSteps = 32;
    constexpr int stepsPerKink = 4;
    const int timeSteps = std::max(firstPriceSteps / 2, stepsPerKink * mostDates(problem));
    const double work = legCount(problem) * timeSteps * firstPriceSteps * firstPriceSteps / routeBudget.grid;
    const bool mayMissRidge = anyAmericanLeg(problem, [](const Underlying& underlying) { return !underlying.value; });
    const Ladder ladder{.method =
                            [=](int rung) {
                                return FiniteDifference{.timeSteps = timeSteps << rung,
                                                        .spaceSteps = firstPriceSteps << rung,
                                                        .extrapolate = true};
                            },
                        .work = [=](int rung) { return work * std::pow(8, rung); },
                        .convergence = mayMissRidge ? gridAcrossRidge : gridOfTwoAssets};
    if (!anyAmericanLeg(problem, [](const Underlying& underlying) { return underlying.ranking != 0; }))
        return climb(problem, ladder);
    // Exercise on the line of equal prices starts at a point that jumps from node to node, which the Greeks feel.
    return climb(problem, ladder, Ladder{ladder.method, ladder.work, gridAcrossRidge});
}

RoutePtr twoAssetTreeRoute(const Problem& problem) {
    // On a jump, a tree's price swings too widely for its changes to tell the error.
    if (payoffJumps(problem.contract)) return nullptr;
    constexpr int leastFirstSteps = 50;
    const int steps = stepsOnDates(problem, leastFirstSteps);
    const bool mayMissRidge = anyAmericanLeg(
        problem, [](const Underlying& underlying) { return !underlying.value || underlying.ranking != 0; });
    return climb(problem,
                 {.method = [=](int rung) { return TwoAssetTree{steps << rung}; },
                  .work = [=, legs = legCount(problem)](
                              int rung) { return legs * std::pow((steps << rung) / routeBudget.twoAssetTree, 2); },
                  .convergence = mayMissRidge ? treeAcrossRidge : anyTree,
                  .readsGreeks = false});
}

RoutePtr pathTreeRoute(const Problem& problem) {
    if (payoffJumps(problem.contract)) return nullptr;
    constexpr int leastFirstSteps = 48;
    const int steps = stepsOnDates(problem, leastFirstSteps);
    return climb(problem, {.method = [=](int rung) { return PathTree{.steps = steps << rung, .extrapolate = true}; },
                           .work = [=, legs = legCount(problem)](
                                       int rung) { return legs * std::pow((steps << rung) / routeBudget.pathTree, 2); },
                           .convergence = anyTree,
                           .readsGreeks = false});
}

}  // namespace optionscope
