#pragma once

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

struct Forward {
    double strike = 100;
    double expiry = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"forward", "Forward", "The obligation to buy the asset at the strike."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] Description describe() const {
        Description description = Description::paying(Amount::of({.cash = -strike, .shares = 1, .level = strike}),
                                                      expiry, ExerciseRights::of(*this));
        description.levels = {{"Strike", strike}};
        return description;
    }
};

}  // namespace optionscope
