#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/heston.hpp"

namespace optionscope {

/// dV = kappa (theta - V) dt + xi V^exponent dz, with V the asset's variance (Hull and White 1987).
struct StochasticVolatility {
    double v0 = 0.04;
    double kappa = 2;
    double theta = 0.04;
    double xi = 1.5;
    double rho = -0.5;
    double exponent = 1;

    static constexpr Kind kind{"stochastic-volatility", "Stochastic volatility",
                               "As Heston, but the variance's noise may be any power of it."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.state = StateVariable::variance,
                                                    .varianceDiffusion = VarianceDiffusion::other,
                                                    .hasSeveralFactors = true,
                                                    .hasEquivalent = true,
                                                    .termStructureField = kappaField.name};

    static void fields(auto& self, auto&& field) {
        field(self.v0, v0Field);
        field(self.kappa, kappaField);
        field(self.theta, longVarianceField);
        field(self.xi, xiField);
        field(self.rho, rhoField("Of the price and its variance."));
        field(self.exponent, {.name = "exponent",
                              .label = "Exponent",
                              .help = "Of the variance in its own noise: ½ gives Heston, and 1 a lognormal variance.",
                              .required = true,
                              .range = nonNegative,
                              .limit = 3,
                              .usual = {0.5, 1.5}});
    }

    void check(const Checker& checker) const {
        // Andersen and Piterbarg (2007), proposition 2.5.
        if (rho > 0 && xi > 0 && exponent > 0.5 && exponent <= 1.5) {
            checker.warn(
                WarningCode::strictLocalMartingale,
                "With this exponent and a positive ρ the expected price falls short of the forward, because of paths "
                "too rare to simulate. Prices that rest on very high outcomes may be off by more than their standard "
                "error.");
        }
    }
    [[nodiscard]] std::optional<Heston> equivalent(const Market& /*market*/) const {
        return exponent == 0.5 ? std::optional(Heston{v0, kappa, theta, xi, rho}) : std::nullopt;
    }

    [[nodiscard]] VarianceProcess process() const { return {v0, kappa, theta, xi, rho, exponent}; }
    static constexpr std::string_view vegaHelp =
        "Vega moves only today's volatility, the root of today's variance. The long-run variance stays, so any "
        "reversion wears the move off.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const {
        return std::sqrt(v0);
    }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) {
        v0 = std::pow(std::sqrt(v0) + by, 2);
    }
    void scaleVolatility(double factor) {
        v0 *= factor * factor;
        theta *= factor * factor;
        xi *= std::pow(factor, 2 - 2 * exponent);
    }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return std::sqrt(process().meanIntegral(time));
    }

    [[nodiscard]] Matrix factorCorrelation(std::size_t /*assetCount*/) const { return Correlation(rho).matrix(2); }
    [[nodiscard]] Stepping stepping(double expiry) const { return varianceStepping({process()}, expiry); }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const {
        return varianceStepper({process()}, setting);
    }
};

}  // namespace optionscope
