#include "optionscope/methods/rollback/layer_values.hpp"

#include <algorithm>

#include "optionscope/methods/rollback/breaks.hpp"

namespace optionscope {

namespace {

/// A node that is meant to lie on a level may miss it by rounding.
constexpr double onLevel = 1e-12;

/// A cubic through the nodes and, beyond them, the straight line that a value tends to.
double valueBetween(std::span<const double> prices, const double* values, double price, bool keepsRange) {
    if (price <= prices.front() || price >= prices.back()) return interpolate(prices, values, price, 2).value;
    const double cubic = interpolate(prices, values, price, 4).value;
    if (!keepsRange) return cubic;
    const auto above = std::upper_bound(prices.begin(), prices.end(), price) - prices.begin();
    return std::clamp(cubic, std::min(values[above - 1], values[above]), std::max(values[above - 1], values[above]));
}

}  // namespace

LayerValues::LayerValues(Layer layer, LayerValues* below, const Lattice& lattice, Calendar& calendar, Fidelity fidelity)
    : layer_(std::move(layer)),
      below_(below),
      fidelity_(fidelity),
      width_(lattice.width()),
      levels_(lattice.levels()),
      expiryStep_(calendar.expiryStepOf(layer_.expiry)),
      exercisable_(calendar.marks(layer_.rights, layer_.expiry)),
      watched_(layer_.hasBarrier() ? calendar.marks(layer_.monitoring, layer_.expiry)
                                   : std::vector<bool>(lattice.steps() + 1)),
      values_(width_ * levels_) {}

Sheet LayerValues::exerciseValues(const Slice& slice, double date) {
    if (layer_.onLayerBelow) {
        std::vector<double>& amounts = payoffs_[0].amounts;
        amounts.resize(values_.size());
        for (std::size_t level = 0; level < levels_; ++level)
            payOn(layer_.payout, date, {below_->on(slice)[level], slice.count},
                  {&amounts[level * width_], slice.count});
        return {amounts.data(), width_};
    }
    Payoffs& cached = payoffs_.at(slice.rowId % 2);
    if (layer_.payoutVariesWithTime) {
        cached.amounts.resize(slice.count + laneCount);
        payOn(layer_.payout, date, slice.prices(), cached.amounts);
        return {cached.amounts.data()};
    }
    if (std::exchange(cached.rowId, slice.rowId) != slice.rowId) {
        cached.amounts.resize(slice.row.size() + laneCount);
        payOn(layer_.payout, date, slice.row, cached.amounts);
        // On a jump's own level, the price crosses to the better side at once.
        for (std::size_t i = 0; layer_.rights.always && !layer_.jumpLevels.empty() && i < slice.row.size(); ++i) {
            for (const double level : layer_.jumpLevels) {
                if (std::abs(slice.row[i] - level) > onLevel * level) continue;
                cached.amounts[i] = std::max(payOn(layer_.payout, date, level * (1 - onLevel)),
                                             payOn(layer_.payout, date, level * (1 + onLevel)));
            }
        }
    }
    return {&cached.amounts[slice.first]};
}

std::array<std::size_t, 2> LayerValues::beyondBarriers(std::span<const double> prices) const {
    const auto low =
        layer_.lower ? std::upper_bound(prices.begin(), prices.end(), *layer_.lower * (1 + onLevel)) : prices.begin();
    const auto high = layer_.upper ? std::lower_bound(low, prices.end(), *layer_.upper * (1 - onLevel)) : prices.end();
    return {static_cast<std::size_t>(low - prices.begin()), static_cast<std::size_t>(prices.end() - high)};
}

std::array<std::size_t, 2> LayerValues::knocked(const Slice& slice, int step) const {
    return watched_[step] ? beyondBarriers(slice.prices()) : std::array<std::size_t, 2>{};
}

Sheet LayerValues::touchValues(const Slice& slice, double date, bool isForeseen) {
    if (!layer_.rebate) return below_->on(slice);
    rebates_.assign(slice.count, *layer_.rebate);
    if (isForeseen && fidelity_ != Fidelity::literal && layer_.rights.always) {
        // Watched on dates, the holder can exercise a moment before the date; watched always, just short of the level.
        const double* amounts = exerciseValues(slice, date)[0];
        const auto [low, high] = beyondBarriers(slice.prices());
        for (std::size_t i = 0; i < slice.count; ++i) {
            if (!layer_.monitoring.continuous() || i + 1 == low || i + high == slice.count)
                rebates_[i] = std::max(rebates_[i], amounts[i]);
        }
    }
    return {rebates_.data()};
}

void LayerValues::expire(const Slice& slice) {
    const bool smoothly =
        fidelity_ == Fidelity::smooth && expiryStep_ > 0 && !(layer_.rights.always && layer_.payoutJumps);
    const Sheet values = on(slice);
    if (smoothly && layer_.onLayerBelow) {
        const Vanilla& option = *layer_.onLayerBelow;
        scratch_.assign(slice.count, 0);
        for (std::size_t level = 0; level < levels_; ++level) {
            for (std::size_t i = 0; i < slice.count; ++i)
                values[level][i] = signOf(option.right) * (below_->on(slice)[level][i] - option.strike);
            takeLargerSmoothly(slice.prices(), values[level], scratch_.data());
        }
        return;
    }
    if (smoothly) paySmoothly(layer_, slice.prices(), values[0]);
    const Sheet amounts = smoothly ? Sheet{values[0]} : exerciseValues(slice, layer_.expiry);
    for (std::size_t level = smoothly ? 1 : 0; level < levels_; ++level)
        std::copy_n(amounts[level], slice.count, values[level]);
}

Constraints LayerValues::constraints(const Slice& slice, double date) {
    Constraints all;
    if (layer_.hasContinuousBarrier()) {
        const auto [low, high] = beyondBarriers(slice.prices());
        all = {.below = low, .above = high, .pinned = touchValues(slice, date)};
    }
    if (layer_.rights.always) all.floor = exerciseValues(slice, date);
    return all;
}

void LayerValues::exercise(const Slice& slice, double date, bool smoothly) {
    const Sheet amounts = exerciseValues(slice, date);
    const std::vector<Leap> leaps = leapsAt(layer_.jumpLevels, layer_.payout, date, slice.prices());
    for (std::size_t level = 0; level < levels_; ++level) {
        const std::span<double> values(on(slice)[level], slice.count);
        if (smoothly) {
            takeLargerSmoothly(slice.prices(), values.data(), amounts[level], leaps);
        } else {
            lanes::transform(values, {amounts[level], slice.count}, values, lanes::max);
        }
    }
}

void LayerValues::knock(const Slice& slice, double date, bool isForeseen) {
    const std::span<const double> prices = slice.prices();
    const auto [low, high] = beyondBarriers(prices);
    const std::size_t end = slice.count - high;
    const Sheet touched = touchValues(slice, date, isForeseen);
    const bool mends = fidelity_ != Fidelity::literal && !layer_.monitoring.continuous() && date > 0;
    for (std::size_t level = 0; level < levels_; ++level) {
        double* values = on(slice)[level];
        const double* after = touched[level];
        std::vector<Break> breaks;
        const auto note = [&](std::size_t cell, double barrier, double sign) {
            breaks.push_back({cell, (barrier - prices[cell]) / (prices[cell + 1] - prices[cell]),
                              sign * (values[cell] - after[cell]), sign * (values[cell + 1] - after[cell + 1])});
        };
        if (mends && low > 0 && low < slice.count) note(low - 1, *layer_.lower, 1);
        if (mends && high > 0 && end > 0) note(end - 1, *layer_.upper, -1);
        std::copy_n(after, low, values);
        std::copy_n(after + end, high, values + end);
        for (const Break& at : breaks) mend(prices, values, at);
    }
}

void LayerValues::observe(const Slice& slice, int step, double date, bool followsDrop) {
    if (exercisable_[step] && step < expiryStep_ && !layer_.rights.always)
        exercise(slice, date, fidelity_ == Fidelity::smooth && step > 0);
    if (watched_[step]) knock(slice, date, !followsDrop || layer_.monitoring.continuous());
}

void LayerValues::undoDrop(std::span<const double> pricesAfter, const Slice& before, double amount, double date) {
    const std::span<const double> prices = before.prices();
    const auto [low, high] = layer_.hasContinuousBarrier() ? beyondBarriers(pricesAfter) : std::array<std::size_t, 2>{};
    // The value bends at a continuous barrier, so the nodes past it are of no use.
    const std::size_t first = std::max<std::size_t>(low, 1) - 1;
    const std::span<const double> usable =
        pricesAfter.subspan(first, pricesAfter.size() + 1 - std::max<std::size_t>(high, 1) - first);
    for (std::size_t level = 0; level < levels_; ++level) {
        double* values = on(before)[level];
        scratch_.assign(values + first, values + first + usable.size());
        for (std::size_t i = 0; i < prices.size(); ++i) {
            const double dropped = std::max(prices[i] - amount, 0.0);
            if (layer_.hasContinuousBarrier() && layer_.lower && dropped <= *layer_.lower) {
                values[i] = layer_.rebate ? *layer_.rebate : below_->on(before)[level][i];
            } else {
                values[i] = valueBetween(usable, scratch_.data(), dropped, fidelity_ != Fidelity::smooth);
            }
        }
    }
    if (layer_.rights.always) exercise(before, date, fidelity_ == Fidelity::smooth && !layer_.payoutJumps);
    if (layer_.hasContinuousBarrier()) knock(before, date);
}

}  // namespace optionscope
