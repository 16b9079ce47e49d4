#pragma once

#include <optional>
#include <vector>

#include "optionscope/pricing/request.hpp"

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
    double errorEstimate = 0;  ///< the largest
    Warnings warnings{};
};

/// European vanillas with one expiry, which share the work on the final price's law.
Chain priceChain(const ChainRequest& request);

}  // namespace optionscope
