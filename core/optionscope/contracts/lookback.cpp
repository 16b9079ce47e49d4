#include "optionscope/contracts/lookback.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

bool spotIsNewExtreme(const Lookback& lookback, double spot) {
    return lookback.extreme && lookback.monitoring.includesToday() &&
           lookback.direction() * (spot - *lookback.extreme) > 0;
}

}  // namespace

void Lookback::checkAgainstSpot(double spot, const Checker& checker) const {
    if (!spotIsNewExtreme(*this, spot)) return;
    checker.warn(WarningCode::extremePassed, std::string("This lookback follows the ") +
                                                 (direction() > 0 ? "maximum" : "minimum") +
                                                 ", and the spot has passed the " + toText(*extreme) +
                                                 " given, so the spot is the extreme so far.");
}

void Lookback::fixHistory(double spot) {
    if (!extreme || spotIsNewExtreme(*this, spot)) extreme = spot;
}

Description Lookback::describe() const {
    const bool hasStrike = style == LookbackStyle::fixed;
    Description description = Description::ofOption(
        hasStrike ? Amount::optionOn(variableAt(0), right, strike) : Amount::optionStruckAt(0, right), right,
        hasStrike ? std::optional(strike) : std::nullopt, expiry, ExerciseRights::of(*this));
    Variable& reached = description.variables.emplace_back(
        Variable::following(direction() > 0 ? PathStatistic::maximum : PathStatistic::minimum, monitoring));
    reached.past = extreme;
    reached.startsAtSpot = true;
    if (extreme) description.levels.push_back({"So far", *extreme});
    description.underlying = {reached.name, variableAt(0)};
    return description;
}

}  // namespace optionscope
