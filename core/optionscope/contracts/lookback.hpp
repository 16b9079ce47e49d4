#pragma once

#include <optional>

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

enum class LookbackStyle { floating, fixed };

constexpr auto choices(LookbackStyle /*unused*/) {
    return std::array{
        Kind{"floating", "Floating", "A call buys at the lowest price, and a put sells at the highest."},
        Kind{"fixed", "Fixed", "A call pays on the highest price over the strike, and a put on the lowest under it."}};
}

struct Lookback {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    LookbackStyle style = LookbackStyle::floating;
    Schedule monitoring{};
    std::optional<double> extreme{};
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"lookback", "Lookback", "An option on the highest or the lowest price reached."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{
        .exercise = ExerciseTerms::style, .checksSpot = true, .remembersSpot = true};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.style, {.name = "style",
                           .label = "Strike is",
                           .help = "Whether the extreme is the strike, or is set against one."});
        field(self.strike, onlyWhen({"style", "fixed"}, strikeField));
        field(self.expiry, expiryField);
        field(self.monitoring, monitoringField);
        field(self.extreme, levelField("extreme", "Extreme so far",
                                       "The maximum or minimum already reached. If left out: the spot."));
        exerciseFields(self, field);
    }

    void check(const Checker& checker) const { monitoring.checkAgainst(expiry, checker.at("monitoring")); }
    void checkAgainstSpot(double spot, const Checker& checker) const;

    /// +1 if it follows the maximum, -1 if the minimum.
    [[nodiscard]] double direction() const { return style == LookbackStyle::fixed ? signOf(right) : -signOf(right); }

    void fixHistory(double spot);
    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
