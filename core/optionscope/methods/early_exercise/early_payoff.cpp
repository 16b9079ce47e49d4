#include "optionscope/methods/early_exercise/early_payoff.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "optionscope/methods/early_exercise/sure_exercise.hpp"

namespace optionscope {
namespace {

std::string inLowerCase(std::string_view name) {
    std::string lower(name);
    lower.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(lower.front())));
    return lower;
}

}  // namespace

EarlyPayoff::EarlyPayoff(const Problem& leg, const Timeline& timeline, ExerciseRule rule, Paths paths)
    : held_(leg, timeline, true),
      leg_(leg),
      rule_(std::move(rule)),
      stage_(held_.description().exercisedStage()),
      times_(timeline.times().begin(), timeline.times().begin() + timeline.expiryDateOf(expiryOf(leg.contract)) + 1) {
    const Description& description = held_.description();
    const Stage& stage = description.stages[stage_];
    outcome_ = stage.onExercise.value_or(Outcome{stage.payoff});
    followsOutcome_ =
        paths == Paths::literal && outcome_.enters && !description.stages[*outcome_.enters].isSettledOnEntry;
    const double expiry = times_.back();
    exercisable_ = timeline.watchedDates(stage.rights.always ? Schedule() : Schedule(stage.rights.dates), expiry);
    exercisable_.resize(times_.size());
    exercisable_.back() = false;
    for (const Variable& variable : description.variables) {
        // Until the first fixing there is nothing to pay on.
        if (variable.statistic && !variable.pastAt(leg.market.spot[0]) && !variable.dates.continuous())
            std::fill_n(exercisable_.begin(), timeline.dateOf(variable.dates.times(expiry).front()), false);
    }
    if (const std::optional<Barriers> levels = paths != Paths::given ? sureExerciseLevels(leg) : std::nullopt) {
        const auto amount = [payout = stage.payoff.payout, levels = *levels](double price, bool /*isForeseen*/) {
            // On the level itself, the price crosses to the paying side at once.
            return payOn(payout, 0, price * (levels.upper && price >= *levels.upper ? 1 + 1e-12 : 1 - 1e-12));
        };
        sureExercise_.emplace(*levels, expiry, timeline, true, 0, amount);
    }
    if (paths != Paths::given) findSureGains();
    nameVariables();
    state_.variables.resize(names_.size());
}

Problem EarlyPayoff::under(Problem leg, ExerciseRule rule) {
    leg.payoffUnderRule = [rule = std::move(rule)](const Problem& own, const Timeline& timeline, std::size_t /*leg*/) {
        return std::make_unique<EarlyPayoff>(own, timeline, rule, Paths::model);
    };
    return leg;
}

void EarlyPayoff::findSureGains() {
    const std::optional<LinearPayoff> payoff = linearPayoffOf(leg_.contract);
    if (!payoff || (payoff->side && !payoff->isOption) || stateOf(leg_.model) == StateVariable::shortRate ||
        mayFallShort(leg_.model) || leg_.hasEscrow())
        return;
    const Market& market = leg_.market;
    for (std::size_t next = times_.size() - 1, date = next - 1; date > 0; --date) {
        if (!exercisable_[date]) continue;
        const double from = leg_.timeOf(times_[date]);
        const double to = leg_.timeOf(times_[std::exchange(next, date)]);
        if (payoff->shares > 0 && market.dividendsBy(to).size() > market.dividendsBy(from).size()) continue;
        const SureGain gain{payoff->cash * std::expm1(-market.rate.integral(from, to)),
                            payoff->shares * std::expm1(-market.dividendYield[0].integral(from, to))};
        // Only if it gains at one end or the other of the prices that pay.
        if (!payoff->side || gain.level + gain.slope * payoff->level >= 0 ||
            (payoff->shares > 0 ? gain.slope > 0 : gain.level >= 0))
            sureGains_[date] = gain;
    }
}

void EarlyPayoff::nameVariables() {
    const Description& description = held_.description();
    const std::size_t assets = leg_.market.assetCount();
    const bool sorts = description.underlying.ranking != 0;
    // Among many assets, the few that a regression takes to high powers would say little.
    regressesOnUnderlying_ = assets > 2 && !sorts && description.underlying.value;
    if (regressesOnUnderlying_) names_.push_back(inLowerCase(description.underlying.name));
    for (std::size_t asset = 1; asset <= assets; ++asset)
        names_.push_back(assets == 1 ? "S" : sorts ? "S(" + std::to_string(asset) + ')' : 'S' + std::to_string(asset));
    for (std::size_t i = 0; i < description.variables.size(); ++i) {
        const auto setsIt = [i](const Assignment& set) { return set.variable == i; };
        if (std::any_of(outcome_.sets.begin(), outcome_.sets.end(), setsIt)) continue;
        regressed_.push_back(i);
        names_.push_back(inLowerCase(description.variables[i].name));
    }
    const StateVariable state = stateOf(leg_.model);
    for (std::size_t asset = 1; state != StateVariable::none && asset <= assets; ++asset)
        names_.push_back((state == StateVariable::variance ? "σ" : "r") + (assets > 1 ? std::to_string(asset) : ""));
}

