#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/distribution.hpp"
#include "optionscope/analysis/positions/position.hpp"

namespace optionscope {

struct ProfitRequest : Request {
    std::optional<double> at{};
    std::optional<std::vector<double>> spots{};
    std::optional<double> from{};
    std::optional<double> to{};
    double volatilityShift = 0;
    std::optional<double> drift{};

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.at, laterDateField("at", "When the position is valued. If left out: its first expiry."));
        field(self.spots, spotsField);
        field(self.from,
              withRange(nonNegative,
                        levelField("from", "From", "Without `spots`, the start of a window to draw in full detail.")));
        field(self.to, levelField("to", "To", "The end of that window."));
        field(self.volatilityShift, volatilityShiftField);
        field(self.drift, driftField);
    }

    void check(const Checker& checker) const;
};

struct Profit {
    double at = 0;
    double expiry = 0;
    bool outlasts = false;
    double cost = 0;
    std::vector<double> spots{};
    std::vector<double> profits{};
    double errorEstimate = 0;
    std::vector<double> breakEvens{};
    std::optional<double> best{};
    std::optional<double> worst{};
    std::optional<double> probability{};
    std::optional<double> probabilityError{};
    std::vector<double> density{};
    std::vector<double> span{};
    std::vector<Level> levels{};
    std::optional<Greeks> greeks{};
    std::optional<Greeks> greekErrorEstimates{};
    bool dependsOnPath = false;
    std::vector<std::string> assumptions{};
    std::vector<std::string> warnings{};
    std::vector<WarningCode> warningCodes{};

    static constexpr AnswerKind answer{"Profit", "A position's value on a date less its cost, interest aside."};

    static void members(const auto& self, auto&& member) {
        member(self.at, {"at"});
        member(self.expiry, {"expiry", "The first expiry, or a year if no leg has one."});
        member(self.outlasts, {"outlasts", "Whether some leg lives beyond that, and so counts at its model value."});
        member(self.cost, {"cost", "Negative for a credit."});
        member(self.spots, {"spots"});
        member(self.profits, {"profits", "One for each spot."});
        member(self.errorEstimate, {"errorEstimate", "The largest among the profits."});
        member(self.breakEvens, {"breakEvens", "Every spot at which a gain or a loss begins or ends."});
        member(self.best.value_or(NAN), {"best", "The highest profit over all spots; null if unbounded.", true});
        member(self.worst.value_or(NAN), {"worst", "The lowest profit over all spots; null if unbounded.", true});
        member(self.probability.value_or(NAN),
               {"probability",
                "Of a profit above zero. Null if that depends on the path, and some leg has not yet expired.", true});
        member(self.probabilityError, {"probabilityError", "Its standard error, if it is simulated."});
        member(unlessEmpty(self.density),
               {"density", "Of the price on the date, at each spot, unless that is certain."});
        member(self.span, {.name = "span",
                           .help = "The usual range of spots, which the default ones cover whatever the window.",
                           .typeScript = "[from: number, to: number]"});
        member(self.levels, {"levels"});
        member(self.greeks, {"greeks", "If asked for: the position's on the date, at today's spot."});
        member(self.greekErrorEstimates,
               {"greekErrorEstimates", "As in a result, unless every leg's value is certain."});
        member(self.dependsOnPath, {"dependsOnPath", "Whether the profit depends on how the price gets to each spot."});
        member(self.assumptions, {"assumptions", "Sentences on what the values take for granted."});
        warningMembers(self, member);
    }
};

/// The spots that show a position best. They do not depend on the date.
Range usualSpotsOf(const Request& request);

JobPtr<Profit> startProfit(const ProfitRequest& request);

}  // namespace optionscope
