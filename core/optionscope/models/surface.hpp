#pragma once

#include "optionscope/math/matrix.hpp"
#include "optionscope/models/surface_fit.hpp"
#include "optionscope/schema/validation.hpp"

namespace optionscope {

/// Implied volatilities of European options, on the forward net of cash dividends.
struct Surface {
    std::vector<double> expiries{0.25, 1, 2};
    std::vector<double> strikes{80, 90, 100, 110, 120};
    Matrix volatilities{
        {0.26, 0.228, 0.2, 0.182, 0.178}, {0.245, 0.223, 0.204, 0.189, 0.18}, {0.238, 0.222, 0.208, 0.197, 0.189}};

    static void fields(auto& self, auto&& field) {
        field(self.expiries, {.name = "expiries",
                              .label = "Expiries",
                              .help = "In increasing order.",
                              .required = true,
                              .unit = Unit::years,
                              .range = positive,
                              .limit = 100,
                              .longest = 100});
        field(self.strikes, {.name = "strikes",
                             .label = "Strikes",
                             .help = "In increasing order.",
                             .required = true,
                             .unit = Unit::money,
                             .range = positive,
                             .limit = moneyLimit,
                             .longest = 500});
        field(self.volatilities, {.name = "volatilities",
                                  .label = "Volatilities",
                                  .help = "One row for each expiry, with one for each strike.",
                                  .required = true,
                                  .unit = Unit::fraction,
                                  .range = {.least = 0.001},
                                  .limit = 5,
                                  .longest = 500});
    }
    void check(const Checker& checker) const;

    /// Refuses arbitrage that is beyond noise, and warns of the rest, with its strike and expiry.
    void checkArbitrage(const Market& market, const Checker& checker) const;
    /// Rows with a little arbitrage count as noisy.
    [[nodiscard]] std::vector<SmileRow> rows(const Market& market) const;

    bool operator==(const Surface&) const = default;
};

}  // namespace optionscope
