#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "optionscope/market/curve.hpp"
#include "optionscope/schema/field.hpp"
#include "optionscope/schema/per_asset.hpp"

namespace optionscope {

/// On its date the price drops by the amount, but never below zero.
struct Dividend {
    double time = 0.5;
    double amount = 2;
    std::optional<int> asset{};

    static void fields(auto& self, auto&& field) {
        field(self.time,
              {.name = "time",
               .label = "Date",
               .help = "When the price drops. A contract that looks at the price on that date sees it after the drop.",
               .required = true,
               .unit = Unit::years,
               .range = positive,
               .usual = {0.02, 3}});
        field(self.amount, {.name = "amount",
                            .label = "Amount",
                            .help = "The cash paid on each share.",
                            .required = true,
                            .unit = Unit::money,
                            .range = nonNegative,
                            .limit = moneyLimit,
                            .usual = {0, 0.1}});
        field(self.asset, {.name = "asset",
                           .label = "Asset",
                           .help = "Which asset pays it, counted from 0. Needed with several assets.",
                           .range = nonNegative,
                           .severalAssets = true});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] std::size_t payer() const { return asset.value_or(0); }
    bool operator==(const Dividend&) const = default;
};

/// Today's prices and rates. Rates are instantaneous and continuously compounded, per year.
struct Market {
    PerAsset spot = 100;
    Curve rate = 0.05;
    CurvePerAsset dividendYield = 0;
    std::vector<Dividend> dividends{};

    static void fields(auto& self, auto&& field) {
        field(self.spot, {.name = "spot",
                          .label = "Spot",
                          .help = "The asset's price today.",
                          .required = true,
                          .unit = Unit::money,
                          .range = positive,
                          .limit = moneyLimit});
        field(self.rate, {.name = "rate",
                          .label = "Interest rate",
                          .help = "The risk-free rate per year, continuously compounded.",
                          .required = true,
                          .unit = Unit::fraction,
                          .limit = 100,
                          .unlikely = 0.5,
                          .usual = {-0.02, 0.15}});
        field(self.dividendYield,
              {.name = "dividendYield",
               .label = "Dividend yield",
               .help = "Continuous, per year. For a currency it is the foreign rate; for a future, the interest rate.",
               .unit = Unit::fraction,
               .limit = 100,
               .unlikely = 0.5,
               .usual = {0, 0.15}});
        field(self.dividends, {.name = "dividends",
                               .label = "Cash dividends",
                               .help = "Drops in the price by fixed amounts, never below zero.",
                               .longest = 1000,
                               .item = "Dividend"});
    }

    [[nodiscard]] std::size_t assetCount() const { return spot.size(); }
    /// The logarithm of an asset's risk-neutral growth between two times, cash dividends aside.
    [[nodiscard]] double growth(std::size_t asset, double from, double to) const {
        return (rate.mean(from, to) - dividendYield[asset].mean(from, to)) * (to - from);
    }
    /// The discount factor from the rate's curve. Problem::discount allows for a model that moves the rate.
    [[nodiscard]] double discount(double time) const { return std::exp(-rate.integral(0, time)); }

    /// The dividends above zero up to and including this time, in order.
    [[nodiscard]] std::vector<Dividend> dividendsBy(double time) const;
    /// The times before `end` at which a rate or yield changes.
    [[nodiscard]] std::vector<double> changesBefore(double end) const;
    /// The market with every change and dividend this much later. Dividends that are then past are dropped.
    [[nodiscard]] Market delayed(double years) const;

    bool operator==(const Market&) const = default;
};

}  // namespace optionscope
