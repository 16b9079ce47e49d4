#pragma once

#include "optionscope/contracts/vanilla.hpp"

namespace optionscope {

struct Compound {
    Right right = Right::call;
    double strike = 8;
    double expiry = 0.5;
    Vanilla underlying{};
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"compound", "Compound", "An option to buy (call) or sell (put) a vanilla option."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::own, .isOutlasted = true};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, {.name = "strike",
                            .label = "Strike",
                            .help = "The price at which the underlying option changes hands.",
                            .required = true,
                            .unit = Unit::money,
                            .range = nonNegative,
                            .limit = moneyLimit,
                            .usual = {0, 0.3}});
        field(self.expiry, {.name = "expiry",
                            .label = "Expiry",
                            .help = "When the holder decides; no later than the underlying option's expiry.",
                            .required = true,
                            .unit = Unit::years,
                            .range = nonNegative,
                            .limit = expiryField.limit,
                            .usual = expiryField.usual});
        exerciseFields(self, field);
        field(self.underlying, {.name = "underlying",
                                .label = "Underlying option",
                                .help = "A vanilla option, whose expiry is also counted from today.",
                                .required = true});
    }

    void check(const Checker& checker) const;

    /// The underlying option as it stands when the holder decides.
    [[nodiscard]] Vanilla optionAtExpiry() const {
        return {underlying.right, underlying.strike, underlying.expiry - expiry};
    }

    /// Taking exercise away takes it from the underlying option too.
    void exerciseOn(const std::optional<Schedule>& dates);
    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
