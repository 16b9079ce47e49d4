#include "optionscope/contracts/barrier.hpp"

#include <cmath>

#include "optionscope/contracts/corridor.hpp"
#include "optionscope/contracts/vanilla.hpp"
#include "optionscope/math/column_functions.hpp"
#include "optionscope/random/ziggurat.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

class BarrierPayoff final : public PathPayoff {
public:
    BarrierPayoff(const Barrier& barrier, const PathSetting& setting)
        : barrier_(barrier),
          watched_(setting.timeline.watchedDates(barrier.monitoring, barrier.expiry)),
          expiryDate_(setting.timeline.expiryDateOf(barrier.expiry)),
          drawsTouches_(setting.drawsTouches),
          paysAtTouch_(barrier.knock == Knock::out && barrier.rebate != 0) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        if (date == 0) {
            corridor_ = {std::log(barrier_.lower.value_or(0) / paths.spot()),
                         std::log(barrier_.upper.value_or(unbounded) / paths.spot())};
            survival_.fill(1);
            touchValue_.fill(0);
        }
        if (watched_[date]) watch(date, paths);
        if (date == expiryDate_) settle(paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* memory() const override { return &survival_; }
    void carry(Carried& columns) override {
        columns.insert(columns.end(), {&survival_, &previous_, &touchValue_, &logDiscount_});
    }

private:
    void watch(std::size_t date, const PathBlock& paths) {
        if (barrier_.monitoring.continuous() && date > 0) {
            if (paysAtTouch_) {
                logarithms(stepInterest_, paths.discount());
                compute(
                    stepInterest_, [](Lanes after, Lanes before) { return before - after; }, stepInterest_,
                    logDiscount_);
                share_.fill(0);
            }
            paths.followStep([&](const Column& to, const Column& variance, const Column* share) {
                cross(to, variance, share, paths);
            });
            return;
        }
        corridor_.inside(stays_, paths.logReturn());
        if (paysAtTouch_) {
            logarithms(logDiscount_, paths.discount());
            addTouches(paths.discount());
        }
        multiply(survival_, stays_);
        copy(previous_, paths.logReturn());
    }

    /// Follows the bridge to the step's next waypoint.
    void cross(const Column& to, const Column& variance, const Column* share, const PathBlock& paths) {
        corridor_.survival(stays_, previous_, to, variance);
        if (drawsTouches_) {
            for (double& chance : stays_) chance = paths.noise().uniform() < chance ? 1 : 0;
        }
        if (paysAtTouch_) {
            Column interest = share_;
            share != nullptr ? copy(share_, *share) : share_.fill(1);
            compute(
                interest, [](Lanes before, Lanes after, Lanes whole) { return (after - before) * whole; }, interest,
                share_, stepInterest_);
            if (!drawsTouches_) addInterestOnEarlyTouch(to, variance, interest, paths.noise().branch());
            addScaled(logDiscount_, -1, interest);
            exponentials(interest, logDiscount_);
            addTouches(interest);
        }
        multiply(survival_, stays_);
        copy(previous_, to);
    }

    void addTouches(const Column& discount) {
        compute(
            touchValue_,
            [](Lanes sum, Lanes alive, Lanes stays, Lanes factor) { return sum + factor * (alive - alive * stays); },
            touchValue_, survival_, stays_, discount);
    }

    /// A rebate is paid at the touch, not at the bridge's end. The difference is the interest earned at each moment by
    /// which a touch has come, so one random moment, with the bridge's price then, estimates it unbiased.
    void addInterestOnEarlyTouch(const Column& to, const Column& variance, const Column& interest, RandomStream noise) {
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

    void settle(const PathBlock& paths) {
        settleOption(value_, barrier_.right, paths.price(), barrier_.strike, paths);
        if (barrier_.knock == Knock::out) {
            multiply(value_, survival_);
            addScaled(value_, barrier_.rebate, touchValue_);
            return;
        }
        const auto either = [rebate = barrier_.rebate](Lanes option, Lanes alive, Lanes discount) {
            return (1 - alive) * option + alive * rebate * discount;
        };
        compute(value_, either, value_, survival_, paths.discount());
    }

    Column survival_{};
    Column stays_{};
    Column previous_{};
    Column touchValue_{};  ///< the present value of 1 paid at the touch
    // For a rebate paid at the touch: at the last waypoint, and over the whole step.
    Column logDiscount_{};
    Column share_{};
    Column stepInterest_{};
    Column value_{};
    Barrier barrier_;
    Corridor corridor_;
    std::vector<bool> watched_;
    std::size_t expiryDate_;

    bool drawsTouches_;
    bool paysAtTouch_;
};

}  // namespace

void Barrier::check(const Checker& checker) const {
    if (!lower && !upper)
        checker.at("lower").refuse("A barrier option needs a lower barrier, an upper barrier or both.");
    if (lower && upper && *lower >= *upper) {
        checker.at("upper").refuse("Upper barrier must be above the lower barrier, " + toText(*lower) + ", but is " +
                                   toText(*upper) + '.');
    }
    monitoring.checkAgainst(expiry, checker.at("monitoring"));
}

void Barrier::checkAgainstSpot(double spot, const Checker& checker) const {
    if (!isTouchedBy(spot)) return;
    if (!monitoring.includesToday()) {
        checker.warn(
            "The spot is at or beyond a barrier, but today is not a monitoring date, so it does not count as hit.");
    } else {
        checker.warn(knock == Knock::out ? "The barrier is already hit, so only the rebate is left."
                                         : "The barrier is already hit, so this is now a vanilla option.");
    }
}

std::vector<Level> Barrier::levels() const {
    std::vector<Level> all{{"Strike", strike}};
    if (lower) all.push_back({"Barrier", *lower});
    if (upper) all.push_back({"Barrier", *upper});
    return all;
}

Range Barrier::smoothSpots(double spot) const {
    if (!monitoring.includesToday()) return {};
    if (lower && spot <= *lower) return {.most = *lower};
    if (upper && spot >= *upper) return {.least = *upper};
    return {lower.value_or(-unbounded), upper.value_or(unbounded)};
}

std::unique_ptr<PathPayoff> Barrier::pathPayoff(const PathSetting& setting) const {
    return std::make_unique<BarrierPayoff>(*this, setting);
}

}  // namespace optionscope
