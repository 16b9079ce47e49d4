#include "optionscope/methods/rollback/layer_values.hpp"

#include <algorithm>
#include <cmath>

#include "optionscope/methods/laws/later_values.hpp"

namespace optionscope {

namespace {

/// A node that is meant to lie on a level may miss it by rounding.
constexpr double onLevel = 1e-12;

/// A cubic through the nodes and, beyond them, the straight line that a value tends to.
double valueBetween(std::span<const double> prices, const double* values, double price, bool keepsRange) {
    if (price >= prices.back() || prices.size() < 2) return interpolate(prices, values, price, 2).value;
    if (price <= prices.front()) {
        // The line spans as much as it is extended by. One through two close nodes would magnify their error.
        const auto far = std::lower_bound(prices.begin() + 1, prices.end() - 1, 2 * prices.front() - price);
        return std::lerp(values[0], values[far - prices.begin()], (price - prices.front()) / (*far - prices.front()));
    }
    const double cubic = interpolate(prices, values, price, 4).value;
    if (!keepsRange) return cubic;
    const auto above = std::upper_bound(prices.begin(), prices.end(), price) - prices.begin();
    return std::clamp(cubic, std::min(values[above - 1], values[above]), std::max(values[above - 1], values[above]));
}

}  // namespace

LayerValues::LayerValues(Problem leg, Layer layer, std::vector<LayerValues*> stages, const Lattice& lattice,
                         Calendar& calendar, Fidelity fidelity)
    : leg_(std::move(leg)),
      layer_(std::move(layer)),
      stages_(std::move(stages)),
      states_(lattice.states()),
      fidelity_(fidelity),
      width_(lattice.width()),
      levels_(lattice.levels()),
      expiryStep_(calendar.expiryStepOf(layer_.expiry)),
      exercisable_(calendar.marks(layer_.rights, layer_.expiry)),
      watched_(layer_.barriers.any() ? calendar.marks(layer_.barriers.monitoring, layer_.expiry)
                                     : std::vector<bool>(lattice.steps() + 1)),
      values_(width_ * levels_) {
    for (const Event& event : layer_.events) eventSteps_.push_back(calendar.expiryStepOf(event.time));
}

std::vector<const Event*> LayerValues::eventsOn(int step) const {
    std::vector<const Event*> events;
    for (std::size_t i = eventSteps_.size(); i-- > 0;) {
        if (eventSteps_[i] == step) events.push_back(&layer_.events[i]);
    }
    return events;
}

Sheet LayerValues::outcomeValues(const Outcome& outcome, const Slice& slice, double date) {
    outcomes_.resize(values_.size());
    const Sheet amounts{outcomes_.data(), width_};
    const std::span<const double> prices = slice.prices();
    LayerValues* entered = !outcome.enters                   ? nullptr
                           : *outcome.enters == layer_.stage ? this
                                                             : stages_[*outcome.enters];
    if (entered == nullptr) {
        OutcomeValues valued(leg_, describe(leg_.contract), outcome, leg_.timeOf(date));
        for (std::size_t level = 0; level < levels_; ++level)
            valued.fill({date, {&prices, 1}}, states_.subspan(level, states_.empty() ? 0 : 1),
                        {amounts[level], slice.count});
        return amounts;
    }
    for (std::size_t level = 0; level < levels_; ++level) {
        const std::span<double> row(amounts[level], slice.count);
        payOn(outcome.flow.payout, date, prices, row);
        lanes::transform(row, {entered->on(slice)[level], slice.count}, row,
                         [units = outcome.units](Lanes flow, Lanes value) { return flow + units * value; });
    }
    return amounts;
}

Sheet LayerValues::exerciseValues(const Slice& slice, double date) {
    return layer_.onExercise ? outcomeValues(*layer_.onExercise, slice, date) : payoffValues(slice, date);
}

Sheet LayerValues::offered(const Slice& slice, int step, double date) {
    const std::vector<const Event*> events = eventsOn(step);
    if (step == expiryStep_) return events.empty() ? payoffValues(slice, date) : on(slice);
    if (!events.empty()) return outcomeValues(events.back()->outcome, slice, date);
    return exercisable_[step] ? exerciseValues(slice, date) : Sheet{};
}

Sheet LayerValues::payoffValues(const Slice& slice, double date) {
    Payoffs& cached = payoffs_.at(slice.rowId % 2);
    if (layer_.payoff.variesWithTime) {
        cached.amounts.resize(slice.count + laneCount);
        payOn(layer_.payoff.payout, date, slice.prices(), cached.amounts);
        return {cached.amounts.data()};
    }
    if (std::exchange(cached.rowId, slice.rowId) != slice.rowId) {
        cached.amounts.resize(slice.row.size() + laneCount);
        payOn(layer_.payoff.payout, date, slice.row, cached.amounts);
        // On a jump's own level, the price crosses to the better side at once.
        for (std::size_t i = 0; layer_.rights.always && !layer_.jumpLevels.empty() && i < slice.row.size(); ++i) {
            for (const double level : layer_.jumpLevels) {
                if (std::abs(slice.row[i] - level) > onLevel * level) continue;
                cached.amounts[i] = std::max(payOn(layer_.payoff.payout, date, level * (1 - onLevel)),
                                             payOn(layer_.payoff.payout, date, level * (1 + onLevel)));
            }
        }
    }
    return {&cached.amounts[slice.first]};
}

std::array<std::size_t, 2> LayerValues::beyondBarriers(std::span<const double> prices) const {
    const auto low = layer_.barriers.lower
                         ? std::upper_bound(prices.begin(), prices.end(), *layer_.barriers.lower * (1 + onLevel))
                         : prices.begin();
    const auto high = layer_.barriers.upper
                          ? std::lower_bound(low, prices.end(), *layer_.barriers.upper * (1 - onLevel))
                          : prices.end();
    return {static_cast<std::size_t>(low - prices.begin()), static_cast<std::size_t>(prices.end() - high)};
}

std::array<std::size_t, 2> LayerValues::knocked(const Slice& slice, int step) const {
    return watched_[step] ? beyondBarriers(slice.prices()) : std::array<std::size_t, 2>{};
}

Sheet LayerValues::touchValues(const Slice& slice, double date, bool isForeseen) {
    if (layer_.onTouchEnters) return stages_[*layer_.onTouchEnters]->on(slice);
    rebates_.assign(slice.count, layer_.rebate);
    if (isForeseen && fidelity_ != Fidelity::literal && layer_.rights.always) {
        // Watched on dates, the holder can exercise a moment before the date; watched always, just short of the level.
        const double* amounts = exerciseValues(slice, date)[0];
        const auto [low, high] = beyondBarriers(slice.prices());
        for (std::size_t i = 0; i < slice.count; ++i) {
            if (!layer_.barriers.monitoring.continuous() || i + 1 == low || i + high == slice.count)
                rebates_[i] = std::max(rebates_[i], amounts[i]);
        }
    }
    return {rebates_.data()};
}

void LayerValues::expire(const Slice& slice) {
    const bool smoothly =
        fidelity_ == Fidelity::smooth && expiryStep_ > 0 && !(layer_.rights.always && layer_.payoff.jumps);
    const Sheet values = on(slice);
    if (smoothly) paySmoothly(layer_, slice.prices(), values[0]);
    const Sheet amounts = smoothly ? Sheet{values[0]} : payoffValues(slice, layer_.expiry);
    for (std::size_t level = smoothly ? 1 : 0; level < levels_; ++level)
        std::copy_n(amounts[level], slice.count, values[level]);
}

Constraints LayerValues::constraints(const Slice& slice, double date) {
    Constraints all;
    if (layer_.barriers.areContinuous()) {
        const auto [low, high] = beyondBarriers(slice.prices());
        all = {.below = low, .above = high, .pinned = touchValues(slice, date)};
    }
    if (layer_.rights.always) all.floor = exerciseValues(slice, date);
    return all;
}

void LayerValues::takeLarger(const Slice& slice, Sheet amounts, bool smoothly,
                             std::span<const Discontinuity> discontinuities) {
    for (std::size_t level = 0; level < levels_; ++level) {
        const std::span<double> values(on(slice)[level], slice.count);
        if (smoothly) {
            takeLargerSmoothly(slice.prices(), values.data(), amounts[level], discontinuities);
        } else {
            lanes::transform(values, {amounts[level], slice.count}, values, lanes::max);
        }
    }
}

void LayerValues::exercise(const Slice& slice, double date, bool smoothly) {
    takeLarger(slice, exerciseValues(slice, date), smoothly,
               discontinuitiesAt(layer_.jumpLevels, layer_.payoff.payout, date, slice.prices()));
}

void LayerValues::knock(const Slice& slice, double date, bool isForeseen) {
    const std::span<const double> prices = slice.prices();
    const auto [low, high] = beyondBarriers(prices);
    const std::size_t end = slice.count - high;
    const Sheet touched = touchValues(slice, date, isForeseen);
    const bool smooths = fidelity_ != Fidelity::literal && !layer_.barriers.monitoring.continuous() && date > 0;
    for (std::size_t level = 0; level < levels_; ++level) {
        double* values = on(slice)[level];
        const double* after = touched[level];
        std::vector<Break> breaks;
        const auto note = [&](std::size_t cell, double barrier, double sign) {
            breaks.push_back({cell, (barrier - prices[cell]) / (prices[cell + 1] - prices[cell]),
                              sign * (values[cell] - after[cell]), sign * (values[cell + 1] - after[cell + 1])});
        };
        if (smooths && low > 0 && low < slice.count) note(low - 1, *layer_.barriers.lower, 1);
        if (smooths && high > 0 && end > 0) note(end - 1, *layer_.barriers.upper, -1);
        std::copy_n(after, low, values);
        std::copy_n(after + end, high, values + end);
        for (const Break& at : breaks) smoothBreak(prices, values, at);
    }
}

void LayerValues::observe(const Slice& slice, int step, double date, bool followsDrop) {
    if (exercisable_[step] && step < expiryStep_ && !layer_.rights.always)
        exercise(slice, date, fidelity_ == Fidelity::smooth && step > 0);
    for (std::size_t i = eventSteps_.size(); i-- > 0;) {
        if (eventSteps_[i] != step) continue;
        const Sheet amounts = outcomeValues(layer_.events[i].outcome, slice, date);
        if (layer_.events[i].trigger == Trigger::holdersChoice) {
            takeLarger(slice, amounts, fidelity_ == Fidelity::smooth && step > 0);
            continue;
        }
        for (std::size_t level = 0; level < levels_; ++level)
            std::copy_n(amounts[level], slice.count, on(slice)[level]);
    }
    if (watched_[step]) knock(slice, date, !followsDrop || layer_.barriers.monitoring.continuous());
}

void LayerValues::undoDrop(std::span<const double> pricesAfter, const Slice& before, double amount, double date) {
    const std::span<const double> prices = before.prices();
    const auto [low, high] =
        layer_.barriers.areContinuous() ? beyondBarriers(pricesAfter) : std::array<std::size_t, 2>{};
    // The value bends at a continuous barrier, so the nodes past it are of no use.
    const std::size_t first = std::max<std::size_t>(low, 1) - 1;
    const std::span<const double> usable =
        pricesAfter.subspan(first, pricesAfter.size() + 1 - std::max<std::size_t>(high, 1) - first);
    for (std::size_t level = 0; level < levels_; ++level) {
        double* values = on(before)[level];
        scratch_.assign(values + first, values + first + usable.size());
        for (std::size_t i = 0; i < prices.size(); ++i) {
            const double dropped = std::max(prices[i] - amount, 0.0);
            if (layer_.barriers.areContinuous() && layer_.barriers.lower && dropped <= *layer_.barriers.lower) {
                values[i] = layer_.onTouchEnters ? stages_[*layer_.onTouchEnters]->on(before)[level][i] : layer_.rebate;
            } else {
                values[i] = valueBetween(usable, scratch_.data(), dropped, fidelity_ != Fidelity::smooth);
            }
        }
    }
    if (layer_.rights.always) exercise(before, date, fidelity_ == Fidelity::smooth && !layer_.payoff.jumps);
    if (layer_.barriers.areContinuous()) knock(before, date);
}

}  // namespace optionscope
