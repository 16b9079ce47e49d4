#pragma once

#include <optional>
#include <string>

#include "optionscope/market/correlation.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

// Fields that several models share.

inline constexpr Field volatilityField{.name = "volatility",
                                       .label = "Volatility",
                                       .help = "The standard deviation of one year's log return, jumps aside.",
                                       .required = true,
                                       .unit = Unit::fraction,
                                       .range = nonNegative,
                                       .limit = 1000,
                                       .unlikely = 3,
                                       .usual = {0.01, 0.8}};

/// Holds a volatility that follows from other fields to the limits of one that is given.
inline void checkDerivedVolatility(double volatility, std::string_view label, const Checker& checker) {
    Field derived = volatilityField;
    derived.label = label;
    checkValue(volatility, derived, checker);
}

inline constexpr Field periodsField{.name = "periodsPerYear",
                                    .label = "Periods a year",
                                    .help = "252 for trading days, 52 for weeks, 12 for months.",
                                    .required = true,
                                    .range = positive,
                                    .limit = 1e6};

/// The correlation of two Brownian motions.
constexpr Field rhoField(std::string_view help, bool required = true) {
    return {.name = "rho",
            .label = "Correlation ρ",
            .help = help,
            .required = required,
            .range = {-1, 1},
            .usual = {-1, 1}};
}

inline void warnIfUncorrelated(const std::optional<Correlation>& correlation, const Checker& checker) {
    if (checker.assetCount() > 1 && !correlation)
        checker.warn(WarningCode::assumedIndependent,
                     "No correlation is given, so the assets are taken as independent.");
}

}  // namespace optionscope
