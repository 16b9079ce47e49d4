#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optionscope/contracts/agenda/agenda_runner.hpp"
#include "optionscope/methods/simulation/barrier_watch.hpp"
#include "optionscope/methods/simulation/choice_gain.hpp"
#include "optionscope/methods/simulation/running.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// Follows one leg's description along a block of paths: a column for each variable, and for each stage the share of
/// each path that is in it. The holder makes each choice of one date by the model's values, and never exercises early.
class ContractPaths final : public PathPayoff {
public:
    /// If `isLiteral`, a touch between dates is drawn, so that every share is 0 or 1. A price does better with its
    /// chance.
    ContractPaths(const Problem& leg, const Timeline& timeline, bool isLiteral = false);

    void observe(std::size_t date, const PathBlock& paths) override;
    [[nodiscard]] const Column& presentValue() const override { return paid_; }
    [[nodiscard]] const Column* statistic() const override;
    /// The first variable's running sum, reach or value. With none, the share that is still in the first stage.
    [[nodiscard]] const Column* memory() const override;
    void carry(Carried& columns) override;

    [[nodiscard]] const Description& description() const { return description_; }
    /// Null if the contract is in its one stage for all its life.
    [[nodiscard]] const Column* shareIn(std::size_t stage) const { return staysPut_ ? nullptr : &stages_[stage].share; }
    /// The prices and the variables on a date just observed. Valid until the next call.
    Observed observed(std::size_t date, const PathBlock& paths);
    /// Takes an outcome on these shares of the paths, which are in the stage `from`.
    void take(const Outcome& outcome, std::size_t from, const Column& shares, std::size_t date, const PathBlock& paths);

    /// For the statements of an agenda. These are as in AgendaFrame, with the agenda's date and the paths.
    struct AgendaHooks {
        std::function<void(std::size_t date, std::size_t choice, const PathBlock&, Column& taken)> choose{};
        std::function<void(std::size_t date, const Statement&, const Column& reached, const Column& values)> watch{};
        /// Sees the variables before a date's statements run.
        std::function<void(std::size_t date, const PathBlock&, const AgendaFrame&)> prepare{};
    };
    void setHooks(AgendaHooks hooks) { hooks_ = std::move(hooks); }
    /// The agenda's conditions then hold by degrees.
    void smoothBy(std::shared_ptr<Smoothing> smoothing);

private:
    struct KeptVariable {
        Column values{};
        std::optional<RunningAverage> average{};
        std::optional<RunningExtreme> extreme{};
    };
    struct DatedEvent {
        std::size_t date = 0;
        ChoiceGain gain{};  ///< null unless the event needs one
    };
    struct KeptStage {
        Column share{};
        std::optional<BarrierWatch> watch{};
        std::size_t expiryDate = 0;
        std::vector<DatedEvent> events{};
    };

    void restart();
    void observeStage(std::size_t stage, std::size_t date, const PathBlock& paths);
    void runAgenda(std::size_t date, const PathBlock& paths);
    /// Adds amounts that are paid on this date, on these shares of the paths. It spoils the amounts.
    void pay(Column& amounts, const Column& shares, const PathBlock& paths);

    Column paid_{};
    Column amounts_{};
    Column chosen_{};
    mutable Column statistic_{};
    Description description_;
    std::vector<double> times_;  ///< up to the leg's expiry
    std::vector<KeptVariable> variables_;
    std::vector<KeptStage> stages_;
    std::vector<std::span<const double>> prices_;
    std::vector<std::span<const double>> seenVariables_;
    bool staysPut_;
    std::optional<AgendaRunner> agenda_;
    std::vector<std::optional<std::size_t>> agendaDates_;  ///< by the timeline's date
    std::vector<Column*> agendaVariables_;
    AgendaHooks hooks_;
    std::shared_ptr<Smoothing> smoothing_;
};

/// The work of one path through an agenda's statements, in steps of one asset's price. A rule tries each choice both
/// ways.
double agendaStepsOn(const Agenda& agenda, std::size_t date);
double agendaStepsOf(const Agenda& agenda);

}  // namespace optionscope
