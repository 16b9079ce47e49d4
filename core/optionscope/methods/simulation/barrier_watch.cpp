#include "optionscope/methods/simulation/barrier_watch.hpp"

#include <cmath>
#include <utility>

#include "optionscope/math/column_functions.hpp"
#include "optionscope/random/ziggurat.hpp"

namespace optionscope {

BarrierWatch::BarrierWatch(Barriers barriers, double expiry, const PathSetting& setting, bool paysAtTouch,
                           TouchAmount amount)
    : barriers_(std::move(barriers)),
      amount_(setting.drawsTouches ? std::move(amount) : nullptr),
      watched_(setting.timeline.watchedDates(barriers_.monitoring, expiry)),
      drawsTouches_(setting.drawsTouches),
      paysAtTouch_(paysAtTouch) {}

void BarrierWatch::observe(std::size_t date, const PathBlock& paths) {
    if (date == 0) {
        corridor_ = {std::log(barriers_.lower.value_or(0) / paths.spot()),
                     std::log(barriers_.upper.value_or(unbounded) / paths.spot())};
        survival_.fill(1);
        touchValue_.fill(0);
    }
    if (!watched_[date]) return;
    if (date == 0 || !barriers_.monitoring.continuous())
        return observeDate(paths, date > 0 && paths.logReturnBeforeDividend() == nullptr);
    if (paysAtTouch_) {
        logarithms(stepInterest_, paths.discount());
        compute(
            stepInterest_, [](Lanes after, Lanes before) { return before - after; }, stepInterest_, logDiscount_);
        share_.fill(0);
    }
    paths.followStep(
        [&](const Column& to, const Column& variance, const Column* share) { cross(to, variance, share, paths); });
}

void BarrierWatch::observeDate(const PathBlock& paths, bool isForeseen) {
    corridor_.inside(stays_, paths.logReturn());
    if (paysAtTouch_) {
        Column amounts = paths.discount();
        logarithms(logDiscount_, amounts);
        for (std::size_t path = 0; amount_ && path < blockSize; ++path) {
            if (survival_[path] > stays_[path]) amounts[path] *= amount_(paths.price()[path], isForeseen);
        }
        addTouches(amounts);
    }
    multiply(survival_, stays_);
    copy(previous_, paths.logReturn());
}

void BarrierWatch::cross(const Column& to, const Column& variance, const Column* share, const PathBlock& paths) {
    corridor_.survival(stays_, previous_, to, variance);
    if (drawsTouches_) {
        for (double& chance : stays_) chance = paths.noise().uniform() < chance ? 1 : 0;
    }
    if (paysAtTouch_) {
        Column interest = share_;
        share != nullptr ? copy(share_, *share) : share_.fill(1);
        compute(
            interest, [](Lanes before, Lanes after, Lanes whole) { return (after - before) * whole; }, interest, share_,
            stepInterest_);
        drawsTouches_ ? addDrawnTouches(to, variance, interest, paths)
                      : addInterestOnEarlyTouch(to, variance, interest, paths.noise().branch());
        addScaled(logDiscount_, -1, interest);
        if (!drawsTouches_) {
            exponentials(interest, logDiscount_);
            addTouches(interest);
        }
    }
    multiply(survival_, stays_);
    copy(previous_, to);
}

void BarrierWatch::addTouches(const Column& amounts) {
    compute(
        touchValue_,
        [](Lanes sum, Lanes alive, Lanes stays, Lanes amount) { return sum + amount * (alive - alive * stays); },
        touchValue_, survival_, stays_, amounts);
}

/// A bridge's touch is placed at a uniform moment, which is near its true law while steps are short.
void BarrierWatch::addDrawnTouches(const Column& to, const Column& variance, const Column& interest,
                                   const PathBlock& paths) {
    RandomStream noise = paths.noise().branch();
    for (std::size_t path = 0; path < blockSize; ++path) {
        if (survival_[path] <= stays_[path]) continue;
        const bool diffuses = variance[path] > 0;
        const double discount = std::exp(logDiscount_[path] - (diffuses ? noise.uniform() : 1) * interest[path]);
        const double middle = (previous_[path] + to[path]) / 2;
        const double price = !diffuses                                             ? paths.spot() * std::exp(to[path])
                             : middle - corridor_.lower < corridor_.upper - middle ? barriers_.lower.value_or(0)
                                                                                   : barriers_.upper.value_or(0);
        touchValue_[path] = discount * (amount_ ? amount_(price, diffuses) : 1);
    }
}

/// A rebate is paid at the touch, not at the bridge's end. The difference is the interest earned at each moment by
/// which a touch has come, so one random moment, with the bridge's price then, estimates it unbiased.
void BarrierWatch::addInterestOnEarlyTouch(const Column& to, const Column& variance, const Column& interest,
                                           RandomStream noise) {
    Column moment{};
    Column then{};
    noise.fillUniform(moment);
    fillByZiggurat(noise, then);
    const auto bridged = [](Lanes z, Lanes u, Lanes from, Lanes end, Lanes v) {
        return from + u * (end - from) + lanes::sqrt(v * u * (1 - u)) * z;
    };
    compute(then, bridged, then, moment, previous_, to, variance);
    Column varianceThen = variance;
    multiply(varianceThen, moment);
    Column stays{};
    corridor_.survival(stays, previous_, then, varianceThen);

    Column& discount = moment;
    compute(
        discount, [](Lanes u, Lanes before, Lanes whole) { return before - u * whole; }, moment, logDiscount_,
        interest);
    exponentials(discount, discount);
    const auto addEarned = [](Lanes sum, Lanes alive, Lanes untouched, Lanes factor, Lanes whole) {
        return sum + alive * (1 - untouched) * factor * whole;
    };
    compute(touchValue_, addEarned, touchValue_, survival_, stays, discount, interest);
}

}  // namespace optionscope
