#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "optionscope/contracts/amount.hpp"
#include "optionscope/market/timeline.hpp"

// All that general methods know of a contract. State that takes a few values is a list of stages, and state that takes
// a range of values is a list of variables. docs/architecture.md says how each method reads them.

namespace optionscope {

struct Agenda;

enum class PathStatistic { average, geometricAverage, maximum, minimum };

/// A number that the contract remembers of the path.
struct Variable {
    std::string_view name;
    /// If it follows the first asset's price on `dates`. Otherwise it starts at 0, and only outcomes set it.
    std::optional<PathStatistic> statistic{};
    Schedule dates{};
    /// The average of the fixings before today, or the extreme so far.
    std::optional<double> past{};
    /// The share of those fixings in the average at expiry.
    double pastShare = 0;
    /// Whether an extreme with no past starts from the spot.
    bool startsAtSpot = false;

    static Variable following(PathStatistic statistic, Schedule dates);

    [[nodiscard]] bool isAverage() const {
        return statistic == PathStatistic::average || statistic == PathStatistic::geometricAverage;
    }
    [[nodiscard]] bool isExtreme() const { return statistic && !isAverage(); }
    /// +1 for a maximum, and -1 for a minimum.
    [[nodiscard]] double direction() const { return statistic == PathStatistic::minimum ? -1 : 1; }
    [[nodiscard]] std::optional<double> pastAt(double spot) const { return !past && startsAtSpot ? spot : past; }
};

struct Assignment {
    std::size_t variable = 0;
    Payout value;
};

/// What happens to the holder when an event takes place, or on exercise.
struct Outcome {
    /// Paid at once. It may be negative.
    Amount flow = Amount::fixed(0);
    std::vector<Assignment> sets{};
    /// The stage that the contract is in afterwards: the same one, or one before it in the list. If none, it ends.
    std::optional<std::size_t> enters{};
    /// How many of that stage the holder then has; -1 if it is handed over.
    double units = 1;
};

enum class Trigger { always, holdersChoice };

/// Something that happens on one date, or may if the holder chooses.
struct Event {
    double time = 0;
    Trigger trigger = Trigger::always;
    Outcome outcome{};
};

/// Levels that the first asset's price may touch, and when it is watched.
struct Barriers {
    std::optional<double> lower{};
    std::optional<double> upper{};
    Schedule monitoring{};

    /// For a contract whose fields have these names. `subject` begins a sentence.
    void check(const std::string& subject, double expiry, const Checker& checker) const;
    /// If the spot is at or beyond a barrier. `consequence` is what follows if that counts as a touch.
    void warnOfTouch(double spot, const std::string& consequence, const Checker& checker) const;

    [[nodiscard]] bool any() const { return lower || upper; }
    [[nodiscard]] bool areContinuous() const { return any() && monitoring.continuous(); }
    [[nodiscard]] bool isTouchedBy(double price) const {
        return (lower && price <= *lower) || (upper && price >= *upper);
    }
    [[nodiscard]] bool areTouchedToday(double spot) const { return monitoring.includesToday() && isTouchedBy(spot); }
};

/// The shape of a stage whose variable is set on entry. It is then worth an option struck at that moment's price, and a
/// sum at expiry that is linear in that price. A method can value those by the model, and need not carry the variable.
struct AtTheMoneyOnEntry {
    Right right = Right::call;
    LinearPayoff lockedIn{};
};

/// One phase of a contract's life, such as before a knock-in or after it. On any date its barriers act first, then its
/// events in order, and then the holder may exercise.
struct Stage {
    double expiry = 0;
    /// Paid at expiry, if the contract is still in this stage.
    Amount payoff = Amount::fixed(0);

    ExerciseRights rights{};
    /// If empty, exercise pays the payoff and ends the contract.
    std::optional<Outcome> onExercise{};

    Barriers barriers{};
    /// Paid at a touch that ends the contract.
    double rebate = 0;
    /// The stage that a touch leads to instead, which comes before this one in the list.
    std::optional<std::size_t> onTouchEnters{};

    /// In order of time, and none after expiry.
    std::vector<Event> events{};
    std::optional<AtTheMoneyOnEntry> onEntry{};
    /// Whether the contract ends on entering it, and pays its value then. Such a stage may outlast the contract.
    bool isSettledOnEntry = false;
    /// Events that are statements, which may test and nest. A stage with one is the contract's only stage.
    std::shared_ptr<const Agenda> agenda{};

    /// Whether nothing can happen but the payment of its payoff, at expiry or on exercise.
    [[nodiscard]] bool isPlain() const { return !onExercise && !barriers.any() && events.empty() && !agenda; }
};

/// What an option is written on, where that is not one asset's price.
struct Underlying {
    std::string_view name{};
    Payout value{};
    /// +1 if only the order of the assets' prices matters, from the highest; -1 if from the lowest; otherwise 0.
    int ranking = 0;
};

/// The words for what the holder may choose to do, as they stand within a sentence.
struct Act {
    std::string_view verb = "exercise";
    std::string_view does = "exercises";
    std::string_view doing = "exercising";
    std::string_view done = "exercised";
    std::string_view declining = "continuation value";
};

struct Description {
    /// When the contract is over.
    double expiry = 0;
    /// The contract starts in the last.
    std::vector<Stage> stages{};
    std::vector<Variable> variables{};
    /// The prices to mark on a chart. The first is where the payoff bends or jumps, if it does.
    std::vector<Level> levels{};
    /// Whether it gains most when the price rises or falls, if either is plain.
    std::optional<Right> right{};
    bool neverPaysBelowZero = false;
    Underlying underlying{};
    Act act{};

    /// A contract of one plain stage.
    static Description paying(Amount payoff, double expiry, ExerciseRights rights = {});
    /// The same for an option, which never pays below zero.
    static Description ofOption(Amount payoff, Right right, std::optional<double> strike, double expiry,
                                ExerciseRights rights = {});

    /// Gives barriers to the stage that the contract starts in, and marks their levels.
    void watch(const Barriers& barriers);

    [[nodiscard]] const Stage& first() const { return stages.back(); }
    [[nodiscard]] bool isPlain() const { return stages.size() == 1 && first().isPlain(); }
    /// Whether it is plain, and its payoff depends on that moment's prices alone.
    [[nodiscard]] bool hasNoPast() const { return isPlain() && variables.empty() && !first().payoff.variesWithTime; }
    /// Whether an outcome sets a variable that a method must carry, which it need not into a stage of a known shape.
    [[nodiscard]] bool remembers(const Outcome& outcome) const;
    /// Whether a value depends on a path statistic, or on any variable that an outcome remembers.
    [[nodiscard]] bool isPathDependent() const;
    /// The stage whose rights of exercise a simulation follows: the earliest in the contract's life that has any.
    [[nodiscard]] std::size_t exercisedStage() const;
    /// The stage that the holder's act leads to from the first, if the contract then goes on.
    [[nodiscard]] const Stage* stageAfterAct() const;
    /// Whether the holder has a choice on a date before expiry, other than a right of exercise.
    [[nodiscard]] bool hasEarlyChoice() const;
    /// The last time that matters to its value, which is after expiry if a stage outlasts it.
    [[nodiscard]] double horizon() const;
    /// The dates up to expiry on which something happens, those of exercise aside.
    [[nodiscard]] Dates dates() const;
    /// Whether a small change in a path can change what it pays by a jump.
    [[nodiscard]] bool jumps() const;
    /// The spots around this one over which the value has no kink.
    [[nodiscard]] Range smoothSpots(double spot) const;
};

}  // namespace optionscope
