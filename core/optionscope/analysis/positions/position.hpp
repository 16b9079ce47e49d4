#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optionscope/analysis/positions/leg_curve.hpp"

// A position is a contract that has been paid for. Its profit is its value less that cost, interest aside.

namespace optionscope {

inline constexpr double daysInYear = 365;

inline constexpr Field volatilityShiftField{.name = "volatilityShift",
                                            .label = "Volatility shift",
                                            .help =
                                                "Added to the volatility at which the legs are valued on the date. It "
                                                "changes neither their cost nor how the price gets there.",
                                            .unit = Unit::fraction,
                                            .limit = 1000};

inline constexpr Field spotsField{.name = "spots",
                                  .label = "Prices",
                                  .help = "The prices of the underlying at which to give the profit.",
                                  .unit = Unit::money,
                                  .range = positive,
                                  .limit = moneyLimit,
                                  .longest = 10'000};

constexpr Field laterDateField(std::string_view name, std::string_view help) {
    return {.name = name, .label = "Date", .help = help, .unit = Unit::years, .range = nonNegative, .limit = 1000};
}

/// The earliest expiry among the legs. The underlying has none.
std::optional<double> firstExpiryOf(const Contract& contract);
/// The first expiry, or a year if there is none.
inline double usualHorizonOf(const Contract& contract) { return firstExpiryOf(contract).value_or(1); }

/// Refuses a date after the first expiry. The checker is at the date's field.
void checkLaterDate(double time, const Request& request, const Checker& checker);
/// Refuses several assets, a tree's given factors, and a shift that takes some volatility below zero.
void checkLaterValues(const Request& request, double volatilityShift, const Checker& checker);

/// The premiums that are given, and the price by `method` of the legs that have none.
JobPtr<Estimate> startCost(const Request& request, const Method& method);

std::vector<LaterLeg> laterLegsOf(const Request& request, double time, double volatilityShift);
/// Sentences on what their values take for granted.
std::vector<std::string> assumptionsOf(std::span<const LaterLeg> legs, double time);
bool dependsOnPath(std::span<const LaterLeg> legs);
/// Their total value at one spot.
JobPtr<Estimate> startValueOf(std::shared_ptr<const std::vector<LaterLeg>> legs, double spot,
                              std::optional<double> tolerance, bool greeks = false);

/// A position's value on one date less its cost, at any spot and in microseconds.
class ProfitCurve {
public:
    static JobPtr<ProfitCurve> start(std::vector<LaterLeg> legs, double cost);

    /// The price is the profit. Its error estimate covers rounding too.
    [[nodiscard]] Estimate at(double spot) const;
    [[nodiscard]] bool isGainAt(double spot) const {
        const Estimate profit = at(spot);
        return profit.price > profit.errorEstimate;
    }

private:
    std::vector<LaterLeg> legs_;
    std::vector<std::optional<LegCurve>> curves_;  ///< by leg, for those that are slow
    double cost_ = 0;
};

}  // namespace optionscope
