#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "optionscope/contracts/path_setting.hpp"
#include "optionscope/methods/simulation/corridor.hpp"

namespace optionscope {

/// Levels that the first asset's price may touch, and when it is watched.
struct Barriers {
    std::optional<double> lower{};
    std::optional<double> upper{};
    Schedule monitoring{};

    [[nodiscard]] bool isTouchedBy(double price) const {
        return (lower && price <= *lower) || (upper && price >= *upper);
    }
};

/// Follows a block of paths up to their first touch of a barrier.
class BarrierWatch {
public:
    /// What a touch pays, given the price at the touch. The price reaches a barrier either by a gap, which no one
    /// foresees, or in a way that leaves an American holder time to act first.
    using TouchAmount = std::function<double(double price, bool isForeseen)>;

    /// With `paysAtTouch`, a touch pays 1, unless touches are drawn and there is an `amount`.
    BarrierWatch(Barriers barriers, double expiry, const PathSetting& setting, bool paysAtTouch,
                 TouchAmount amount = {});

    void observe(std::size_t date, const PathBlock& paths);
    /// The chance that no barrier has been touched, which is 0 or 1 if touches are drawn.
    [[nodiscard]] const Column& survival() const { return survival_; }
    /// The present value of what touches have paid so far.
    [[nodiscard]] const Column& touchValue() const { return touchValue_; }
    void carry(Carried& columns) {
        columns.insert(columns.end(), {&survival_, &previous_, &touchValue_, &logDiscount_});
    }

private:
    void observeDate(const PathBlock& paths, bool isForeseen);
    /// Follows the bridge to the step's next waypoint.
    void cross(const Column& to, const Column& variance, const Column* share, const PathBlock& paths);
    void addTouches(const Column& amounts);
    void addDrawnTouches(const Column& to, const Column& variance, const Column& interest, const PathBlock& paths);
    void addInterestOnEarlyTouch(const Column& to, const Column& variance, const Column& interest, RandomStream noise);

    Column survival_{};
    Column stays_{};     ///< the chance of surviving the latest move
    Column previous_{};  ///< the log return at the last waypoint
    Column touchValue_{};
    Column logDiscount_{};   ///< at the last waypoint
    Column share_{};         ///< of the step's time, at the last waypoint
    Column stepInterest_{};  ///< the integral of the rate over the whole step
    Barriers barriers_;
    Corridor corridor_;
    TouchAmount amount_;
    std::vector<bool> watched_;
    bool drawsTouches_;
    bool paysAtTouch_;
};

}  // namespace optionscope
