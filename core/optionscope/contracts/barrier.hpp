#pragma once

#include <optional>

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

enum class Knock { out, in };

constexpr auto choices(Knock /*unused*/) {
    return std::array{Kind{"out", "Out", "A touch ends the option."},
                      Kind{"in", "In", "The option pays only after a touch."}};
}

struct Barrier {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Knock knock = Knock::out;
    std::optional<double> lower{};
    std::optional<double> upper{};
    double rebate = 0;
    Schedule monitoring{};
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"barrier", "Barrier",
                               "An option that ends, or begins, when the price touches a barrier."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style, .checksSpot = true};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.knock, {.name = "knock", .label = "Knock", .help = "What a touch does."});
        field(self.lower, lowerBarrierField);
        field(self.upper, upperBarrierField);
        field(self.rebate,
              sumField("rebate", "Rebate",
                       "Paid in place of the option: at the touch for a knock-out, at expiry for a knock-in."));
        field(self.monitoring, monitoringField);
        exerciseFields(self, field);
    }

    static Barrier example() { return {.lower = 85}; }

    void check(const Checker& checker) const;
    void checkAgainstSpot(double spot, const Checker& checker) const;

    [[nodiscard]] Barriers barriers() const { return {lower, upper, monitoring}; }
    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
