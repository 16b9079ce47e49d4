#pragma once

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

enum class Pays { cash, asset };

constexpr auto choices(Pays /*unused*/) { return std::array{Kind{"cash", "Cash"}, Kind{"asset", "The asset"}}; }

struct Digital {
    Right right = Right::call;
    double strike = 100;
    double expiry = 1;
    Pays pays = Pays::cash;
    double cash = 1;
    Exercise exercise = Exercise::european;
    Schedule exerciseDates = 4;

    static constexpr Kind kind{
        "digital", "Digital",
        "Pays a fixed sum, or the asset, if the price ends strictly above (call) or below (put) the strike."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.exercise = ExerciseTerms::style};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.strike, strikeField);
        field(self.expiry, expiryField);
        field(self.pays, {.name = "pays", .label = "Pays", .help = "What the holder receives."});
        field(self.cash, onlyWhen({"pays", "cash"}, sumField("cash", "Cash", "The sum paid.")));
        exerciseFields(self, field);
    }

    [[nodiscard]] Description describe() const {
        const LinearPayoff payoff{pays == Pays::cash ? cash : 0, pays == Pays::asset ? 1.0 : 0.0, right, strike};
        return Description::ofOption(Amount::of(payoff), right, strike, expiry, ExerciseRights::of(*this));
    }
};

}  // namespace optionscope
