#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/contracts/terms.hpp"
#include "optionscope/market/market.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/valuation/job.hpp"

namespace optionscope {

/// One vanilla option's price, as a price, a bid and an ask, or an implied volatility: the first of those that it has.
struct Quote {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    std::optional<double> price{};
    std::optional<double> bid{};
    std::optional<double> ask{};
    std::optional<double> volatility{};
    Exercise exercise = Exercise::european;
    double weight = 1;
    std::optional<double> daysOld{};

    static void fields(auto& self, auto&& field) {
        const auto amount = [](std::string_view name, std::string_view label) {
            return Field{.name = name, .label = label, .unit = Unit::money, .range = nonNegative, .limit = moneyLimit};
        };
        field(self.right, rightField);
        field(self.strike, withRange(positive, strikeField));
        field(self.expiry, withRange(positive, expiryField));
        field(self.price, amount("price", "Price"));
        field(self.bid, amount("bid", "Bid"));
        field(self.ask, amount("ask", "Ask"));
        field(self.volatility, {.name = "volatility",
                                .label = "Volatility",
                                .unit = Unit::fraction,
                                .range = nonNegative,
                                .limit = 100,
                                .unlikely = 5});
        field(self.exercise, {.name = "exercise", .label = "Exercise"});
        field(self.weight, {.name = "weight", .label = "Weight", .range = nonNegative, .limit = 1e30});
        field(self.daysOld, {.name = "daysOld", .label = "Days old", .range = nonNegative});
    }
    void check(const Checker& checker) const;

    /// Empty if it has only a volatility, or only one side.
    [[nodiscard]] std::optional<double> middle() const {
        return price ? price : bid && ask ? std::optional((*bid + *ask) / 2) : std::nullopt;
    }
    /// Why it is of no use whatever the market; empty if it may be.
    [[nodiscard]] std::string fault() const;
};

inline constexpr Field quotesField{
    .name = "quotes", .label = "Quotes", .help = "Prices of vanilla options.", .required = true, .longest = 50'000};

struct QuoteReading {
    std::string flag{};
    std::optional<double> volatility{};
    std::optional<double> bidVolatility{};
    std::optional<double> askVolatility{};
    double price = 0;
    double bid = 0;
    double ask = 0;
    std::optional<double> delta{};

    static constexpr AnswerKind answer{"ImpliedQuote",
                                       "A quote as the European option with the same implied volatility."};

    /// Those that a fit reports too.
    static void middleMembers(const auto& self, auto&& member) {
        member(unlessEmpty(self.flag), {"flag", "Why fits leave it out, if they do."});
        member(self.volatility, {"volatility"});
        member(self.price, {"price"});
    }
    static void members(const auto& self, auto&& member) {
        middleMembers(self, member);
        member(self.bid, {"bid"});
        member(self.ask, {"ask"});
        member(self.bidVolatility, {"bidVolatility"});
        member(self.askVolatility, {"askVolatility"});
        member(self.delta, {"delta", "Black-Scholes', at its volatility."});
    }
};

/// The places of the quotes of each expiry, by increasing expiry and strike.
std::vector<std::vector<std::size_t>> byExpiry(const std::vector<Quote>& quotes);

/// One expiry's forward and discount factor, in which all of its quotes are read.
struct Carry {
    double spot = 0;
    double expiry = 0;
    double forward = 0;
    double discount = 1;

    static Carry of(const Market& market, double expiry);
    // The constant ones that give the same discount factor and forward.
    [[nodiscard]] double rate() const { return -std::log(discount) / expiry; }
    [[nodiscard]] double yield() const { return rate() - std::log(forward / spot) / expiry; }
    [[nodiscard]] double priceAt(Right right, double strike, double volatility) const;
    /// Of a European option; empty outside its bounds.
    [[nodiscard]] std::optional<double> volatilityAt(Right right, double strike, double price) const;
    /// What early exercise adds to an American option with this price, at its own implied volatility. Empty if it has
    /// none.
    [[nodiscard]] std::optional<double> premiumIn(const Quote& quote, double price) const;
};

/// Reads each quote, and flags those that are stale, crossed, outside their bounds, or open to arbitrage.
JobPtr<std::vector<QuoteReading>> readQuotes(const Market& market, std::vector<Quote> quotes);

}  // namespace optionscope
