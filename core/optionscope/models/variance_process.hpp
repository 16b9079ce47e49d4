#pragma once

#include <memory>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/models/stepping.hpp"

namespace optionscope {

/// One asset's variance: dV = kappa (theta - V) dt + xi V^exponent dz, with dz correlated rho with the asset's own.
struct VarianceProcess {
    double v0 = 0;
    double kappa = 0;
    double theta = 0;
    double xi = 0;
    double rho = 0;
    double exponent = 0.5;

    /// These are the expected variance at a time, and its expected integral up to then.
    [[nodiscard]] double mean(double time) const;
    [[nodiscard]] double meanIntegral(double time) const;
    /// Heston's (1993) log moment, for an exponent of ½. It is infinite at a real power whose moment has exploded by
    /// then.
    [[nodiscard]] Complex logMoment(Complex power, double time) const;
};

inline constexpr Field v0Field{.name = "v0",
                               .label = "Variance today",
                               .help = "The square of today's volatility: 0.04 for 20%.",
                               .required = true,
                               .range = nonNegative,
                               .limit = 1e4,
                               .unlikely = 3,
                               .usual = {0, 0.3}};
inline constexpr Field kappaField{.name = "kappa",
                                  .label = "Reversion κ",
                                  .help = "How fast the variance is pulled to its long-run level, per year.",
                                  .required = true,
                                  .range = nonNegative,
                                  .limit = 1e4,
                                  .usual = {0, 10}};
inline constexpr Field longVarianceField{.name = "theta",
                                         .label = "Long-run variance θ",
                                         .help = "The level that the variance is pulled to.",
                                         .required = true,
                                         .range = nonNegative,
                                         .limit = 1e4,
                                         .unlikely = 3,
                                         .usual = {0, 0.3}};
inline constexpr Field xiField{.name = "xi",
                               .label = "Vol of vol ξ",
                               .help = "The volatility of the variance. Feller's condition, 2κθ ≥ ξ², need not hold.",
                               .required = true,
                               .range = nonNegative,
                               .limit = 1000,
                               .unlikely = 15,
                               .usual = {0, 2}};

Stepping varianceStepping(const std::vector<VarianceProcess>& processes, double expiry);
/// Takes the assets' normals, then their variances'.
std::unique_ptr<PathStepper> varianceStepper(const std::vector<VarianceProcess>& processes, const StepSetting& setting);

}  // namespace optionscope
