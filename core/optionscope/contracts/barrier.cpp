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

private:
    void watch(std::size_t date, const PathBlock& paths) {
        const bool continuous = barrier_.monitoring.continuous();
        if (continuous && date > 0) {
            corridor_.survival(stays_, previous_, paths.logReturn(), paths.stepVariance());
            if (drawsTouches_) {
                for (double& chance : stays_) chance = paths.noise().uniform() < chance ? 1 : 0;
            } else if (paysAtTouch_ && paths.discount() != previousDiscount_) {
                addInterestOnEarlyTouch(paths);
            }
        } else {
            corridor_.inside(stays_, paths.logReturn());
        }
        if (paysAtTouch_) {
            const auto addTouches = [discount = paths.discount()](Lanes sum, Lanes alive, Lanes stays) {
                return sum + discount * (alive - alive * stays);
            };
            compute(touchValue_, addTouches, touchValue_, survival_, stays_);
        }
        multiply(survival_, stays_);
        if (continuous) copy(previous_, paths.logReturn());
        previousDiscount_ = paths.discount();
    }

    /// A rebate is paid at the touch, not at the step's end. The difference is the interest earned at each moment by
    /// which a touch has come, so one random moment of the step, with the bridge's price then, estimates it unbiased.
    void addInterestOnEarlyTouch(const PathBlock& paths) {
        Column share{};
        Column then{};
        paths.noise().fillUniform(share);
        fillByZiggurat(paths.noise(), then);
        const double variance = paths.stepVariance();
        const auto bridged = [variance](Lanes z, Lanes u, Lanes from, Lanes to) {
            return from + u * (to - from) + lanes::sqrt(variance * u * (1 - u)) * z;
        };
        compute(then, bridged, then, share, previous_, paths.logReturn());
        Column stays{};
        corridor_.survival(stays, previous_, then, variance, &share);

        const double interest = std::log(previousDiscount_ / paths.discount());
        scale(share, -interest);
        exponentials(share, share, interest * previousDiscount_);
        compute(
            touchValue_,
            [](Lanes sum, Lanes alive, Lanes untouched, Lanes earned) {
                return sum + alive * (1 - untouched) * earned;
            },
            touchValue_, survival_, stays, share);
    }

    void settle(const PathBlock& paths) {
        settleOption(value_, barrier_.right, paths.price(), barrier_.strike, paths);
        if (barrier_.knock == Knock::out) {
            multiply(value_, survival_);
            addScaled(value_, barrier_.rebate, touchValue_);
            return;
        }
        const auto either = [rebate = barrier_.rebate * paths.discount()](Lanes option, Lanes alive) {
            return (1 - alive) * option + alive * rebate;
        };
        compute(value_, either, value_, survival_);
    }

    Column survival_{};
    Column stays_{};
    Column previous_{};
    Column touchValue_{};  ///< the present value of 1 paid at the touch
    Column value_{};
    Barrier barrier_;
    Corridor corridor_;
    std::vector<bool> watched_;
    std::size_t expiryDate_;
    double previousDiscount_ = 1;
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
