#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "optionscope/market/conventions.hpp"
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

/// Not public: what a plain market keeps of how it was quoted, so that a Greek can shift the input that was given.
struct Quoting {
    Compounding compounding = Compounding::continuous;
    /// The drift of a future or a quanto does not depend on our interest rate, so its yield moves with that rate.
    bool yieldFollowsRate = false;
    /// A quanto's correlation times the exchange rate's volatility: the yield's slope to the asset's volatility.
    PerAsset yieldPerVolatility = 0;
    /// A quanto's foreign rate, continuously compounded, at which its dividends are discounted.
    std::optional<double> dividendRate{};

    bool operator==(const Quoting&) const = default;
};

/// Today's prices and rates. Rates are instantaneous, per year. A Problem's market is plain: that of a share, with no
/// quanto and with continuous compounding. The calculations below are for such a market.
struct Market {
    PerAsset spot = 100;
    Curve rate = 0.05;
    CurvePerAsset dividendYield = 0;
    std::vector<Dividend> dividends{};
    AssetClass underlying = AssetClass::share;
    Compounding compounding = Compounding::continuous;
    std::optional<Quanto> quanto{};
    DividendModel dividendModel = DividendModel::drop;
    Quoting quoting{};

    static void fields(auto& self, auto&& field) {
        constexpr Condition unlessFuture{.field = "underlying", .is = "future", .isNegated = true};
        field(self.underlying, {.name = "underlying", .label = "Underlying", .help = "What kind of asset it is."});
        field(self.spot, {.name = "spot",
                          .label = "Spot",
                          .help = "The asset's price today.",
                          .required = true,
                          .unit = Unit::money,
                          .range = positive,
                          .limit = moneyLimit});
        field(self.rate, {.name = "rate",
                          .label = "Interest rate",
                          .help = "The risk-free rate per year.",
                          .required = true,
                          .unit = Unit::fraction,
                          .limit = 100,
                          .unlikely = 0.5,
                          .usual = {-0.02, 0.15}});
        field(self.dividendYield,
              {.name = "dividendYield",
               .label = "Dividend yield",
               .help = "Paid without a break, per year. For a currency it is the foreign interest rate.",
               .unit = Unit::fraction,
               .limit = 100,
               .unlikely = 0.5,
               .usual = {0, 0.15},
               .when = unlessFuture});
        field(self.dividends, {.name = "dividends",
                               .label = "Cash dividends",
                               .help = "Fixed amounts, by which the price drops on their dates.",
                               .longest = 1000,
                               .when = unlessFuture,
                               .item = "Dividend"});
        field(self.dividendModel, {.name = "dividendModel",
                                   .label = "Dividend model",
                                   .help = "What the model moves while cash dividends are still to come.",
                                   .when = unlessFuture});
        field(self.compounding,
              {.name = "compounding", .label = "Compounding", .help = "How the market's rates and yields are quoted."});
        field(self.quanto, {.name = "quanto",
                            .label = "Quanto",
                            .help = "The asset is quoted in a foreign currency, and paid one for one in ours."});
    }

    void check(const Checker& checker) const;

    [[nodiscard]] std::size_t assetCount() const { return spot.size(); }
    /// The logarithm of an asset's risk-neutral growth between two times, cash dividends aside.
    [[nodiscard]] double growth(std::size_t asset, double from, double to) const {
        return (rate.mean(from, to) - dividendYield[asset].mean(from, to)) * (to - from);
    }
    /// The discount factor from the rate's curve. Problem::discount allows for a model that moves the rate.
    [[nodiscard]] double discount(double time) const { return std::exp(-rate.integral(0, time)); }

    /// The dividends above zero up to and including this time, in order.
    [[nodiscard]] std::vector<Dividend> dividendsBy(double time) const;
    [[nodiscard]] bool isEscrowed() const { return dividendModel == DividendModel::escrowed; }
    /// What a dividend is worth at an earlier time.
    [[nodiscard]] double valueOf(const Dividend& dividend, double time) const;
    /// The value at `time` of an asset's escrowed dividends after it, up to `horizon`. It is 0 under the drop model.
    /// With `beforeDrop`, a dividend at that very time counts too.
    [[nodiscard]] double escrow(std::size_t asset, double time, double horizon, bool beforeDrop = false) const;
    /// The times before `end` at which a rate or yield changes.
    [[nodiscard]] std::vector<double> changesBefore(double end) const;
    /// Adds to the interest rate as it was quoted, at every time.
    void shiftRate(double by);
    /// Keeps a quanto's drift in step with a shift of the asset's volatility.
    void followVolatility(std::size_t asset, double by);
    /// The market with every change and dividend this much later. Dividends that are then past are dropped.
    [[nodiscard]] Market delayed(double years) const;

    bool operator==(const Market&) const = default;
};

/// The continuously compounded rate that grows money as this quoted one does.
double continuousRate(double quoted, Compounding compounding);
/// The slope of a continuously compounded rate to its quote.
double slopeToQuote(double continuous, Compounding compounding);

}  // namespace optionscope