void EarlyPayoff::findVariables(const Observed& seen, const PathBlock& paths) {
    const Underlying& underlying = held_.description().underlying;
    auto next = state_.variables.begin();
    if (regressesOnUnderlying_) underlying.value(seen, *next++);
    for (std::size_t asset = 0; asset < paths.assetCount(); ++asset, ++next) {
        copy(*next, paths.price(asset));
        // An insertion sort, with the price that counts first.
        for (auto later = next; underlying.ranking != 0 && later != state_.variables.begin(); --later) {
            Column& high = underlying.ranking > 0 ? later[-1] : *later;
            Column& low = underlying.ranking > 0 ? *later : later[-1];
            forEachVector(
                blockSize,
                [](double* larger, double* smaller) {
                    const Lanes first = lanes::load(larger);
                    lanes::store(larger, lanes::max(first, lanes::load(smaller)));
                    lanes::store(smaller, lanes::min(first, lanes::load(smaller)));
                },
                high.data(), low.data());
        }
    }
    for (const std::size_t variable : regressed_) variableAt(variable)(seen, *next++);
    for (std::size_t asset = 0; next != state_.variables.end(); ++asset, ++next) {
        copy(*next, paths.state(asset));
        if (stateOf(leg_.model) == StateVariable::variance)
            compute(
                *next, [](Lanes variance) { return lanes::sqrt(lanes::positivePart(variance)); }, *next);
    }
}

void EarlyPayoff::findAmounts(std::size_t date, const Observed& seen, const PathBlock& paths) {
    const Description& description = held_.description();
    if (outcome_.enters) {
        modelValues_.try_emplace(date, leg_, description, outcome_, leg_.timeOf(times_[date]))
            .first->second.fill(seen, paths.state(), state_.amounts);
        // An option is never exchanged for less than nothing, or to lock in a loss.
        if (description.neverPaysBelowZero) compute(state_.amounts, lanes::positivePart, state_.amounts);
        if (const std::optional<AtTheMoneyOnEntry>& entry = description.stages[*outcome_.enters].onEntry) {
            const auto ifGain = [locked = entry->lockedIn](Lanes amount, Lanes price) {
                return lanes::where(locked.cash + locked.shares * price > 0, amount);
            };
            compute(state_.amounts, ifGain, state_.amounts, paths.price());
        }
    } else {
        outcome_.flow.payout(seen, state_.amounts);
    }
    if (const auto sure = sureGains_.find(date); sure != sureGains_.end()) {
        const auto unlessBeaten = [gain = sure->second](Lanes amount, Lanes price) {
            return lanes::where(gain.level + gain.slope * price < 0, amount);
        };
        compute(state_.amounts, unlessBeaten, state_.amounts, paths.price());
    }
    if (const Column* share = held_.shareIn(stage_)) multiply(state_.amounts, *share);
    if (sureExercise_) multiply(state_.amounts, waiting_);
}

void EarlyPayoff::observe(std::size_t date, const PathBlock& paths) {
    if (date >= times_.size()) return;
    if (date == 0) {
        waiting_.fill(1);
        paid_.fill(0);
    }
    held_.observe(date, paths);
    if (sureExercise_) sureExercise_->observe(date, paths, waiting_, paid_);
    if (date + 1 == times_.size()) {
        if (followsOutcome_) return copy(paid_, held_.presentValue());
        return compute(
            paid_, [](Lanes paid, Lanes waiting, Lanes amount) { return paid + waiting * amount; }, paid_, waiting_,
            held_.presentValue());
    }
    if (!exercisable_[date] || (!rule_.empty() && !rule_[date])) return;
    const Observed seen = held_.observed(date, paths);
    findAmounts(date, seen, paths);
    findVariables(seen, paths);
    if (rule_.empty()) return;
    if (!followsOutcome_) return exercise(date, paths);
    Column exercised = waiting_;
    exercise(date, paths);
    addScaled(exercised, -1, waiting_);
    held_.take(outcome_, stage_, exercised, date, paths);
}

void EarlyPayoff::exercise(std::size_t date, const PathBlock& paths) {
    rule_[date]->evaluate(state_, scratch_);
    const std::optional<double> discount = paths.commonDiscount();
    if (!discount) {
        paths.discountToToday(scratch_);
        paths.discountToToday(state_.amounts);
    }
    const auto stop = [factor = discount.value_or(1)](double* paid, double* waiting, const double* amounts,
                                                      const double* continuations) {
        const Lanes amount = lanes::load(amounts);
        const Lanes stops = lanes::where((amount != 0) & (amount >= lanes::load(continuations)), lanes::load(waiting));
        lanes::store(paid, lanes::load(paid) + stops * (factor * amount));
        lanes::store(waiting, lanes::load(waiting) - stops);
    };
    forEachVector(blockSize, stop, paid_.data(), waiting_.data(), state_.amounts.data(), scratch_.data());
}

void EarlyPayoff::carry(Carried& columns) {
    columns.insert(columns.end(), {&waiting_, &paid_});
    held_.carry(columns);
    if (sureExercise_) sureExercise_->carry(columns);
}

std::optional<double> amountToday(const Problem& leg) {
    if (!rightsOf(leg.contract).today()) return std::nullopt;
    EarlyPayoff payoff(leg, Timeline(datesOf(leg.contract), 1), {});
    PathBlock paths(leg.market, true);
    paths.restart({0, 0});
    payoff.observe(0, paths);
    const double amount = payoff.state().amounts[0];
    // To take nothing is a choice where waiting may cost something.
    const bool counts = amount != 0 || !neverPaysBelowZero(leg.contract);
    return payoff.mayExercise(0) && counts ? std::optional(amount) : std::nullopt;
}

}  // namespace optionscope
