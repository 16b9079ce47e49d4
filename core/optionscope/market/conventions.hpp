#pragma once

#include <array>
#include <string_view>

#include "optionscope/schema/field.hpp"
#include "optionscope/schema/per_asset.hpp"

// How a market is quoted. valuation/quoting.hpp turns all but the dividend model into a plain rate and yield.

namespace optionscope {

enum class AssetClass { share, currency, future };

constexpr auto choices(AssetClass /*unused*/) {
    return std::array{
        Kind{"share", "Share or index", "It may pay a yield, cash dividends, or both."},
        Kind{"currency", "Currency", "The spot is an exchange rate, and the yield is the foreign interest rate."},
        Kind{"future", "Future", "The spot is a futures price, which has no yield, no dividends and no drift."}};
}

/// What people call a field of the market for this kind of asset.
constexpr std::string_view labelFor(AssetClass underlying, const Field& field) {
    if (underlying == AssetClass::future && field.name == "spot") return "Futures price";
    if (underlying != AssetClass::currency) return field.label;
    if (field.name == "spot") return "Exchange rate";
    if (field.name == "rate") return "Domestic rate";
    return field.name == "dividendYield" ? "Foreign rate" : field.label;
}

enum class Compounding { continuous, annual, semiannual, quarterly, monthly };

constexpr auto choices(Compounding /*unused*/) {
    return std::array{Kind{"continuous", "Continuous"}, Kind{"annual", "Annual"}, Kind{"semiannual", "Semiannual"},
                      Kind{"quarterly", "Quarterly"}, Kind{"monthly", "Monthly"}};
}

/// This is 0 for continuous compounding.
constexpr double periodsPerYear(Compounding compounding) {
    return std::array{0.0, 1.0, 2.0, 4.0, 12.0}.at(static_cast<std::size_t>(compounding));
}

enum class DividendModel { drop, escrowed };

constexpr auto choices(DividendModel /*unused*/) {
    return std::array{
        Kind{"drop", "Drop", "The model moves the whole price, which falls by each dividend on its date."},
        Kind{"escrowed", "Escrowed",
             "The model moves the price less the present value of the dividends up to expiry, as in Hull."}};
}

/// The asset is quoted in a foreign currency, and the contract pays the same number in ours.
struct Quanto {
    double foreignRate = 0.03;
    double volatility = 0.1;
    PerAsset correlation = 0.3;

    static void fields(auto& self, auto&& field) {
        field(self.foreignRate, {.name = "foreignRate",
                                 .label = "Asset's interest rate",
                                 .help = "The risk-free rate of the currency that the asset is quoted in.",
                                 .required = true,
                                 .unit = Unit::fraction,
                                 .limit = 100,
                                 .unlikely = 0.5,
                                 .usual = {-0.02, 0.15}});
        field(self.volatility, {.name = "volatility",
                                .label = "Exchange volatility",
                                .help = "The volatility of the exchange rate.",
                                .required = true,
                                .unit = Unit::fraction,
                                .range = nonNegative,
                                .limit = 100,
                                .unlikely = 2,
                                .usual = {0, 0.4}});
        field(self.correlation,
              {.name = "correlation",
               .label = "Exchange correlation",
               .help = "Between the asset and the exchange rate, in our currency for each unit of theirs.",
               .required = true,
               .range = {-1, 1},
               .usual = {-1, 1}});
    }

    bool operator==(const Quanto&) const = default;
};

}  // namespace optionscope
