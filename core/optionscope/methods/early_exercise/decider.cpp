#include "optionscope/methods/early_exercise/decider.hpp"

#include <algorithm>
#include <utility>

namespace optionscope {

Decider::Decider(const std::shared_ptr<const Agenda>& agenda, std::shared_ptr<const ChoiceRule> rule)
    : runner_(agenda),
      rule_(std::move(rule)),
      regressors_(rule_->regressors),
      live_(agenda->liveVariables()),
      trialVariables_(agenda->variables.size()),
      variablesAtChoice_(agenda->variables.size()) {
    for (std::size_t date = 0; date < agenda->dates.size(); ++date)
        taken_.resize(std::max(taken_.size(), areHolders_.emplace_back(agenda->choicesOn(date)).size()));
    for (Column& variable : trialVariables_) trialPlaces_.push_back(&variable);
}

const Column* Decider::tryOut(const Situation& situation, std::size_t choice, bool takes) {
    // The fit keeps only the live variables, so no rule may see what is left in the others.
    for (std::size_t i = 0; i < trialVariables_.size(); ++i)
        isLive(situation.date, i) ? copy(trialVariables_[i], *situation.variables[i]) : trialVariables_[i].fill(0);
    copy(trialAlive_, situation.alive);
    AgendaFrame frame{situation.market.price, trialPlaces_, trialAlive_};
    frame.choose = [&](std::size_t met, Column& taken) {
        if (met < choice) return multiply(taken, taken_[met]);
        if (met > choice || !takes) return taken.fill(0);
        copy(reached_, taken);
        for (std::size_t i = 0; i < trialVariables_.size(); ++i) copy(variablesAtChoice_[i], trialVariables_[i]);
    };
    return runner_.run(situation.date, frame);
}

bool Decider::lookAt(const Situation& situation, std::size_t choice) {
    reached_.fill(0);
    const Column* ifTaken = tryOut(situation, choice, true);
    if (dot(reached_, reached_) == 0) return false;
    ifTaken != nullptr ? copy(paidAtOnce_, *ifTaken) : paidAtOnce_.fill(0);
    if (const Column* ifSkipped = tryOut(situation, choice, false)) addScaled(paidAtOnce_, -1, *ifSkipped);
    scale(paidAtOnce_, sideOf(situation.date, choice));
    return true;
}

const std::vector<Column>& Decider::regressors(const Situation& situation, std::span<const std::size_t> wanted) {
    regressors_.fill(wanted, situation.market, variablesAtChoice_, runner_.agenda().dates[situation.date].time,
                     columns_);
    return columns_;
}

void Decider::decide(const Situation& situation, std::size_t firstChoice) {
    const std::vector<GainFit>& fits = rule_->fits[situation.date];
    for (std::size_t choice = firstChoice; choice < fits.size(); ++choice) {
        if (!lookAt(situation, choice)) continue;
        copy(taken_[choice], reached_);
        fits[choice].decide(regressors(situation, fits[choice].regressors()), paidAtOnce_, taken_[choice]);
    }
}

Column* Decider::play(const Situation& situation) {
    AgendaFrame frame{situation.market.price, situation.variables, situation.alive};
    frame.choose = [this](std::size_t choice, Column& taken) { multiply(taken, taken_[choice]); };
    return runner_.run(situation.date, frame);
}

ContractPaths::AgendaHooks hooksFollowing(const Problem& leg, std::shared_ptr<const ChoiceRule> rule) {
    const auto decider = std::make_shared<Decider>(agendaOf(leg.contract), std::move(rule));
    ContractPaths::AgendaHooks hooks;
    hooks.prepare = [decider](std::size_t date, const PathBlock& paths, const AgendaFrame& frame) {
        const auto state = [&paths](std::size_t asset) -> const Column& { return paths.state(asset); };
        decider->decide({date, {frame.price, state}, frame.variables, frame.alive});
    };
    hooks.choose = [decider](std::size_t /*date*/, std::size_t choice, const PathBlock& /*paths*/, Column& taken) {
        multiply(taken, decider->taken(choice));
    };
    return hooks;
}

Problem underChoices(Problem leg, std::shared_ptr<const ChoiceRule> rule) {
    leg.payoffUnderRule = [rule = std::move(rule)](const Problem& own, const Timeline& timeline, std::size_t /*leg*/) {
        auto payoff = std::make_unique<ContractPaths>(own, timeline);
        if (rule) payoff->setHooks(hooksFollowing(own, rule));
        return payoff;
    };
    return leg;
}

}  // namespace optionscope
