#pragma once

#include "optionscope/pricing/request.hpp"

namespace optionscope {

struct ImpliedVolatilityRequest {
    Market market{};
    Contract contract{};
    double price = 0;

    static void fields(auto& self, auto&& field) {
        field(self.market, marketField);
        field(self.contract, contractField);
        field(self.price, {.name = "price",
                           .label = "Price",
                           .help = "The option's price.",
                           .required = true,
                           .unit = Unit::money,
                           .range = nonNegative});
    }

    void check(const Checker& checker) const { checkTogether(market, contract, checker); }
};

/// The Black-Scholes volatility at which a vanilla option has the given price: to machine precision if it is European,
/// with no cash dividends.
double impliedVolatility(const ImpliedVolatilityRequest& request);

}  // namespace optionscope
