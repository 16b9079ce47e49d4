#pragma once

#include <map>
#include <optional>
#include <string>

#include "optionscope/methods/early_exercise/exercise_rule.hpp"
#include "optionscope/methods/laws/later_values.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {

/// Any one leg along a block of paths, with what exercise would pay on each date. The holder follows the rule; with an
/// empty one, holds to expiry.
class EarlyPayoff final : public PathPayoff {
public:
    enum class Paths {
        /// They need not follow any model.
        given,
        /// The model's own. Exercise then counts as paying nothing wherever exercise on the next date is sure to be
        /// worth
        /// more, which spares a rule many of its mistakes.
        model,
        /// The same, for a picture: exercise that leads to another stage pays what that stage goes on to pay, and not
        /// its
        /// value at once.
        literal,
    };

    /// The leg may expire before the timeline ends.
    EarlyPayoff(const Problem& leg, const Timeline& timeline, ExerciseRule rule, Paths paths = Paths::given);

    /// The leg, such that a Scenario of it has this payoff.
    static Problem under(Problem leg, ExerciseRule rule = {});
    static const EarlyPayoff& of(const Scenario& scenario) {
        return static_cast<const EarlyPayoff&>(scenario.payoff());
    }

    /// For each date before expiry.
    [[nodiscard]] bool mayExercise(std::size_t date) const { return exercisable_[date]; }
    /// On such a date, just observed.
    [[nodiscard]] const ExerciseState& state() const { return state_; }
    /// The names of the state's variables.
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    /// 1 for each path that has not been exercised, or else 0.
    [[nodiscard]] const Column& waiting() const { return waiting_; }

    void observe(std::size_t date, const PathBlock& paths) override;
    /// Final for every path after the last date, and before it for those exercised.
    [[nodiscard]] const Column& presentValue() const override { return paid_; }
    [[nodiscard]] const Column* memory() const override { return held_.memory(); }
    void carry(Carried& columns) override;

private:
    void nameVariables();
    void findSureGains();
    void findAmounts(std::size_t date, const Observed& seen, const PathBlock& paths);
    void findVariables(const Observed& seen, const PathBlock& paths);
    void exercise(std::size_t date, const PathBlock& paths);

    ExerciseState state_;
    Column waiting_{};
    Column paid_{};
    Column scratch_{};
    ContractPaths held_;  ///< as if it were never exercised
    Problem leg_;
    ExerciseRule rule_;
    std::size_t stage_;  ///< the one that may be exercised
    Outcome outcome_;
    bool followsOutcome_;
    std::vector<double> times_;
    std::vector<bool> exercisable_;
    std::optional<BarrierWatch> sureExercise_;          ///< see sureExerciseLevels
    std::map<std::size_t, OutcomeValues> modelValues_;  ///< by date, if exercise leads to another stage
    std::vector<std::string> names_;
    bool regressesOnUnderlying_ = false;
    std::vector<std::size_t> regressed_;  ///< the contract's variables that have values before exercise

    /// By date: waiting for the next gains at least `level` + `slope` × the price.
    struct SureGain {
        double level = 0;
        double slope = 0;
    };
    std::map<std::size_t, SureGain> sureGains_;
};

/// What exercise pays today, if it is allowed and pays anything.
std::optional<double> amountToday(const Problem& leg);

}  // namespace optionscope
