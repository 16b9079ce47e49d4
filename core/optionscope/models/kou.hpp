#pragma once

#include <memory>

#include "optionscope/math/complex.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/jumps.hpp"
#include "optionscope/models/terms.hpp"

namespace optionscope {

/// Black-Scholes with Poisson jumps whose log size is exponential, either upwards or downwards (Kou 2002).
struct Kou {
    double volatility = 0.16;
    double intensity = 1;
    double upProbability = 0.4;
    double upSize = 0.1;    ///< This is 1 / η₁ in the paper.
    double downSize = 0.2;  ///< This is 1 / η₂ in the paper.

    static constexpr Kind kind{"kou", "Kou jumps",
                               "The price moves continuously, and jumps up or down by exponential amounts."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.hasIndependentReturns = true,
                                                    .hasCharacteristicFunction = true,
                                                    .jumps = JumpTerms::intensity,
                                                    .checksMarket = true};

    static void fields(auto& self, auto&& field) {
        field(self.volatility, volatilityField);
        field(self.intensity, intensityField);
        field(self.upProbability, {.name = "upProbability",
                                   .label = "Share upwards",
                                   .help = "The chance that a jump is upwards.",
                                   .required = true,
                                   .unit = Unit::fraction,
                                   .range = {0, 1},
                                   .usual = {0, 1}});
        field(self.upSize, {.name = "upSize",
                            .label = "Mean rise",
                            .help = "Of the log price, in a jump upwards. At 1 the price would have no mean.",
                            .required = true,
                            .unit = Unit::fraction,
                            .range = {0, 0.99},
                            .usual = {0, 0.3}});
        field(self.downSize, {.name = "downSize",
                              .label = "Mean fall",
                              .help = "Of the log price, in a jump downwards.",
                              .required = true,
                              .unit = Unit::fraction,
                              .range = nonNegative,
                              .limit = 10,
                              .unlikely = 2,
                              .usual = {0, 0.4}});
    }

    void checkAgainst(const Market& /*market*/, double horizon, const Checker& checker) const {
        checkJumpCount(intensity * horizon, checker.at("intensity"));
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the volatility between jumps, and leaves the jumps as they are.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return volatility; }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) { volatility += by; }
    void scaleVolatility(double factor);
    [[nodiscard]] double logDeviation(const Market& market, std::size_t asset, double time) const;

    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const;

    [[nodiscard]] Stepping stepping(double expiry) const;
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
