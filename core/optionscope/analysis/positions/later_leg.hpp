#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "optionscope/analysis/held_asset.hpp"
#include "optionscope/contracts/ageing.hpp"
#include "optionscope/methods/early_exercise/integral_equation.hpp"

namespace optionscope {

/// What one unit of a leg is worth on a later date, as a function of the spot then. Rates and volatilities have moved
/// along their curves, and any other state of the model is as it is today.
class LaterLeg {
public:
    /// The volatility is shifted from the date on.
    LaterLeg(const Request& request, std::size_t leg, double time, double volatilityShift);

    /// Moves on to a date that is no earlier, and keeps any exercise boundary.
    void moveTo(double time);

    [[nodiscard]] double quantity() const { return leg_.quantity; }
    [[nodiscard]] const Problem& today() const { return today_; }
    /// As in Aged.
    [[nodiscard]] std::string_view assumption() const { return assumption_; }
    /// The standard deviation of the log price over what is left of its life.
    [[nodiscard]] double logDeviationLeft() const { return logDeviationLeft_; }

    /// Whether a value takes only microseconds.
    [[nodiscard]] bool isQuick() const { return isQuick_; }
    /// Finishes its work in one go, so it is for a quick leg.
    [[nodiscard]] Estimate valueAt(double spot) const;

    /// With no tolerance, auto has its usual one.
    [[nodiscard]] JobPtr<Estimate> start(double spot, std::optional<double> tolerance, bool greeks = false) const;
    /// A tolerance for the hundreds of values in a picture, at this spot.
    [[nodiscard]] double draftTolerance(double spot) const;

private:
    void prepare();
    [[nodiscard]] Aged agedAt(double spot) const { return aged(today_.contract, {today_.market, time_, spot}); }
    [[nodiscard]] Problem problemAt(double spot, const Contract& contract) const;
    /// For a leg that is the asset, or that has become a fixed sum.
    [[nodiscard]] Estimate certainValue(double spot, const Aged& state) const;

    Leg leg_;
    std::string path_;
    Market quoted_;
    Problem today_;
    double volatilityShift_;

    double time_ = 0;
    /// On the date, at today's spot.
    Problem later_{};
    std::string_view assumption_{};
    Holding holding_{};
    double logDeviationLeft_ = 0;
    double relativeTolerance_ = 0;
    bool isQuick_ = true;
    /// Empty unless the value is quicker to find than by a method.
    std::function<Estimate(double spot)> shortcut_{};
    AmericanValues american_{};
};

}  // namespace optionscope
