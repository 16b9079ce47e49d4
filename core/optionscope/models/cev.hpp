#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/capabilities.hpp"

namespace optionscope {

/// Constant elasticity of variance: dS = (r - q) S dt + sigma S^alpha dz, absorbed at zero (Cox and Ross 1976).
struct Cev {
    double sigma = 2;
    double alpha = 0.5;

    static constexpr Kind kind{
        "cev", "CEV",
        "The volatility is σS^(α − 1): it rises as the price falls if α is below 1, and with the price if above."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.localVolatility = LocalVolatilityForm::price,
                                                    .mayFallShort = true,
                                                    .mayBeAbsorbed = true,
                                                    .checksMarket = true,
                                                    .hasEquivalent = true,
                                                    .scaleField = "sigma"};

    static void fields(auto& self, auto&& field) {
        field(self.sigma, {.name = "sigma",
                           .label = "Scale σ",
                           .help = "The volatility at a price of 1.",
                           .required = true,
                           .range = nonNegative});
        field(self.alpha, {.name = "alpha",
                           .label = "Elasticity α",
                           .help = "1 gives Black-Scholes.",
                           .required = true,
                           .limit = 10,
                           .usual = {0, 2}});
    }

    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;
    /// Nearer to 1 than this, rounding in the model's own formulas would outweigh the difference.
    [[nodiscard]] std::optional<BlackScholes> equivalent(const Market& market) const {
        return std::abs(alpha - 1) < 1e-9 || sigma == 0 ? std::optional(BlackScholes{volatilityToday(market, 0)})
                                                        : std::nullopt;
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the volatility at today's price, σS^(α − 1), through σ alone.";
    [[nodiscard]] double volatilityToday(const Market& market, std::size_t /*asset*/) const {
        return sigma * std::pow(market.spot[0], alpha - 1);
    }
    void shiftVolatility(const Market& market, std::size_t /*asset*/, double by) {
        sigma += by * std::pow(market.spot[0], 1 - alpha);
    }
    [[nodiscard]] double localVolatility(double price, double /*time*/) const {
        return sigma * std::pow(price, alpha - 1);
    }
    void scaleVolatility(double factor) { sigma *= factor; }
    [[nodiscard]] double logDeviation(const Market& market, std::size_t /*asset*/, double time) const {
        return std::sqrt(variance(market, 0, time));
    }

    /// The variance of the log return between two times, if the price began at today's spot and kept to its forward.
    [[nodiscard]] double variance(const Market& market, double from, double to) const;
    /// Above an alpha of 1 the discounted price is a strict local martingale. This is the share of the forward by which
    /// the expected price falls short.
    [[nodiscard]] double shortfall(const Market& market, double time) const;
    [[nodiscard]] bool mayFallShort() const { return alpha > 1; }
    /// Below this standard deviation of the log price, fewer than one path in 100,000 is absorbed at zero. It is empty
    /// if none can be.
    [[nodiscard]] std::optional<double> absorptionThreshold() const {
        return alpha < 1 ? std::optional(std::min(0.15 / (1 - alpha), 1.5)) : std::nullopt;
    }

    [[nodiscard]] static Stepping stepping(double /*expiry*/) { return {.bridgesExactly = false, .isSmooth = true}; }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
