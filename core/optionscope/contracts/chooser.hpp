#pragma once

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

struct Chooser {
    double strike = 100;
    double expiry = 1;
    double choice = 0.25;

    static constexpr Kind kind{"chooser", "Chooser",
                               "On a given date, the holder chooses whether it is a call or a put."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{};

    static void fields(auto& self, auto&& field) {
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.choice, dateField("choice", "Choice", "When the holder chooses; no later than expiry."));
    }

    void check(const Checker& checker) const { checkByExpiry("Choice", choice, expiry, checker.at("choice")); }

    /// It is a put, which the holder may swap for the call.
    [[nodiscard]] Description describe() const {
        Description description = Vanilla{Right::call, strike, expiry}.describe();
        description.stages.push_back({.expiry = expiry,
                                      .payoff = Amount::of(LinearPayoff::option(Right::put, strike)),
                                      .events = {{choice, Trigger::holdersChoice, {.enters = 0}}}});
        description.right.reset();
        description.act = {"take the call", "takes the call", "taking the call", "call taken", "keeping the put"};
        return description;
    }
};

}  // namespace optionscope
