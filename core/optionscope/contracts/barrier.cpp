#include "optionscope/contracts/barrier.hpp"

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

void Barrier::check(const Checker& checker) const { barriers().check("A barrier option", expiry, checker); }

void Barrier::checkAgainstSpot(double spot, const Checker& checker) const {
    if (!barriers().isTouchedBy(spot)) return;
    if (!monitoring.includesToday()) {
        checker.warn(
            "The spot is at or beyond a barrier, but today is not a monitoring date, so it does not count as hit.");
    } else {
        checker.warn(knock == Knock::out ? "The barrier is already hit, so only the rebate is left."
                                         : "The barrier is already hit, so this is now a vanilla option.");
    }
}

Description Barrier::describe() const {
    Description description = Vanilla{right, strike, expiry, exercise, exerciseDates}.describe();
    if (knock == Knock::in) {
        description.stages.push_back({.expiry = expiry, .payoff = Amount::fixed(rebate), .onTouchEnters = 0});
    } else {
        description.stages.back().rebate = rebate;
    }
    description.watch(barriers());
    return description;
}

}  // namespace optionscope
