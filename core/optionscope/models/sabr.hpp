#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/cev.hpp"

namespace optionscope {

/// dS = (r - q) S dt + sigma S^beta dz and d sigma = nu sigma dw, from sigma = alpha, absorbed at zero (Hagan, Kumar,
/// Lesniewski and Woodward 2002).
struct Sabr {
    double alpha = 2;
    double beta = 0.5;
    double nu = 0.5;
    double rho = -0.3;

    static constexpr Kind kind{"sabr", "SABR",
                               "CEV with a scale σ that is itself random, lognormal, and never reverts."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.state = StateVariable::variance,
                                                    .varianceDiffusion = VarianceDiffusion::lognormal,
                                                    .hasSeveralFactors = true,
                                                    .mayBeAbsorbed = true,
                                                    .checksMarket = true,
                                                    .scaleField = "alpha",
                                                    .termStructureField = "beta"};

    static void fields(auto& self, auto&& field) {
        field(self.alpha, {.name = "alpha",
                           .label = "Scale α",
                           .help = "Today's volatility at a price of 1. At the spot it is αS^(β − 1).",
                           .required = true,
                           .range = nonNegative});
        field(self.beta, {.name = "beta",
                          .label = "Elasticity β",
                          .help = "At 1 the price moves in proportion to itself, and at 0 by amounts.",
                          .required = true,
                          .range = {0, 1},
                          .usual = {0, 1}});
        field(self.nu, {.name = "nu",
                        .label = "Vol of vol ν",
                        .help = "The volatility of the scale. 0 gives CEV.",
                        .required = true,
                        .range = nonNegative,
                        .limit = 100,
                        .unlikely = 15,
                        .usual = {0, 1.5}});
        field(self.rho, rhoField("Of the price and its volatility."));
    }

    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;
    /// The model while its scale stays where it is today.
    [[nodiscard]] Cev backbone() const { return {alpha, beta}; }
    [[nodiscard]] LognormalVolatility lognormalVolatility(const Market& market) const {
        return {volatilityToday(market, 0), beta, nu, rho};
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the volatility at today's price, αS^(β − 1), through α alone.";
    [[nodiscard]] double volatilityToday(const Market& market, std::size_t asset) const {
        return backbone().volatilityToday(market, asset);
    }
    void shiftVolatility(const Market& market, std::size_t /*asset*/, double by) {
        alpha += by * std::pow(market.spot[0], 1 - beta);
    }
    void scaleVolatility(double factor) { alpha *= factor; }
    [[nodiscard]] double logDeviation(const Market& market, std::size_t asset, double time) const {
        return backbone().logDeviation(market, asset, time);
    }
    /// A random scale takes some paths to zero however low it starts.
    [[nodiscard]] std::optional<double> absorptionThreshold() const {
        return beta < 1 && nu > 0 ? std::optional(0.0) : backbone().absorptionThreshold();
    }

    [[nodiscard]] Matrix factorCorrelation(std::size_t /*assetCount*/) const { return Correlation(rho).matrix(2); }
    [[nodiscard]] Stepping stepping(double expiry) const;
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
