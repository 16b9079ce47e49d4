#pragma once

#include <string>

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

struct Custom {
    std::string payoff = "max(maximum - average, 0)";
    double expiry = 1;
    Schedule observations{};
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{
        "custom", "Typed payoff",
        "Pays an expression in S (or S1, S2 …), average, geometricAverage, maximum, minimum and t, "
        "with + - * / ^, comparisons, if, max, min, abs, exp, log and sqrt."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.payoff, {.name = "payoff",
                            .label = "Payoff",
                            .help = "The amount paid at expiry, or on exercise.",
                            .required = true,
                            .longest = 4000});
        field(self.expiry, expiryField);
        field(self.observations, {.name = "observations",
                                  .label = "Observations",
                                  .help = "When the price is taken for the averages and the extremes."});
        exerciseFields(self, field);
    }

    void check(const Checker& checker) const;

    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
