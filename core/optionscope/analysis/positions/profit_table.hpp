#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optionscope/analysis/positions/position.hpp"

namespace optionscope {

struct ProfitTableRequest : Request {
    std::optional<std::vector<double>> spots{};
    std::optional<std::vector<double>> times{};
    int rows = 21;
    int columns = 8;
    double volatilityShift = 0;

    static void fields(auto& self, auto&& field) {
        Request::fields(self, field);
        field(self.spots, spotsField);
        field(self.times, {.name = "times",
                           .label = "Dates",
                           .help = "In increasing order, up to the first expiry.",
                           .unit = Unit::years,
                           .range = nonNegative,
                           .limit = 1000,
                           .longest = 1000});
        field(self.rows, {.name = "rows",
                          .label = "Rows",
                          .help = "Without `spots`, the number of round prices about the spot.",
                          .range = {.least = 1},
                          .limit = 200});
        field(self.columns, {.name = "columns",
                             .label = "Columns",
                             .help = "Without `times`, the most dates from today to the first expiry.",
                             .range = {.least = 2},
                             .limit = 200});
        field(self.volatilityShift, volatilityShiftField);
    }

    void check(const Checker& checker) const;
};

struct ProfitTable {
    double cost = 0;
    std::vector<double> spots{};
    std::vector<double> times{};
    std::vector<std::vector<double>> profits{};
    double errorEstimate = 0;
    std::vector<std::string> assumptions{};

    static constexpr AnswerKind answer{"ProfitTable", "A position's profit by date and price."};

    static void members(const auto& self, auto&& member) {
        member(self.cost, {"cost", "Negative for a credit."});
        member(self.spots, {"spots"});
        member(self.times, {"times"});
        member(self.profits, {"profits", "For each time, a list with a profit for each spot."});
        member(self.errorEstimate, {"errorEstimate", "The largest among the profits."});
        member(self.assumptions, {"assumptions", "Sentences on what the values take for granted."});
    }
};

JobPtr<ProfitTable> startProfitTable(const ProfitTableRequest& request);

}  // namespace optionscope
