#pragma once

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

struct Gap {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    double trigger = 110;

    static constexpr Kind kind{
        "gap", "Gap",
        "Pays the difference from the strike, even a negative one, if the price ends beyond the trigger."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.trigger, {.name = "trigger",
                             .label = "Trigger",
                             .help = "A call pays only if the price ends strictly above it, and a put strictly below.",
                             .required = true,
                             .unit = Unit::money,
                             .range = nonNegative,
                             .limit = moneyLimit});
        field(self.expiry, expiryField);
    }

    [[nodiscard]] Description describe() const {
        const double sign = signOf(right);
        Description description = Description::paying(Amount::of({-sign * strike, sign, right, trigger}), expiry);
        description.levels = {{"Trigger", trigger}, {"Strike", strike}};
        description.right = right;
        description.neverPaysBelowZero = sign * (trigger - strike) >= 0;
        return description;
    }
};

}  // namespace optionscope
