#include "optionscope/contracts/compound.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {

void Compound::check(const Checker& checker) const {
    if (exercise == Exercise::bermudan) exerciseDates.checkAgainst(expiry, checker.at("exerciseDates"));
    const Checker inUnderlying = checker.at("underlying");
    if (underlying.exercise == Exercise::bermudan)
        underlying.exerciseDates.checkAgainst(underlying.expiry, inUnderlying.at("exerciseDates"));
    if (underlying.expiry >= expiry) return;
    inUnderlying.at("expiry").refuse(
        "The underlying option's expiry is counted from today, and must be at least the compound's, " + toText(expiry) +
        ", but is " + toText(underlying.expiry) + '.');
}

void Compound::exerciseOn(const std::optional<Schedule>& dates) {
    exercise = dates ? Exercise::bermudan : Exercise::european;
    dates ? void(exerciseDates = *dates) : void(underlying.exercise = Exercise::european);
}

Description Compound::describe() const {
    // A call pays the strike and takes the underlying option. A put hands it over for the strike.
    const Outcome trade{.flow = Amount::fixed(-signOf(right) * strike), .enters = 0, .units = signOf(right)};
    Description description = underlying.describe();
    description.stages[0].isSettledOnEntry = true;
    description.expiry = expiry;
    description.levels.front().label = "Underlying strike";
    description.stages.push_back({.expiry = expiry,
                                  .rights = ExerciseRights::of(*this),
                                  .onExercise = trade,
                                  .events = {{expiry, Trigger::holdersChoice, trade}}});
    return description;
}

}  // namespace optionscope
