#include "optionscope/contracts/asian.hpp"

namespace optionscope {

void Asian::check(const Checker& checker) const {
    fixings.checkAgainst(expiry, checker.at("fixings"), past && past->count > 0);
    if (!past) return;
    const Checker inPast = checker.at("past");
    if (fixings.continuous() && (past->count || !past->years)) {
        inPast.at(past->count ? "count" : "years")
            .refuse("A continuous average takes the time so far, and no count of fixings.");
    }
    if (!fixings.continuous() && (past->years || !past->count)) {
        inPast.at(past->years ? "years" : "count")
            .refuse("An average on dates takes the count of fixings made, and no time so far.");
    }
}

double Asian::pastShare() const {
    if (!past) return 0;
    const double before = fixings.continuous() ? past->years.value_or(0) : past->count.value_or(0);
    const double toCome = fixings.continuous() ? expiry : static_cast<double>(fixings.times(expiry).size());
    return before == 0 ? 0 : before / (before + toCome);
}

Description Asian::describe() const {
    const bool hasStrike = style == AsianStyle::price;
    Description description = Description::ofOption(
        hasStrike ? Amount::optionOn(variableAt(0), right, strike) : Amount::optionStruckAt(0, right), right,
        hasStrike ? std::optional(strike) : std::nullopt, expiry, ExerciseRights::of(*this));
    Variable& mean = description.variables.emplace_back(Variable::following(
        average == Average::geometric ? PathStatistic::geometricAverage : PathStatistic::average, fixings));
    mean.pastShare = pastShare();
    if (mean.pastShare > 0) mean.past = pastAverage();
    description.underlying = {"Average", variableAt(0)};
    return description;
}

}  // namespace optionscope
