#include "optionscope/contracts/barrier.hpp"

#include <algorithm>

#include "optionscope/contracts/barrier_watch.hpp"
#include "optionscope/contracts/vanilla.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {
namespace {

/// An American holder who sees a knock-out coming takes the better of the rebate and exercise.
BarrierWatch::TouchAmount knockOutAmount(const Barrier& barrier) {
    return [barrier, isAmerican = ExerciseRights::of(barrier).always](double price, bool isForeseen) {
        const double exercised = isAmerican && isForeseen ? signOf(barrier.right) * (price - barrier.strike) : 0;
        return std::max(barrier.rebate, exercised);
    };
}

class BarrierPayoff final : public PathPayoff {
public:
    BarrierPayoff(const Barrier& barrier, const PathSetting& setting)
        : watch_({barrier.lower, barrier.upper, barrier.monitoring}, barrier.expiry, setting,
                 barrier.knock == Knock::out && (barrier.rebate != 0 || ExerciseRights::of(barrier).always),
                 knockOutAmount(barrier)),
          barrier_(barrier),
          touchWeight_(setting.drawsTouches ? 1 : barrier.rebate),
          expiryDate_(setting.timeline.expiryDateOf(barrier.expiry)) {}

    void observe(std::size_t date, const PathBlock& paths) override {
        watch_.observe(date, paths);
        if (date == expiryDate_) settle(paths);
    }

    [[nodiscard]] const Column& presentValue() const override { return value_; }
    [[nodiscard]] const Column* memory() const override { return &watch_.survival(); }
    void carry(Carried& columns) override { watch_.carry(columns); }

private:
    void settle(const PathBlock& paths) {
        settleOption(value_, barrier_.right, paths.price(), barrier_.strike, paths);
        if (barrier_.knock == Knock::out) {
            multiply(value_, watch_.survival());
            addScaled(value_, touchWeight_, watch_.touchValue());
            return;
        }
        const auto either = [rebate = barrier_.rebate](Lanes option, Lanes alive, Lanes discount) {
            return (1 - alive) * option + alive * rebate * discount;
        };
        compute(value_, either, value_, watch_.survival(), paths.discount());
    }

    BarrierWatch watch_;
    Column value_{};
    Barrier barrier_;
    double touchWeight_;
    std::size_t expiryDate_;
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
