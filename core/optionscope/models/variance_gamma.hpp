#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/capabilities.hpp"

namespace optionscope {

/// Variance-gamma: Brownian motion with drift, run on a gamma clock (Madan, Carr and Chang 1998).
struct VarianceGamma {
    double sigma = 0.2;   ///< Volatility per square root of clock time.
    double nu = 0.3;      ///< Variance of the clock per year; 0 gives Black-Scholes.
    double theta = -0.1;  ///< Drift on the clock; negative skews to the left.

    static constexpr Kind kind{"variance-gamma", "Variance-gamma",
                               "The price moves only by jumps: many small ones and a few large."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{
        .hasIndependentReturns = true, .hasCharacteristicFunction = true, .hasEquivalent = true};

    static void fields(auto& self, auto&& field) {
        field(self.sigma, {.name = "sigma",
                           .label = "Volatility σ",
                           .help = "Per square root of the gamma clock's time.",
                           .required = true,
                           .unit = Unit::fraction,
                           .range = nonNegative,
                           .limit = 1000,
                           .unlikely = 3,
                           .usual = {0.01, 0.8}});
        field(self.nu, {.name = "nu",
                        .label = "Clock variance ν",
                        .help = "Per year. It fattens both tails; 0 gives Black-Scholes.",
                        .required = true,
                        .range = nonNegative,
                        .limit = 1000,
                        .usual = {0, 1.5}});
        field(self.theta, {.name = "theta",
                           .label = "Skew θ",
                           .help = "The drift on the gamma clock. Negative skews to the left.",
                           .required = true,
                           .limit = 1000,
                           .usual = {-0.5, 0.5}});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] std::optional<BlackScholes> equivalent(const Market& /*market*/) const {
        return nu < 1e-15 ? std::optional(BlackScholes{sigma}) : std::nullopt;
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves σ, and leaves the clock variance ν and the skew θ as they are.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return sigma; }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) { sigma += by; }
    void scaleVolatility(double factor) {
        sigma *= factor;
        theta *= factor;
    }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return std::sqrt((sigma * sigma + theta * theta * nu) * time);
    }

    /// The expected log growth of the price for each unit of the clock.
    [[nodiscard]] double clockGrowth() const { return theta + sigma * sigma / 2; }
    /// The drift per year that offsets it.
    [[nodiscard]] double omega() const { return std::log1p(-nu * clockGrowth()) / nu; }
    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const;

    [[nodiscard]] static Stepping stepping(double /*expiry*/) { return {.bridgesExactly = false}; }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
