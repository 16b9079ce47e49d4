#pragma once

#include <cmath>
#include <memory>

#include "optionscope/market/path_block.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/periods.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/terms.hpp"

namespace optionscope {

/// Duan's (1995) risk-neutral GARCH(1,1). A period's log return has the variance h and the standard normal z, and the
/// next period's variance is omega + alpha h (z - lambda)² + beta h.
struct Garch {
    double omega = 4e-6;
    double alpha = 0.1;
    double beta = 0.86;
    double lambda = 0.4;
    double h0 = 0.00016;
    double periodsPerYear = 252;

    static constexpr Kind kind{"garch", "GARCH",
                               "Each period's variance follows from the last period's variance and return."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.state = StateVariable::variance, .checksMarket = true};

    static void fields(auto& self, auto&& field) {
        field(self.omega, {.name = "omega",
                           .label = "Constant ω",
                           .help = "The part of each period's variance that does not depend on the past.",
                           .required = true,
                           .range = nonNegative,
                           .limit = 100});
        field(self.alpha, {.name = "alpha",
                           .label = "Reaction α",
                           .help = "The weight of the last squared shock.",
                           .required = true,
                           .range = nonNegative,
                           .limit = 100,
                           .usual = {0, 0.3}});
        field(self.beta, {.name = "beta",
                          .label = "Memory β",
                          .help = "The weight of the last variance.",
                          .required = true,
                          .range = nonNegative,
                          .limit = 100,
                          .usual = {0.5, 1}});
        field(self.lambda, {.name = "lambda",
                            .label = "Risk premium λ",
                            .help = "Positive makes a fall raise the variance more than a rise does.",
                            .required = true,
                            .limit = 100,
                            .usual = {-1, 1}});
        field(self.h0, {.name = "h0",
                        .label = "First variance",
                        .help = "Of the first period's log return: 0.00016 a day is about 20% a year.",
                        .required = true,
                        .range = nonNegative,
                        .limit = 100});
        field(self.periodsPerYear, periodsField);
    }

    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;
    /// The share of the variance that is expected to last from one period to the next.
    [[nodiscard]] double persistence() const { return alpha * (1 + lambda * lambda) + beta; }

    static constexpr std::string_view vegaHelp =
        "Vega moves only the first period's volatility, as a yearly figure. Later periods feel it through α and β.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const {
        return std::sqrt(h0 * periodsPerYear);
    }
    void shiftVolatility(const Market& market, std::size_t asset, double by) {
        h0 = std::pow(volatilityToday(market, asset) + by, 2) / periodsPerYear;
    }
    void scaleVolatility(double factor) {
        omega *= factor * factor;
        h0 *= factor * factor;
    }
    [[nodiscard]] double logDeviation(const Market& market, std::size_t asset, double time) const;

    [[nodiscard]] Stepping stepping(double expiry) const {
        return {.dates = periodEnds(periodsPerYear, expiry), .isSmooth = true, .periodsPerYear = periodsPerYear};
    }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
