#pragma once

#include <memory>
#include <optional>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/terms.hpp"

namespace optionscope {

/// Geometric Brownian motion: dS = (r - q) S dt + volatility S dz (Black and Scholes 1973; Merton 1973).
struct BlackScholes {
    CurvePerAsset volatility = 0.2;
    std::optional<Correlation> correlation{};

    static constexpr Kind kind{"black-scholes", "Black-Scholes",
                               "The price moves continuously, with a known volatility, and ends lognormal."};
    static constexpr AssetRange assets{1, assetLimit};
    static constexpr ModelCapabilities capabilities{.hasIndependentReturns = true,
                                                    .isLognormal = true,
                                                    .hasCharacteristicFunction = true,
                                                    .localVolatility = LocalVolatilityForm::time,
                                                    .hasSeveralFactors = true,
                                                    .dependsOnTime = true};

    static void fields(auto& self, auto&& field) {
        field(self.volatility, volatilityField);
        field(self.correlation,
              {.name = "correlation",
               .label = "Correlation",
               .help = "Of the assets' returns: one number for every pair, or a matrix. If left out: 0.",
               .range = {-1, 1},
               .usual = {-1, 1},
               .severalAssets = true});
    }

    void check(const Checker& checker) const { warnIfUncorrelated(correlation, checker); }

    static constexpr std::string_view vegaHelp = "Vega moves the volatility, by the same amount at every time.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t asset) const {
        return volatility[asset].today();
    }
    void shiftVolatility(const Market& market, std::size_t asset, double by) {
        volatility.set(asset, market.assetCount(), volatility[asset].moved(by));
    }
    void scaleVolatility(double factor) {
        volatility.update([factor](const Curve& curve) { return curve.moved(0, factor); });
    }
    void delay(double years) {
        volatility.update([years](const Curve& curve) { return curve.delayed(years); });
    }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t asset, double time) const {
        return volatility[asset].rootMeanSquare(0, time) * std::sqrt(time);
    }
    [[nodiscard]] double localVolatility(double /*price*/, double time) const { return volatility[0].after(time); }
    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const {
        return (power * power - power) * (std::pow(volatility[asset].rootMeanSquare(0, time), 2) * time / 2);
    }

    [[nodiscard]] Matrix factorCorrelation(std::size_t assetCount) const {
        return correlation.value_or(0.0).matrix(assetCount);
    }
    [[nodiscard]] Stepping stepping(double expiry) const;
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
