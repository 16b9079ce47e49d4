#pragma once

#include <functional>
#include <span>
#include <vector>

#include "optionscope/pricing/route.hpp"

namespace optionscope {

/// How a method's error behaves as its spacing is halved.
struct Convergence {
    /// The least factor by which the error is expected to fall from one rung to the next: 2 to the method's order.
    double fall;
    /// The error that refining never shows, such as that of the cut-off tails, as a share of the price's scale.
    double floor;
    /// The error to aim for if the request names none, as a share of the spot.
    double defaultTolerance;
    /// How much a Greek's first change counts, where the first rung is too coarse for its slopes.
    double firstChangeWeight = 1;
    /// The longest run that is made for a Greek alone, as a share of the route's limit of work.
    double shareOfWorkForGreeks = 1;
    /// Whether changes of opposite signs are taken for scatter about the answer, which does not add up.
    bool scatters = false;
};

/// A sequence of settings, or rungs, each of which halves the spacing of the one before.
struct Ladder {
    std::function<Method(int rung)> method;
    /// A rung's work, as a share of the route's limit.
    std::function<double(int rung)> work;
    Convergence convergence;
    /// Whether a run can give some Greeks at no cost, and the rest one by one.
    bool readsGreeks = true;
};

/// The error is judged by two changes, since one may be small by chance. So the third rung is the first with an
/// estimate.
inline constexpr int firstJudgedRung = 2;
/// That rung may overrun the limit of work by this factor, since without it the route gives nothing.
inline constexpr double mostOverrun = 8;

/// The error left in the last of at least two values on successive rungs.
double errorFromChanges(std::span<const double> values, const Convergence& convergence);

/// False if the first judged rung is refused or far too long.
bool isClimbable(const Problem& problem, const Ladder& ladder);
/// Null unless the ladder is climbable. The Greeks may have a ladder of their own.
RoutePtr climb(const Problem& problem, Ladder ladder, std::optional<Ladder> forGreeks = {});
/// `runs` are those already made on the first rungs.
GreekRoutePtr climbForGreeks(const Problem& problem, Ladder ladder, std::span<const Estimate> runs);

}  // namespace optionscope
