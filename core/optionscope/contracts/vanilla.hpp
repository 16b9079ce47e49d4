#pragma once

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

struct Vanilla {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"vanilla", "Vanilla", "The right to buy (call) or sell (put) the asset at the strike."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] Description describe() const {
        return Description::ofOption(Amount::of(LinearPayoff::option(right, strike)), right, strike, expiry,
                                     ExerciseRights::of(*this));
    }
};

}  // namespace optionscope
