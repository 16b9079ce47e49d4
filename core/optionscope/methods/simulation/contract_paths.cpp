#include "optionscope/methods/simulation/contract_paths.hpp"

#include <algorithm>

#include "optionscope/contracts/agenda/smoothing.hpp"

namespace optionscope {
namespace {

/// An American holder who sees a knock-out coming takes the better of the rebate and exercise.
BarrierWatch::TouchAmount touchAmountOf(const Stage& stage) {
    if (!stage.rights.always || stage.onTouchEnters || stage.onExercise) return nullptr;
    return [rebate = stage.rebate, payout = stage.payoff.payout](double price, bool isForeseen) {
        return isForeseen ? std::max(rebate, payOn(payout, 0, price)) : rebate;
    };
}

}  // namespace

ContractPaths::ContractPaths(const Problem& leg, const Timeline& timeline, bool isLiteral)
    : description_(describe(leg.contract)),
      times_(timeline.times().begin(), timeline.times().begin() + timeline.expiryDateOf(description_.expiry) + 1),
      prices_(leg.market.assetCount()),
      staysPut_(description_.isPlain()) {
    times_.back() = description_.expiry;
    for (const Variable& variable : description_.variables) {
        KeptVariable& kept = variables_.emplace_back();
        if (variable.isAverage()) {
            kept.average.emplace(variable.statistic == PathStatistic::geometricAverage, variable.dates,
                                 description_.expiry, timeline);
        }
        if (variable.isExtreme())
            kept.extreme.emplace(variable.direction(), variable.dates, description_.expiry, timeline);
    }
    for (const KeptVariable& kept : variables_) seenVariables_.emplace_back(kept.values);
    for (const Stage& stage : description_.stages) {
        KeptStage& kept = stages_.emplace_back();
        kept.expiryDate = timeline.expiryDateOf(stage.expiry);
        if (stage.barriers.any())
            kept.watch.emplace(stage.barriers, stage.expiry, timeline, isLiteral, stage.rebate, touchAmountOf(stage));
        for (const Event& event : stage.events) {
            DatedEvent& dated = kept.events.emplace_back(DatedEvent{timeline.expiryDateOf(event.time)});
            if (!needsGain(description_, event)) continue;
            dated.gain =
                choiceGainOf(leg, description_, stage, event, dated.date > 0 ? event.time + leg.thetaShift : 0);
            if (!dated.gain)
                throw whyNoChoices(leg).value_or(unsupported("The holder's choice has no exact value here."));
        }
    }
    if (const std::shared_ptr<const Agenda>& agenda = description_.first().agenda) {
        agenda_.emplace(agenda);
        agendaDates_.resize(times_.size());
        for (std::size_t date = 0; date < agenda->dates.size(); ++date)
            agendaDates_.at(timeline.dateOf(agenda->dates[date].time)) = date;
        for (KeptVariable& kept : variables_) agendaVariables_.push_back(&kept.values);
    }
}

void ContractPaths::smoothBy(std::shared_ptr<Smoothing> smoothing) {
    agenda_.emplace(smoothing->agenda());
    smoothing_ = std::move(smoothing);
}

void ContractPaths::restart() {
    for (KeptVariable& kept : variables_) {
        if (!kept.average && !kept.extreme) kept.values.fill(0);
    }
    if (staysPut_) return;
    paid_.fill(0);
    for (KeptStage& kept : stages_) kept.share.fill(&kept == &stages_.back() ? 1 : 0);
}

void ContractPaths::observe(std::size_t date, const PathBlock& paths) {
    if (date >= times_.size()) return;
    if (date == 0) restart();
    for (std::size_t i = 0; i < variables_.size(); ++i) {
        if (variables_[i].average) variables_[i].average->observe(date, paths);
        if (!variables_[i].extreme) continue;
        const Variable& variable = description_.variables[i];
        variables_[i].extreme->observe(
            date, paths, variable.pastAt(paths.spot()).value_or(variable.direction() > 0 ? 0 : unbounded));
    }
    if (agenda_) {
        runAgenda(date, paths);
    } else if (!staysPut_) {
        for (std::size_t stage = stages_.size(); stage-- > 0;) observeStage(stage, date, paths);
    } else if (date + 1 == times_.size()) {
        description_.first().payoff.payout(observed(date, paths), paid_);
        paths.discountToToday(paid_);
    }
}

void ContractPaths::observeStage(std::size_t stage, std::size_t date, const PathBlock& paths) {
    const Stage& terms = description_.stages[stage];
    KeptStage& kept = stages_[stage];
    if (terms.isSettledOnEntry) return;
    if (kept.watch)
        kept.watch->observe(date, paths, kept.share, paid_,
                            terms.onTouchEnters ? &stages_[*terms.onTouchEnters].share : nullptr);
    for (std::size_t i = 0; i < kept.events.size(); ++i) {
        if (kept.events[i].date != date) continue;
        const Outcome& outcome = terms.events[i].outcome;
        copy(chosen_, kept.share);
        if (kept.events[i].gain) kept.events[i].gain(observed(date, paths), paths, amounts_);
        if (terms.events[i].trigger == Trigger::holdersChoice) {
            compute(
                chosen_, [](Lanes share, Lanes gain) { return lanes::where(gain > 0, share); }, chosen_, amounts_);
        }
        if (outcome.enters && description_.stages[*outcome.enters].isSettledOnEntry) {
            // The path stays in its stage, and is paid what the outcome is worth beyond that.
            pay(amounts_, chosen_, paths);
        } else {
            take(outcome, stage, chosen_, date, paths);
        }
    }
    if (date != kept.expiryDate || terms.payoff.sum() == 0.0) return;
    terms.payoff.payout(observed(date, paths), amounts_);
    pay(amounts_, kept.share, paths);
}

void ContractPaths::runAgenda(std::size_t date, const PathBlock& paths) {
    const std::optional<std::size_t> own = agendaDates_[date];
    if (!own) return;
    AgendaFrame frame{[&paths](std::size_t asset) -> const Column& { return paths.price(asset); }, agendaVariables_,
                      stages_.back().share};
    frame.smoothing = smoothing_.get();
    if (hooks_.prepare) hooks_.prepare(*own, paths, frame);
    if (hooks_.choose)
        frame.choose = [&](std::size_t choice, Column& taken) { hooks_.choose(*own, choice, paths, taken); };
    if (hooks_.watch) {
        frame.watch = [&](const Statement& statement, const Column& reached, const Column& values) {
            hooks_.watch(*own, statement, reached, values);
        };
    }
    Column* amounts = agenda_.value().run(*own, frame);
    if (amounts == nullptr) return;
    paths.discountToToday(*amounts);
    addScaled(paid_, 1, *amounts);
}

void ContractPaths::take(const Outcome& outcome, std::size_t from, const Column& shares, std::size_t date,
                         const PathBlock& paths) {
    const Observed seen = observed(date, paths);
    if (outcome.flow.sum() != 0.0) {
        outcome.flow.payout(seen, amounts_);
        pay(amounts_, shares, paths);
    }
    for (const Assignment& set : outcome.sets) {
        set.value(seen, amounts_);
        Column& values = variables_[set.variable].values;
        compute(
            values, [](Lanes old, Lanes fresh, Lanes share) { return share != 0 ? fresh : old; }, values, amounts_,
            shares);
    }
    addScaled(stages_[from].share, -1, shares);
    if (outcome.enters) addScaled(stages_[*outcome.enters].share, outcome.units, shares);
}

void ContractPaths::pay(Column& amounts, const Column& shares, const PathBlock& paths) {
    paths.discountToToday(amounts);
    compute(
        paid_, [](Lanes paid, Lanes amount, Lanes share) { return paid + share * amount; }, paid_, amounts, shares);
}

Observed ContractPaths::observed(std::size_t date, const PathBlock& paths) {
    for (std::size_t asset = 0; asset < prices_.size(); ++asset) prices_[asset] = paths.price(asset);
    for (std::size_t i = 0; i < variables_.size(); ++i) {
        KeptVariable& kept = variables_[i];
        const Variable& variable = description_.variables[i];
        if (kept.extreme) kept.extreme->finish(kept.values, paths.spot());
        if (!kept.average) continue;
        date + 1 == times_.size()
            ? kept.average->finish(kept.values, paths.spot(), variable.pastShare, variable.past.value_or(1))
            : kept.average->soFar(kept.values, date, paths, variable.pastShare, variable.past.value_or(1));
    }
    return {times_[date], prices_, seenVariables_};
}

const Column* ContractPaths::statistic() const {
    if (!description_.underlying.value) return nullptr;
    description_.underlying.value({times_.back(), prices_, seenVariables_}, statistic_);
    return &statistic_;
}

const Column* ContractPaths::memory() const {
    if (variables_.empty()) return shareIn(stages_.size() - 1);
    const KeptVariable& first = variables_.front();
    return first.average ? &first.average->sum() : first.extreme ? &first.extreme->reach() : &first.values;
}

void ContractPaths::carry(Carried& columns) {
    for (KeptVariable& kept : variables_) {
        if (kept.average) kept.average->carry(columns);
        if (kept.extreme) kept.extreme->carry(columns);
        if (!kept.average && !kept.extreme) columns.push_back(&kept.values);
    }
    if (staysPut_) return;
    columns.push_back(&paid_);
    for (KeptStage& kept : stages_) {
        columns.push_back(&kept.share);
        if (kept.watch) kept.watch->carry(columns);
    }
}

double agendaStepsOn(const Agenda& agenda, std::size_t date) {
    // A step of one asset costs about as much as this many operations, and a decision as much as this many steps.
    constexpr double operationsPerStep = 16;
    constexpr double stepsPerDecision = 4;
    double operations = 0;
    double choices = 0;
    for (const std::size_t block : agenda.dates[date].blocks) {
        operations += static_cast<double>(agenda.blocks[block].size);
        choices += static_cast<double>(agenda.blocks[block].choicesAreHolders.size());
    }
    const double copies = 3 * choices * static_cast<double>(agenda.variables.size());
    return ((2 * choices + 1) * operations + copies) / operationsPerStep + choices * stepsPerDecision;
}

double agendaStepsOf(const Agenda& agenda) {
    double steps = 0;
    for (std::size_t date = 0; date < agenda.dates.size(); ++date) steps += agendaStepsOn(agenda, date);
    return steps;
}

}  // namespace optionscope
