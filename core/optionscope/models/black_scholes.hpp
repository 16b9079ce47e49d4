#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "optionscope/market/correlation.hpp"
#include "optionscope/market/path_block.hpp"
#include "optionscope/math/lognormal.hpp"

namespace optionscope {

/// Geometric Brownian motion: dS = (r - q) S dt + volatility S dz (Black and Scholes 1973; Merton 1973).
struct BlackScholes {
    PerAsset volatility = 0.2;
    std::optional<Correlation> correlation{};

    static constexpr Kind kind{"black-scholes", "Black-Scholes",
                               "The price moves continuously, with constant volatility, and ends lognormal."};

    static void fields(auto& self, auto&& field) {
        field(self.volatility, {.name = "volatility",
                                .label = "Volatility",
                                .help = "The standard deviation of one year's log return.",
                                .required = true,
                                .unit = Unit::fraction,
                                .range = nonNegative,
                                .limit = 1000,
                                .unlikely = 3,
                                .usual = {0.01, 0.8}});
        field(self.correlation,
              {.name = "correlation",
               .label = "Correlation",
               .help = "Of the assets' returns: one number for every pair, or a matrix. If left out: 0.",
               .range = {-1, 1},
               .usual = {-1, 1},
               .severalAssets = true});
    }

    void check(const Checker& checker) const {
        if (checker.assetCount() > 1 && !correlation)
            checker.warn("No correlation is given, so the assets are taken as independent.");
    }

    /// One factor for each asset.
    [[nodiscard]] Matrix factorCorrelation(std::size_t assetCount) const {
        return correlation.value_or(0.0).matrix(assetCount);
    }

    [[nodiscard]] double volatilityToday(std::size_t asset) const { return volatility[asset]; }
    void setVolatilityToday(std::size_t asset, std::size_t assetCount, double value) {
        volatility.set(asset, assetCount, value);
    }

    [[nodiscard]] Lognormal priceLaw(const Market& market, std::size_t asset, double time) const {
        return {market.forward(asset, time), volatility[asset] * std::sqrt(time)};
    }

    /// Exact for steps of any length. The first time is today.
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const Market& market, std::span<const double> times) const;
};

}  // namespace optionscope
