#include "optionscope/methods/laws/later_values.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/methods/laws/exact_law.hpp"

namespace optionscope {

namespace {

/// Lagrange's cubic through the four whole numbers around `place`.
double cubicThrough(double place, const std::function<double(std::int64_t)>& valueAt) {
    const auto index = static_cast<std::int64_t>(std::floor(place));
    const double t = place - std::floor(place);
    return t * (t - 1) * ((2 - t) * valueAt(index - 1) + (t + 1) * valueAt(index + 2)) / 6 +
           (t + 1) * (t - 2) * ((t - 1) * valueAt(index) - t * valueAt(index + 1)) / 2;
}

/// The option in a stage, with its expiry counted from `time`. One that is at the money is struck at today's spot.
std::optional<Vanilla> optionLeftIn(const Problem& problem, const Stage& stage, double time) {
    std::optional<Vanilla> option =
        stage.onEntry ? Vanilla{stage.onEntry->right, problem.market.spot[0]} : asVanilla(stage);
    if (!option || option->exercise != Exercise::european) return std::nullopt;
    const double left = stage.expiry + problem.thetaShift - time;
    option->expiry = left > sameDateTolerance * stage.expiry ? left : 0;
    return option;
}

}  // namespace

LaterValues::LaterValues(const Problem& problem, const Stage& stage, double time)
    : option_(optionLeftIn(problem, stage, time).value()),
      onEntry_(stage.onEntry),
      isToday_(time == 0),
      state_(isToday_ ? StateVariable::none : stateOf(problem.model)) {
    later_ = problemAfter(problem, time, option_);
    // A fixed strike's value bends over the log deviation that is left. One at the money has no bend.
    priceSpacing_ = std::clamp(
        onEntry_ ? problem.logDeviation() / 6 : std::max(later_.logDeviation() / 12, problem.logDeviation() / 200),
        1e-6, 0.04);
    stateSpacing_ = state_ == StateVariable::variance ? std::max(flatMarketOf(problem).volatility / 10, 1e-3)
                                                      : 0.02 / std::max(option_.expiry, 1.0);
}

bool LaterValues::exist(const Problem& problem, const Stage& stage, double time) {
    const std::optional<Vanilla> option = optionLeftIn(problem, stage, time);
    if (!option) return false;
    Problem later = problemAfter(problem, time, *option);
    return option->expiry == 0 || later.isLognormal() ||
           (exactLawOf(later, 0, option->expiry) && resume(later.model, later.market, 0));
}

void LaterValues::fill(std::span<const double> prices, std::span<const double> states, std::span<double> values) {
    if (later_.isLognormal() || option_.expiry == 0) {
        FlatMarket flat = flatMarketOf(later_);
        const double share = europeanPrice(flat, option_.right, flat.spot) / flat.spot;
        const double discount = flat.discount();
        for (std::size_t i = 0; i < prices.size(); ++i) {
            flat.spot = prices[i];
            values[i] = onEntry_ ? share * prices[i] + discount * onEntry_->lockedIn.at(prices[i])
                                 : europeanPrice(flat, option_.right, option_.strike);
        }
        return;
    }
    for (std::size_t i = 0; i < prices.size(); ++i) {
        if (state_ == StateVariable::none) {
            values[i] = alongRow(rowAt(0), prices[i]);
            continue;
        }
        const double state = states[states.size() > 1 ? i : 0];
        const double place =
            (state_ == StateVariable::variance ? std::sqrt(std::max(state, 0.0)) : state) / stateSpacing_;
        values[i] = cubicThrough(place, [&](std::int64_t index) { return alongRow(rowAt(index), prices[i]); });
    }
}

LaterValues::Row& LaterValues::rowAt(std::int64_t index) {
    if (const auto found = rows_.find(index); found != rows_.end()) return found->second;
    Row row{later_};
    const double place = static_cast<double>(index) * stateSpacing_;
    if (!isToday_)
        resume(row.problem.model, row.problem.market, state_ == StateVariable::variance ? place * place : place);
    row.discount = row.problem.discount(option_.expiry);
    if (transformOf(later_.model, 0, 0) && !later_.paysDividends())
        row.law = exactLawOf(row.problem, 0, option_.expiry);
    if (row.law && onEntry_) row.atTheMoneyShare = optionValue(row, option_.strike) / option_.strike;
    return rows_.emplace(index, std::move(row)).first->second;
}

double LaterValues::alongRow(Row& row, double price) {
    const double lockedIn = onEntry_ ? row.discount * onEntry_->lockedIn.at(price) : 0;
    if (row.atTheMoneyShare) return lockedIn + *row.atTheMoneyShare * price;
    const double spot = later_.market.spot[0];
    if (price < 1e-12 * spot)
        return lockedIn + (option_.right == Right::put && !onEntry_ ? row.discount * option_.strike : 0);
    return lockedIn + cubicThrough(std::log(price / spot) / priceSpacing_, [&](std::int64_t index) {
               const auto [entry, isNew] = row.values.try_emplace(index);
               if (isNew) entry->second = optionValue(row, spot * std::exp(static_cast<double>(index) * priceSpacing_));
               return entry->second;
           });
}

double LaterValues::optionValue(Row& row, double price) const {
    const double strike = onEntry_ ? price : option_.strike;
    const double growth = price / later_.market.spot[0];
    if (row.law) return row.discount * growth * row.law->option(option_.right, strike / growth);
    row.problem.market.spot = price;
    const PriceLawPtr law = exactLawOf(row.problem, 0, option_.expiry);
    if (!law) {
        throw Error(ErrorCode::unsupported, "contract.type",
                    "At some prices the model gives no exact value for the option that this contract turns into.");
    }
    return row.discount * law->option(option_.right, strike);
}

OutcomeValues::OutcomeValues(const Problem& leg, const Description& description, Outcome outcome, double time)
    : outcome_(std::move(outcome)) {
    if (outcome_.enters) entered_.emplace(leg, description.stages[*outcome_.enters], time);
}

void OutcomeValues::fill(const Observed& seen, std::span<const double> states, std::span<double> values) {
    outcome_.flow.payout(seen, values);
    if (!entered_) return;
    scratch_.resize(seen.prices[0].size());
    entered_->fill(seen.prices[0], states, scratch_);
    for (std::size_t i = 0; i < scratch_.size(); ++i) values[i] += outcome_.units * scratch_[i];
}

}  // namespace optionscope
