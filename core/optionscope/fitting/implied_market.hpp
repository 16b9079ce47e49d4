#pragma once

#include "optionscope/fitting/quotes.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/validation.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

/// The user's own figures for one expiry.
struct CarryOverride {
    double expiry = 1;
    std::optional<double> forward{};
    std::optional<double> discount{};

    static void fields(auto& self, auto&& field) {
        field(self.expiry, expiryField);
        field(self.forward, levelField("forward", "Forward", ""));
        field(self.discount, {.name = "discount", .label = "Discount factor", .range = positive, .limit = 10});
    }
};

struct ImpliedMarketRequest {
    std::vector<Quote> quotes{};
    std::optional<double> spot{};
    double rate = 0;
    std::vector<CarryOverride> overrides{};

    static void fields(auto& self, auto&& field) {
        field(self.quotes, quotesField);
        field(self.spot, levelField("spot", "Spot", "If left out: the first forward, discounted."));
        field(self.rate, {.name = "rate",
                          .label = "Interest rate",
                          .help = "For quotes that do not tell it at any expiry.",
                          .required = true,
                          .unit = Unit::fraction,
                          .limit = 1,
                          .unlikely = 0.5});
        field(self.overrides, {.name = "overrides", .label = "Overrides"});
    }
};

/// Where a forward or a discount factor came from.
enum class CarryOrigin { parity, given, assumed };

constexpr auto choices(CarryOrigin /*unused*/) { return std::array{Kind{"parity"}, Kind{"given"}, Kind{"assumed"}}; }

struct ImpliedExpiry {
    Carry carry;
    CarryOrigin forwardFrom = CarryOrigin::assumed;
    CarryOrigin discountFrom = CarryOrigin::assumed;

    static constexpr AnswerKind answer{"ImpliedExpiry"};

    static void members(const auto& self, auto&& member) {
        member(self.carry.expiry, {"expiry"});
        member(self.carry.forward, {"forward"});
        member(self.carry.discount, {"discount"});
        member(self.forwardFrom, {"forwardFrom"});
        member(self.discountFrom, {"discountFrom"});
    }
};

struct ImpliedMarket {
    Market market;
    std::vector<ImpliedExpiry> expiries;
    std::vector<QuoteReading> quotes{};
    Market simpleMarket{};
    double forwardMiss = 0;
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"ImpliedMarket"};

    static void members(const auto& self, auto&& member) {
        member(self.market, {"market", "Its curves give each expiry's forward and discount factor."});
        member(self.expiries, {"expiries"});
        member(self.quotes, {"quotes", "In the request's order."});
        member(self.simpleMarket, {"simpleMarket", "The same through only a few expiries, well apart, for a form."});
        member(self.forwardMiss, {"forwardMiss", "The largest share by which its forward misses an expiry's."});
        warningMembers(self, member);
    }
};

/// Forwards and discount factors from put-call parity, and the quotes' implied volatilities on them.
JobPtr<ImpliedMarket> startImpliedMarket(const ImpliedMarketRequest& request);

}  // namespace optionscope
