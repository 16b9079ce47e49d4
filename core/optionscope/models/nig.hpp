#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/capabilities.hpp"

namespace optionscope {

/// Normal inverse Gaussian: Brownian motion with drift, run on an inverse Gaussian clock (Barndorff-Nielsen 1997).
struct Nig {
    double alpha = 10;
    double beta = -4;
    double delta = 0.3;

    static constexpr Kind kind{"nig", "Normal inverse Gaussian",
                               "The price moves only by jumps, with more small ones than under variance-gamma."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{
        .hasIndependentReturns = true, .hasCharacteristicFunction = true, .hasEquivalent = true};

    static void fields(auto& self, auto&& field) {
        field(self.alpha, {.name = "alpha",
                           .label = "Steepness α",
                           .help = "The larger it is, the thinner both tails.",
                           .required = true,
                           .range = {.least = 0.5, .excludesLeast = true},
                           .limit = 1e6,
                           .usual = {6, 40}});
        field(self.beta, {.name = "beta",
                          .label = "Skew β",
                          .help = "Negative skews to the left. It lies between −α and α − 1.",
                          .required = true,
                          .limit = 1e6,
                          .usual = {-12, 3}});
        field(self.delta, {.name = "delta",
                           .label = "Scale δ",
                           .help = "Per year. With no skew, a year's variance is δ / α.",
                           .required = true,
                           .range = nonNegative,
                           .limit = 1e6,
                           .usual = {0.05, 1.5}});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] std::optional<BlackScholes> equivalent(const Market& /*market*/) const {
        return delta == 0 ? std::optional(BlackScholes{0}) : std::nullopt;
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the standard deviation of one year's log return, through δ alone.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return deviation(); }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) {
        delta = std::pow(deviation() + by, 2) / unitVariance();
    }
    void scaleVolatility(double factor);
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return deviation() * std::sqrt(time);
    }

    /// The variance of one year's log return, for each unit of δ.
    [[nodiscard]] double unitVariance() const;
    [[nodiscard]] double deviation() const { return std::sqrt(delta * unitVariance()); }
    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const;

    [[nodiscard]] static Stepping stepping(double /*expiry*/) { return {.bridgesExactly = false}; }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
