#pragma once

#include <optional>

#include "optionscope/contracts/capabilities.hpp"

namespace optionscope {

enum class TouchPays { onTouch, atExpiry, ifUntouched };

constexpr auto choices(TouchPays /*unused*/) {
    return std::array{Kind{"on-touch", "At the touch", "A one-touch that pays as soon as a barrier is touched."},
                      Kind{"at-expiry", "At expiry", "A one-touch that pays at expiry, if a barrier has been touched."},
                      Kind{"if-untouched", "If untouched", "A no-touch, which pays at expiry if no barrier has been."}};
}

struct Touch {
    double expiry = 1;
    std::optional<double> lower{};
    std::optional<double> upper{};
    double cash = 1;
    TouchPays pays = TouchPays::onTouch;
    Schedule monitoring{};

    static constexpr Kind kind{"touch", "Touch",
                               "Pays a fixed sum if the price touches a barrier, or if it never does."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ContractCapabilities capabilities{.checksSpot = true};

    static void fields(auto& self, auto&& field) {
        field(self.pays, {.name = "pays", .label = "Pays", .help = "When the sum is paid."});
        field(self.cash, sumField("cash", "Cash", "The sum paid."));
        field(self.lower, lowerBarrierField);
        field(self.upper, upperBarrierField);
        field(self.expiry, expiryField);
        field(self.monitoring, monitoringField);
    }

    static Touch example() { return {.upper = 120}; }

    void check(const Checker& checker) const { barriers().check("A touch", expiry, checker); }
    void checkAgainstSpot(double spot, const Checker& checker) const {
        barriers().warnOfTouch(spot, pays == TouchPays::ifUntouched ? "nothing will be paid" : "the sum is certain",
                               checker);
    }

    [[nodiscard]] Barriers barriers() const { return {lower, upper, monitoring}; }

    [[nodiscard]] Description describe() const {
        Description description = Description::paying(Amount::fixed(pays == TouchPays::onTouch ? 0 : cash), expiry);
        if (pays == TouchPays::onTouch) description.stages.back().rebate = cash;
        if (pays == TouchPays::atExpiry) description.stages.push_back({.expiry = expiry, .onTouchEnters = 0});
        description.watch(barriers());
        description.neverPaysBelowZero = true;
        return description;
    }
};

}  // namespace optionscope
