#include "optionscope/methods/early_exercise/early_payoff.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/methods/early_exercise/sure_exercise.hpp"

namespace optionscope {

EarlyPayoff::EarlyPayoff(const Problem& leg, const Timeline& timeline, ExerciseRule rule, bool followsModel)
    : leg_(leg),
      rule_(std::move(rule)),
      times_(timeline.times().begin(), timeline.times().begin() + timeline.expiryDateOf(expiryOf(leg.contract)) + 1),
      payout_(payoutOf(leg.contract)),
      history_(historyOf(leg.contract, leg.market.spot[0])),
      prices_(leg.market.assetCount()) {
    const double expiry = times_.back();
    const ExerciseRights rights = rightsOf(leg.contract);
    exercisable_ = timeline.watchedDates(rights.always ? Schedule() : Schedule(rights.dates), expiry);
    exercisable_.resize(times_.size());
    exercisable_.back() = false;
    // Until the first fixing there is nothing to pay on.
    if (!history_.statistics.empty() && !history_.past && !history_.dates.continuous())
        std::fill_n(exercisable_.begin(), timeline.dateOf(history_.dates.times(expiry).front()), false);

    for (const PathStatistic statistic : history_.statistics) {
        Kept& kept = statistics_.emplace_back();
        if (isAverage(statistic)) {
            kept.average.emplace(statistic == PathStatistic::geometricAverage, history_.dates, expiry, timeline);
        } else {
            kept.extreme.emplace(statistic == PathStatistic::maximum ? 1 : -1, history_.dates, expiry, timeline);
        }
    }
    const auto* compound = std::get_if<Compound>(&leg.contract);
    if (compound != nullptr || std::holds_alternative<Barrier>(leg.contract))
        held_ = payoffFor(legsOf(leg.contract).front().contract, leg, timeline, {.isLiteral = true});
    for (std::size_t date = 0; compound != nullptr && date < times_.size(); ++date) {
        const Vanilla& option = compound->underlying;
        if (exercisable_[date])
            underlyingValues_.try_emplace(date, leg, leg.timeOf(times_[date]),
                                          Vanilla{option.right, option.strike, option.expiry - times_[date]});
    }
    if (const std::optional<Barriers> levels = followsModel ? sureExerciseLevels(leg) : std::nullopt) {
        const auto amount = [payout = payout_, levels = *levels](double price, bool /*isForeseen*/) {
            // On the level itself, the price crosses to the paying side at once.
            return payOn(payout, 0, price * (levels.upper && price >= *levels.upper ? 1 + 1e-12 : 1 - 1e-12));
        };
        sureExercise_.emplace(*levels, expiry, PathSetting{timeline, true}, true, amount);
    }
    if (followsModel) findSureGains();
    nameVariables();
    state_.variables.resize(names_.size());
}

Problem EarlyPayoff::under(Problem leg, ExerciseRule rule) {
    leg.payoffUnderRule = [rule = std::move(rule)](const Problem& own, const Timeline& timeline, std::size_t /*leg*/) {
        return std::make_unique<EarlyPayoff>(own, timeline, rule, true);
    };
    return leg;
}

void EarlyPayoff::findSureGains() {
    const auto* option = std::get_if<Vanilla>(&leg_.contract);
    const auto* forward = std::get_if<Forward>(&leg_.contract);
    if ((option == nullptr && forward == nullptr) || stateOf(leg_.model) == StateVariable::shortRate ||
        mayFallShort(leg_.model))
        return;
    const Market& market = leg_.market;
    const double sign = option != nullptr ? signOf(option->right) : 1;
    const double strike = option != nullptr ? option->strike : forward->strike;
    for (std::size_t next = times_.size() - 1, date = next - 1; date > 0; --date) {
        if (!exercisable_[date]) continue;
        const double from = leg_.timeOf(times_[date]);
        const double to = leg_.timeOf(times_[std::exchange(next, date)]);
        if (sign > 0 && market.dividendsBy(to).size() > market.dividendsBy(from).size()) continue;
        const SureGain gain{-sign * strike * std::expm1(-market.rate.integral(from, to)),
                            sign * std::expm1(-market.dividendYield[0].integral(from, to))};
        // Only if it gains at one end or the other of the prices that pay.
        if (forward != nullptr || gain.level + gain.slope * strike >= 0 ||
            (sign > 0 ? gain.slope > 0 : gain.level >= 0))
            sureGains_[date] = gain;
    }
}

void EarlyPayoff::nameVariables() {
    const std::size_t assets = prices_.size();
    constexpr std::array statisticNames{"average", "geometric average", "maximum", "minimum"};
    if (assets > 2 && std::holds_alternative<Basket>(leg_.contract)) names_.emplace_back("basket");
    const bool sorts = std::holds_alternative<Rainbow>(leg_.contract);
    for (std::size_t asset = 1; asset <= assets; ++asset)
        names_.push_back(assets == 1 ? "S" : sorts ? "S(" + std::to_string(asset) + ')' : 'S' + std::to_string(asset));
    for (const PathStatistic statistic : history_.statistics)
        names_.emplace_back(statisticNames.at(static_cast<std::size_t>(statistic)));
    const StateVariable state = stateOf(leg_.model);
    for (std::size_t asset = 1; state != StateVariable::none && asset <= assets; ++asset)
        names_.push_back((state == StateVariable::variance ? "σ" : "r") + (assets > 1 ? std::to_string(asset) : ""));
}

void EarlyPayoff::findVariables(const PathBlock& paths) {
    const std::size_t assets = prices_.size();
    auto next = state_.variables.begin();
    if (const auto* basket = std::get_if<Basket>(&leg_.contract); basket != nullptr && assets > 2) {
        next->fill(0);
        for (std::size_t asset = 0; asset < assets; ++asset)
            addScaled(*next, basket->weights[asset], paths.price(asset));
        ++next;
    }
    const auto* rainbow = std::get_if<Rainbow>(&leg_.contract);
    for (std::size_t asset = 0; asset < assets; ++asset, ++next) {
        copy(*next, paths.price(asset));
        // An insertion sort, with the price that counts first.
        for (auto later = next; rainbow != nullptr && later != state_.variables.begin(); --later) {
            Column& high = rainbow->on == RainbowOn::max ? later[-1] : *later;
            Column& low = rainbow->on == RainbowOn::max ? *later : later[-1];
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
    for (const Kept& kept : statistics_) copy(*next++, kept.values);
    for (std::size_t asset = 0; next != state_.variables.end(); ++asset, ++next) {
        copy(*next, paths.state(asset));
        if (stateOf(leg_.model) == StateVariable::variance)
            compute(
                *next, [](Lanes variance) { return lanes::sqrt(lanes::positivePart(variance)); }, *next);
    }
}

void EarlyPayoff::findAmounts(std::size_t date, const PathBlock& paths) {
    for (std::size_t asset = 0; asset < prices_.size(); ++asset) prices_[asset] = paths.price(asset);
    if (const auto underlying = underlyingValues_.find(date); underlying != underlyingValues_.end()) {
        underlying->second.fill(scratch_, paths);
        prices_[0] = scratch_;
    }
    Observed seen{times_[date], prices_};
    for (std::size_t i = 0; i < statistics_.size(); ++i) {
        Kept& kept = statistics_[i];
        if (kept.average) kept.average->soFar(kept.values, date, paths, history_.pastShare, history_.past.value_or(1));
        if (kept.extreme) kept.extreme->finish(kept.values, paths.spot());
        seen.set(history_.statistics[i], kept.values);
    }
    payout_(seen, state_.amounts);
    if (const auto sure = sureGains_.find(date); sure != sureGains_.end()) {
        const auto unlessBeaten = [gain = sure->second](Lanes amount, Lanes price) {
            return lanes::where(gain.level + gain.slope * price < 0, amount);
        };
        compute(state_.amounts, unlessBeaten, state_.amounts, paths.price());
    }
    if (const auto* barrier = std::get_if<Barrier>(&leg_.contract)) {
        const auto whileLive = [live = barrier->knock == Knock::out ? 1.0 : 0.0](Lanes amount, Lanes untouched) {
            return lanes::where(untouched == live, amount);
        };
        compute(state_.amounts, whileLive, state_.amounts, *held_->memory());
    }
    if (sureExercise_) multiply(state_.amounts, sureExercise_->survival());
}

void EarlyPayoff::exerciseAtTouch(std::size_t date, const PathBlock& paths) {
    sureExercise_->observe(date, paths);
    const auto addTouches = [](Lanes paid, Lanes waiting, Lanes touchValue) { return paid + waiting * touchValue; };
    compute(paid_, addTouches, paid_, waiting_, sureExercise_->touchValue());
    multiply(waiting_, sureExercise_->survival());
}

void EarlyPayoff::observe(std::size_t date, const PathBlock& paths) {
    if (date == 0) {
        waiting_.fill(1);
        paid_.fill(0);
    }
    if (date >= times_.size()) return;
    if (held_) held_->observe(date, paths);
    if (sureExercise_) exerciseAtTouch(date, paths);
    for (std::size_t i = 0; i < statistics_.size(); ++i) {
        if (statistics_[i].average) statistics_[i].average->observe(date, paths);
        if (statistics_[i].extreme)
            statistics_[i].extreme->observe(
                date, paths, history_.past.value_or(history_.statistics[i] == PathStatistic::minimum ? unbounded : 0));
    }
    if (date + 1 == times_.size()) {
        held_ ? copy(state_.amounts, held_->presentValue()) : findAmounts(date, paths);
        if (!held_) paths.discountToToday(state_.amounts);
        return compute(
            paid_, [](Lanes paid, Lanes waiting, Lanes amount) { return paid + waiting * amount; }, paid_, waiting_,
            state_.amounts);
    }
    if (!exercisable_[date] || (!rule_.empty() && !rule_[date])) return;
    findAmounts(date, paths);
    findVariables(paths);
    if (rule_.empty()) return;
    rule_[date]->evaluate(state_, scratch_);
    const std::optional<double> discount = paths.commonDiscount();
    if (!discount) {
        paths.discountToToday(scratch_);
        paths.discountToToday(state_.amounts);
    }
    const auto exercise = [factor = discount.value_or(1)](double* paid, double* waiting, const double* amounts,
                                                          const double* hurdles) {
        const Lanes amount = lanes::load(amounts);
        const Lanes stops = lanes::where((amount != 0) & (amount >= lanes::load(hurdles)), lanes::load(waiting));
        lanes::store(paid, lanes::load(paid) + stops * (factor * amount));
        lanes::store(waiting, lanes::load(waiting) - stops);
    };
    forEachVector(blockSize, exercise, paid_.data(), waiting_.data(), state_.amounts.data(), scratch_.data());
}

const Column* EarlyPayoff::memory() const {
    if (statistics_.empty()) return held_ ? held_->memory() : nullptr;
    return statistics_[0].average ? &statistics_[0].average->sum() : &statistics_[0].extreme->reach();
}

void EarlyPayoff::carry(Carried& columns) {
    columns.insert(columns.end(), {&waiting_, &paid_});
    if (held_) held_->carry(columns);
    if (sureExercise_) sureExercise_->carry(columns);
    for (Kept& kept : statistics_) kept.average ? kept.average->carry(columns) : kept.extreme->carry(columns);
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
