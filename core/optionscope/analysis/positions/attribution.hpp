#pragma once

#include <optional>

#include "optionscope/analysis/positions/position.hpp"

namespace optionscope {

struct AttributionRequest : Request {
    std::optional<double> at{};
    std::optional<double> spot{};
    double volatilityShift = 0;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.at, laterDateField("at", "If left out: tomorrow, or the first expiry if that is sooner."));
        field(self.spot, levelField("spot", "Price", "The underlying's price on that date. If left out: today's."));
        field(self.volatilityShift, volatilityShiftField);
    }

    void check(const Checker& checker) const;
};

struct Attribution {
    double at = 0;
    double spot = 0;
    double delta = 0;
    double gamma = 0;
    double vega = 0;
    double theta = 0;
    double income = 0;
    double exact = 0;

    static constexpr AnswerKind answer{"Attribution",
                                       "The change in a position's value, and the part of it that each of today's "
                                       "Greeks explains. All but `at` are amounts of money."};

    static void members(const auto& self, auto&& member) {
        member(self.at, {"at"});
        member(self.spot, {"spot"});
        member(self.delta, {"delta", "Delta times the move in the price."});
        member(self.gamma, {"gamma", "Half of gamma times the square of that move."});
        member(self.vega, {"vega", "Vega times the shift in volatility."});
        member(self.theta, {"theta", "Theta times the time passed."});
        member(self.income, {"income", "The dividends on legs that are the underlying."});
        member(self.explained(), {"explained", "The sum of those five."});
        member(self.exact - self.explained(), {"unexplained"});
        member(self.exact, {"exact", "The change, with the position valued again in full."});
    }

    [[nodiscard]] double explained() const { return delta + gamma + vega + theta + income; }
};

JobPtr<Attribution> startAttribution(const AttributionRequest& request);

}  // namespace optionscope
