#pragma once

#include <memory>
#include <vector>

#include "optionscope/methods/early_exercise/choice_regressors.hpp"
#include "optionscope/methods/early_exercise/gain_fit.hpp"
#include "optionscope/methods/simulation/contract_paths.hpp"

namespace optionscope {

/// How the holder and the issuer make an agenda's choices. It suits any timeline.
struct ChoiceRule {
    ChoiceRegressors regressors;
    /// By the agenda's date, and then by the choice's place on it.
    std::vector<std::vector<GainFit>> fits{};
};

/// A block of paths at the start of one of an agenda's dates.
struct Situation {
    std::size_t date = 0;
    MarketColumns market;
    std::span<Column* const> variables;
    Column& alive;
};

/// Settles all of a date's choices before its statements run, by trying each both ways on a copy of the variables.
class Decider {
public:
    Decider(const std::shared_ptr<const Agenda>& agenda, std::shared_ptr<const ChoiceRule> rule);

    /// 1 on the paths that take a choice of the present date, should they reach it. It may be set by hand.
    Column& taken(std::size_t choice) { return taken_[choice]; }
    /// Follows the rule from one choice on. The earlier ones stay as they are.
    void decide(const Situation& situation, std::size_t firstChoice = 0);
    /// Runs the date with the choices as they are. The result is that of AgendaRunner::run.
    Column* play(const Situation& situation);

    /// Looks at one choice, with the earlier ones as they are. False if no path reaches it.
    bool lookAt(const Situation& situation, std::size_t choice);
    // These three are for the choice last looked at.
    [[nodiscard]] const Column& reached() const { return reached_; }
    /// What taking it adds for its owner on this date, if the later ones are skipped.
    [[nodiscard]] const Column& paidAtOnce() const { return paidAtOnce_; }
    const std::vector<Column>& regressors(const Situation& situation, std::span<const std::size_t> wanted);

    /// 1 for the holder's, and −1 for the issuer's.
    [[nodiscard]] double sideOf(std::size_t date, std::size_t choice) const {
        return areHolders_[date][choice] ? 1 : -1;
    }
    [[nodiscard]] bool isLive(std::size_t date, std::size_t variable) const { return live_[date][variable]; }

private:
    const Column* tryOut(const Situation& situation, std::size_t choice, bool takes);

    Column reached_{};
    Column paidAtOnce_{};
    Column trialAlive_{};
    AgendaRunner runner_;
    std::shared_ptr<const ChoiceRule> rule_;
    ChoiceRegressors regressors_;
    std::vector<std::vector<bool>> live_;
    std::vector<std::vector<bool>> areHolders_;
    std::vector<Column> taken_;
    std::vector<Column> trialVariables_;
    std::vector<Column*> trialPlaces_;
    std::vector<Column> variablesAtChoice_;
    std::vector<Column> columns_;
};

/// Hooks under which one ContractPaths follows the rule. Their `watch` is left free.
ContractPaths::AgendaHooks hooksFollowing(const Problem& leg, std::shared_ptr<const ChoiceRule> rule);

/// The leg, such that a Scenario of it has a ContractPaths that follows the rule. With none, every choice
/// is skipped.
Problem underChoices(Problem leg, std::shared_ptr<const ChoiceRule> rule);

}  // namespace optionscope
