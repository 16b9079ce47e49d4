#pragma once

#include <map>
#include <optional>
#include <string>

#include "optionscope/contracts/amount.hpp"
#include "optionscope/methods/early_exercise/exercise_rule.hpp"
#include "optionscope/methods/laws/later_values.hpp"
#include "optionscope/methods/simulation/barrier_watch.hpp"
#include "optionscope/methods/simulation/running.hpp"
#include "optionscope/methods/simulation/scenario.hpp"

namespace optionscope {

/// Any one leg along a block of paths, with what exercise would pay on each date. The holder follows the rule; with an
/// empty one, holds to expiry.
class EarlyPayoff final : public PathPayoff {
public:
    /// With `followsModel`, the paths are the model's own. Exercise of a vanilla or a forward then counts as paying
    /// nothing wherever exercise on the next date is sure to be worth more, which spares a rule many of its mistakes.
    /// The leg may expire before the timeline ends.
    EarlyPayoff(const Problem& leg, const Timeline& timeline, ExerciseRule rule, bool followsModel = false);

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
    [[nodiscard]] const Column* memory() const override;
    void carry(Carried& columns) override;

private:
    void nameVariables();
    void findSureGains();
    void findAmounts(std::size_t date, const PathBlock& paths);
    void exerciseAtTouch(std::size_t date, const PathBlock& paths);
    void findVariables(const PathBlock& paths);

    ExerciseState state_;
    Column waiting_{};
    Column paid_{};
    Column scratch_{};
    Problem leg_;
    ExerciseRule rule_;
    std::vector<double> times_;
    std::vector<bool> exercisable_;
    Payout payout_;
    History history_;

    struct Kept {
        Column values{};
        std::optional<RunningAverage> average{};
        std::optional<RunningExtreme> extreme{};
    };
    std::vector<Kept> statistics_;
    /// For a barrier or a compound option, which pay more than a payout says.
    std::unique_ptr<PathPayoff> held_;
    std::optional<BarrierWatch> sureExercise_;  ///< see sureExerciseLevels
    std::map<std::size_t, LaterValues> underlyingValues_;
    std::vector<std::span<const double>> prices_;
    std::vector<std::string> names_;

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
