#pragma once

#include <array>
#include <string>

#include "optionscope/market/schedule.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/text.hpp"

// Terms that many contracts share.

namespace optionscope {

enum class Right { call, put };

constexpr auto choices(Right /*unused*/) { return std::array{Kind{"call", "Call"}, Kind{"put", "Put"}}; }

/// +1 for a call and -1 for a put: the option pays max(sign * (underlying - strike), 0).
constexpr double signOf(Right right) { return right == Right::call ? 1 : -1; }

enum class Exercise { european, american, bermudan };

constexpr auto choices(Exercise /*unused*/) {
    return std::array{Kind{"european", "European", "At expiry only."},
                      Kind{"american", "American", "At any time, today included."},
                      Kind{"bermudan", "Bermudan", "On given dates."}};
}

inline constexpr Field rightField{.name = "right",
                                  .label = "Right",
                                  .help = "A call gains when the underlying rises, a put when it falls.",
                                  .required = true};

inline constexpr Field strikeField{.name = "strike",
                                   .label = "Strike",
                                   .help = "The price that the underlying is compared with.",
                                   .required = true,
                                   .unit = Unit::money,
                                   .range = nonNegative,
                                   .limit = moneyLimit};

inline constexpr Field expiryField{.name = "expiry",
                                   .label = "Expiry",
                                   .help = "The time left until the contract ends.",
                                   .required = true,
                                   .unit = Unit::years,
                                   .range = nonNegative,
                                   .limit = 1000,
                                   .unlikely = 50,
                                   .usual = {0, 3}};

/// Declares a contract's `exercise` and `exerciseDates`.
void exerciseFields(auto& self, auto&& field) {
    field(self.exercise, {.name = "exercise", .label = "Exercise", .help = "When the holder may exercise."});
    field(self.exerciseDates, {.name = "exerciseDates",
                               .label = "Exercise dates",
                               .help = "Expiry is always one.",
                               .required = true,
                               .when = {"exercise", "bermudan"}});
}

/// When a holder may exercise before expiry.
struct ExerciseRights {
    bool always = false;
    std::vector<double> dates{};  ///< increasing; the first may be today

    static ExerciseRights of(const auto& terms) {
        if (terms.exercise == Exercise::european) return {};
        return on(terms.exercise == Exercise::american ? Schedule() : terms.exerciseDates, terms.expiry);
    }
    static ExerciseRights on(const Schedule& schedule, double expiry) {
        if (schedule.continuous()) return {true};
        std::vector<double> dates = schedule.times(expiry);
        while (!dates.empty() && dates.back() >= expiry * (1 - sameDateTolerance)) dates.pop_back();
        return {false, std::move(dates)};
    }
    [[nodiscard]] bool any() const { return always || !dates.empty(); }
    [[nodiscard]] bool today() const { return always || (!dates.empty() && dates.front() == 0); }
};

constexpr Field onlyWhen(Condition condition, Field field) {
    field.when = condition;
    return field;
}

constexpr Field withRange(Range range, Field field) {
    field.range = range;
    return field;
}

/// A price level that may be left out.
constexpr Field levelField(std::string_view name, std::string_view label, std::string_view help) {
    return {.name = name, .label = label, .help = help, .unit = Unit::money, .range = positive, .limit = moneyLimit};
}

inline constexpr Field lowerBarrierField = levelField("lower", "Lower barrier", "Touched by a price at or below it.");
inline constexpr Field upperBarrierField = levelField("upper", "Upper barrier", "Touched by a price at or above it.");

/// One date within a contract's life. It is declared after the expiry, and moves in proportion when that is varied.
constexpr Field dateField(std::string_view name, std::string_view label, std::string_view help) {
    return {.name = name,
            .label = label,
            .help = help,
            .required = true,
            .unit = Unit::years,
            .range = nonNegative,
            .limit = expiryField.limit,
            .usual = {0, 1}};
}

/// Refuses a date after expiry. The checker is at the date's field.
inline void checkByExpiry(const std::string& label, double date, double expiry, const Checker& checker) {
    if (date <= expiry) return;
    checker.refuse(label + " must be no later than the expiry, " + toText(expiry) + ", but is " + toText(date) + '.');
}

/// A fixed payment.
constexpr Field sumField(std::string_view name, std::string_view label, std::string_view help) {
    return {.name = name,
            .label = label,
            .help = help,
            .unit = Unit::money,
            .range = nonNegative,
            .limit = moneyLimit,
            .usual = {0, 0.2}};
}

inline constexpr Field monitoringField{
    .name = "monitoring", .label = "Monitoring", .help = "When the price is watched."};

struct Level {
    std::string label;
    double price = 0;

    static constexpr AnswerKind answer{"Level", "A price at which the payoff bends or jumps."};

    static void members(const auto& self, auto&& member) {
        member(self.label, {"label"});
        member(self.price, {"price"});
    }

    bool operator==(const Level&) const = default;
};

}  // namespace optionscope
