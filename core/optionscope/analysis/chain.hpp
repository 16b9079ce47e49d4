#pragma once

#include <optional>
#include <vector>

#include "optionscope/pricing/request.hpp"
#include "optionscope/schema/answer.hpp"
#include "optionscope/schema/warning.hpp"

namespace optionscope {

struct ChainRequest {
    Market market{};
    Model model{};
    Right right = Right::call;
    double expiry = 1;
    std::vector<double> strikes{};

    static void fields(auto& self, auto&& field) {
        field(self.market, marketField);
        field(self.model, modelField);
        field(self.right, rightField);
        field(self.expiry, expiryField);
        field(self.strikes, {.name = "strikes",
                             .label = "Strike",
                             .help = "One for each option.",
                             .required = true,
                             .unit = Unit::money,
                             .range = nonNegative,
                             .limit = moneyLimit});
    }

    [[nodiscard]] Request request() const { return {market, model, Vanilla{.right = right, .expiry = expiry}}; }
    void check(const Checker& checker) const { request().check(checker); }
};

struct Chain {
    std::vector<double> prices{};
    double errorEstimate = 0;
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Chain"};

    static void members(const auto& self, auto&& member) {
        member(self.prices, {"prices"});
        member(self.errorEstimate, {"errorEstimate", "The largest of their errors."});
        warningMembers(self, member);
    }
};

/// European vanillas with one expiry, which share the work on the final price's law.
Chain priceChain(const ChainRequest& request);

struct ChainVolatilitiesRequest {
    Market market{};
    Right right = Right::call;
    double expiry = 1;
    std::vector<double> strikes{};
    std::vector<double> prices{};

    static void fields(auto& self, auto&& field) {
        field(self.market, marketField);
        field(self.right, rightField);
        field(self.expiry, withRange(positive, expiryField));
        field(self.strikes, {.name = "strikes",
                             .label = "Strike",
                             .required = true,
                             .range = positive,
                             .limit = moneyLimit,
                             .longest = 100'000});
        field(self.prices,
              {.name = "prices", .label = "Price", .required = true, .range = nonNegative, .longest = 100'000});
    }
    void check(const Checker& checker) const;
};

/// As impliedVolatility, for European options with one expiry.
std::vector<double> chainVolatilities(const ChainVolatilitiesRequest& request);

}  // namespace optionscope
