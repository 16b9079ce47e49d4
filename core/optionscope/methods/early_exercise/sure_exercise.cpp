#include "optionscope/methods/early_exercise/sure_exercise.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/math/quadrature.hpp"
#include "optionscope/methods/rollback/claim.hpp"

namespace optionscope {
namespace {

bool isNeverNegative(const Curve& curve, double end) {
    const std::vector<double> times = piecesOf({&curve}, end);
    return std::all_of(times.begin(), times.end(), [&](double time) { return curve.after(time) >= 0; });
}

/// `side` is +1 for a level above the spot and -1 for one below it.
bool isSureAt(const Problem& leg, const Payout& payout, double level, double side) {
    const double amount = payOn(payout, 0, level * (1 + side * 1e-12));
    // A typed payout is known only by trying prices, here within eight standard deviations of the level.
    const double reach = 8 * std::min(leg.logDeviation(), 1.5) + 1e-3;
    const std::vector<double> logRatios = evenGrid(-reach, reach, 255);
    const auto follows = [&](double power) {
        return std::all_of(logRatios.begin(), logRatios.end(), [&](double x) {
            const double excess = payOn(payout, 0, level * std::exp(x)) / (amount * std::exp(power * x)) - 1;
            return (side * x > 0 ? std::abs(excess) : excess) < 1e-9;
        });
    };
    const double end = leg.timeLeft();
    return amount > 0 && ((isNeverNegative(leg.market.rate, end) && follows(0)) ||
                          (isNeverNegative(leg.market.dividendYield[0], end) && follows(1)));
}

}  // namespace

std::optional<Barriers> sureExerciseLevels(const Problem& leg) {
    if (!exercisesOnJumps(leg.contract) || whyNoClaim(leg, "")) return std::nullopt;
    const Layer layer = withJumpLevels(leg).back();
    if (!layer.isPlain() || layer.payoff.variesWithTime) return std::nullopt;
    const double spot = leg.market.spot[0];
    Barriers levels;
    for (const double level : layer.jumpLevels) {
        if (level > 0 && level <= spot && isSureAt(leg, layer.payoff.payout, level, -1)) levels.lower = level;
        if (level >= spot && !levels.upper && isSureAt(leg, layer.payoff.payout, level, 1)) levels.upper = level;
    }
    return levels.lower || levels.upper ? std::optional(levels) : std::nullopt;
}

}  // namespace optionscope
