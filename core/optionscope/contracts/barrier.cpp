#include "optionscope/contracts/barrier.hpp"

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

void Barrier::check(const Checker& checker) const { barriers().check("A barrier option", expiry, checker); }

void Barrier::checkAgainstSpot(double spot, const Checker& checker) const {
    barriers().warnOfTouch(spot, knock == Knock::out ? "only the rebate is left" : "this is now a vanilla option",
                           checker);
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
