#include "optionscope/methods/grids/reduced_grid.hpp"

namespace optionscope {

ReducedGrid reducedGridOf(const Problem& leg) {
    if (!leg.isLognormal() || expiryOf(leg.contract) == 0) return ReducedGrid::none;
    if (const auto* asian = std::get_if<Asian>(&leg.contract);
        asian != nullptr && asian->average == Average::arithmetic && !exercisesEarly(leg.contract))
        return ReducedGrid::average;
    if (const auto* lookback = std::get_if<Lookback>(&leg.contract);
        lookback != nullptr && leg.logDeviation() > 1e-6 &&
        (lookback->style == LookbackStyle::floating || !exercisesEarly(leg.contract)))
        return ReducedGrid::extreme;
    return ReducedGrid::none;
}

}  // namespace optionscope
