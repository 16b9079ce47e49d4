#pragma once

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

struct ForwardStart {
    Right right = Right::call;
    double expiry = 1;
    double start = 0.25;
    double moneyness = 1;

    static constexpr Kind kind{"forward-start", "Forward start",
                               "An option whose strike is set from the price on a later date."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{};

    static void fields(auto& self, auto&& field) {
        field(self.right, rightField);
        field(self.moneyness, {.name = "moneyness",
                               .label = "Moneyness",
                               .help = "The strike is this multiple of the price at the start: 1 is at the money.",
                               .range = nonNegative,
                               .limit = 1e6,
                               .usual = {0.5, 1.5}});
        field(self.expiry, expiryField);
        field(self.start, dateField("start", "Start", "When the strike is set; no later than expiry."));
    }

    void check(const Checker& checker) const {
        checkByExpiry("Start", start, expiry, checker.at("start"));
        if (moneyness >= 10)
            checker.warn(WarningCode::unusualSize,
                         "Moneyness is a multiple of the price: for a strike of 105% of it, give 1.05.");
    }

    [[nodiscard]] Description describe() const {
        Description description =
            Description::ofOption(Amount::optionStruckAt(0, right, moneyness), right, std::nullopt, expiry);
        description.variables = {{"Price at the start"}};
        description.stages.back().events = {{start, Trigger::always, {.sets = {{0, firstPrice()}}, .enters = 0}}};
        return description;
    }
};

}  // namespace optionscope
