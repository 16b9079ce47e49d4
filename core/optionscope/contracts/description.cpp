#include "optionscope/contracts/description.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "optionscope/contracts/agenda/agenda.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

Variable Variable::following(PathStatistic statistic, Schedule dates) {
    constexpr std::array names{"Average", "Geometric average", "Maximum", "Minimum"};
    return {names.at(static_cast<std::size_t>(statistic)), statistic, std::move(dates)};
}

void Barriers::check(const std::string& subject, double expiry, const Checker& checker) const {
    if (!any()) checker.at("lower").refuse(subject + " needs a lower barrier, an upper barrier or both.");
    if (lower && upper && *lower >= *upper) {
        checker.at("upper").refuse("Upper barrier must be above the lower barrier, " + toText(*lower) + ", but is " +
                                   toText(*upper) + '.');
    }
    monitoring.checkAgainst(expiry, checker.at("monitoring"));
}

void Barriers::warnOfTouch(double spot, const std::string& consequence, const Checker& checker) const {
    if (!isTouchedBy(spot)) return;
    if (monitoring.includesToday()) {
        checker.warn(WarningCode::barrierHit, "The barrier is already hit, so " + consequence + '.');
    } else {
        checker.warn(
            WarningCode::barrierNotWatched,
            "The spot is at or beyond a barrier, but today is not a monitoring date, so it does not count as hit.");
    }
}

Description Description::paying(Amount payoff, double expiry, ExerciseRights rights) {
    Description description{expiry};
    description.stages.push_back({expiry, std::move(payoff), std::move(rights)});
    return description;
}

Description Description::ofOption(Amount payoff, Right right, std::optional<double> strike, double expiry,
                                  ExerciseRights rights) {
    Description description = paying(std::move(payoff), expiry, std::move(rights));
    if (strike) description.levels = {{"Strike", *strike}};
    description.right = right;
    description.neverPaysBelowZero = true;
    return description;
}

void Description::watch(const Barriers& barriers) {
    stages.back().barriers = barriers;
    for (const std::optional<double>& level : {barriers.lower, barriers.upper}) {
        if (level) levels.push_back({"Barrier", *level});
    }
}

bool Description::remembers(const Outcome& outcome) const {
    return !outcome.sets.empty() && !(outcome.enters && stages[*outcome.enters].onEntry);
}

bool Description::isPathDependent() const {
    for (const Stage& stage : stages) {
        if (stage.agenda) return true;
        if (stage.onExercise && remembers(*stage.onExercise)) return true;
        for (const Event& event : stage.events) {
            if (remembers(event.outcome)) return true;
        }
    }
    return std::any_of(variables.begin(), variables.end(),
                       [](const Variable& variable) { return variable.statistic.has_value(); });
}

std::size_t Description::exercisedStage() const {
    for (std::size_t stage = stages.size(); stage-- > 0;) {
        if (stages[stage].rights.any() && !stages[stage].isSettledOnEntry) return stage;
    }
    return stages.size() - 1;
}

double Description::horizon() const {
    double last = expiry;
    for (const Stage& stage : stages) last = std::max(last, stage.expiry);
    return last;
}

const Stage* Description::stageAfterAct() const {
    std::optional<std::size_t> entered = first().onExercise ? first().onExercise->enters : std::nullopt;
    for (const Event& event : first().events) {
        if (event.trigger == Trigger::holdersChoice && !entered) entered = event.outcome.enters;
    }
    return entered && !stages[*entered].isSettledOnEntry ? &stages[*entered] : nullptr;
}

bool Description::hasEarlyChoice() const {
    return std::any_of(first().events.begin(), first().events.end(), [this](const Event& event) {
        return event.trigger == Trigger::holdersChoice && event.time < expiry;
    });
}

Dates Description::dates() const {
    Dates all{expiry};
    const auto add = [&](const Schedule& schedule) {
        const std::vector<double> times = schedule.times(expiry);
        all.times.insert(all.times.end(), times.begin(), times.end());
    };
    bool watchesExtreme = false;
    for (const Variable& variable : variables) {
        if (!variable.statistic) continue;
        add(variable.dates);
        if (!variable.dates.continuous()) continue;
        // Within a step two extremes are drawn apart, which is right only while steps are short.
        all.needsSteps |= variable.isAverage() || std::exchange(watchesExtreme, true);
    }
    all.watched = watchesExtreme;
    for (const Stage& stage : stages) {
        if (stage.barriers.any()) add(stage.barriers.monitoring);
        all.watched |= stage.barriers.areContinuous();
        for (const Event& event : stage.events) {
            if (event.time < expiry) all.times.push_back(event.time);
        }
        for (std::size_t date = 0; stage.agenda && date < stage.agenda->dates.size(); ++date)
            all.times.push_back(stage.agenda->dates[date].time);
    }
    return all;
}

bool Description::jumps() const {
    // A continuous barrier weighs each path by its chance of survival, which falls smoothly to zero.
    return std::any_of(stages.begin(), stages.end(), [](const Stage& stage) {
        return stage.payoff.jumps || (stage.agenda && stage.agenda->jumps) ||
               (stage.onExercise && stage.onExercise->flow.jumps) ||
               (stage.barriers.any() && !stage.barriers.areContinuous()) ||
               std::any_of(stage.events.begin(), stage.events.end(),
                           [](const Event& event) { return event.outcome.flow.jumps; });
    });
}

Range Description::smoothSpots(double spot) const {
    Range range;
    const auto stopAt = [&](double level, bool isAbove) {
        isAbove ? range.most = std::min(range.most, level) : range.least = std::max(range.least, level);
    };
    if (const Barriers& barriers = first().barriers; barriers.monitoring.includesToday()) {
        if (barriers.lower) stopAt(*barriers.lower, spot <= *barriers.lower);
        if (barriers.upper) stopAt(*barriers.upper, spot < *barriers.upper);
    }
    for (const Variable& variable : variables) {
        const std::optional<double> past = variable.pastAt(spot);
        if (!variable.isExtreme() || !past || !variable.dates.includesToday()) continue;
        variable.direction() > 0 ? stopAt(std::max(*past, spot), true) : stopAt(std::min(*past, spot), false);
    }
    return range;
}

}  // namespace optionscope
