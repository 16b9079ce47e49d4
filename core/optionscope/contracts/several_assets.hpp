#pragma once

#include "optionscope/contracts/capabilities.hpp"

// Options on one statistic made from several assets' final prices.

namespace optionscope {

struct Basket {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    PerAsset weights = 0.5;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"basket", "Basket", "An option on a weighted sum of the assets' prices."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, withRange({}, strikeField));
        field(self.expiry, expiryField);
        field(self.weights, {.name = "weights",
                             .label = "Weight",
                             .help = "The units of each asset. They may be negative, and need not sum to 1.",
                             .required = true,
                             .limit = 1e9,
                             .usual = {-1, 1}});
        exerciseFields(self, field);
    }

    [[nodiscard]] Description describe() const;
};

struct Spread {
    Right right = Right::call;
    double strike = 0;
    double expiry = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{
        "spread", "Spread",
        "An option on the first asset's price less the second's. With a strike of 0, to exchange them."};
    static constexpr AssetRange assets{2, 2};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, {.name = "strike",
                            .label = "Strike",
                            .help = "The difference in price that the spread is compared with.",
                            .required = true,
                            .unit = Unit::money,
                            .limit = moneyLimit,
                            .usual = {-0.3, 0.3}});
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] Basket asBasket() const { return {right, strike, expiry, {1, -1}, exercise, exerciseDates}; }

    [[nodiscard]] Description describe() const;
};

enum class RainbowOn { max, min };

constexpr auto choices(RainbowOn /*unused*/) { return std::array{Kind{"max", "Best"}, Kind{"min", "Worst"}}; }

struct Rainbow {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    RainbowOn on = RainbowOn::max;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{"rainbow", "Rainbow", "An option on the highest or the lowest of the assets' prices."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.on, {.name = "on", .label = "On the", .help = "Which asset counts."});
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        exerciseFields(self, field);
    }

    [[nodiscard]] Description describe() const;
};

}  // namespace optionscope
