#pragma once

#include <cmath>
#include <memory>

#include "optionscope/market/path_block.hpp"
#include "optionscope/math/complex.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/terms.hpp"

namespace optionscope {

/// Black-Scholes with the short rate dr = reversion (longRate - r) dt + rateVolatility dz (Vasicek 1977; Merton 1973).
/// The market's rate is today's.
struct BlackScholesVasicek {
    double volatility = 0.2;
    double reversion = 0.5;
    double longRate = 0.05;
    double rateVolatility = 0.02;
    double rho = -0.2;

    static constexpr Kind kind{"black-scholes-vasicek", "Random interest rate",
                               "Black-Scholes with a Vasicek short rate, which starts at the market's. Each path is "
                               "discounted at its own rates."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.isLognormal = true,
                                                    .hasCharacteristicFunction = true,
                                                    .state = StateVariable::shortRate,
                                                    .resumes = true,
                                                    .hasSeveralFactors = true,
                                                    .checksMarket = true};

    static void fields(auto& self, auto&& field) {
        field(self.volatility, volatilityField);
        field(self.reversion, {.name = "reversion",
                               .label = "Reversion",
                               .help = "How fast the rate is pulled to its long-run level, per year.",
                               .required = true,
                               .range = nonNegative,
                               .limit = 1e4,
                               .usual = {0, 3}});
        field(self.longRate, {.name = "longRate",
                              .label = "Long-run rate",
                              .help = "The level that the rate is pulled to.",
                              .required = true,
                              .unit = Unit::fraction,
                              .limit = 100,
                              .unlikely = 0.5,
                              .usual = {-0.02, 0.15}});
        field(self.rateVolatility,
              {.name = "rateVolatility",
               .label = "Rate volatility",
               .help = "The standard deviation of a year's change in the rate itself, reversion aside.",
               .required = true,
               .unit = Unit::fraction,
               .range = nonNegative,
               .limit = 100,
               .unlikely = 0.15,
               .usual = {0, 0.06}});
        field(self.rho, rhoField("Of the price and the rate."));
    }

    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;

    static constexpr std::string_view vegaHelp = "Vega moves the asset's volatility, and leaves the rate's as it is.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return volatility; }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) { volatility += by; }
    void scaleVolatility(double factor) { volatility *= factor; }
    static void resume(Market& market, double shortRate) { market.rate = shortRate; }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return std::sqrt(logVariance(time));
    }

    /// Today's price of 1 paid at that time.
    [[nodiscard]] double bond(const Market& market, double time) const;
    /// The variance of the log price at that time.
    [[nodiscard]] double logVariance(double time) const;
    /// The logarithm of the risk-neutral mean price over the forward, which is the mean when paths count by their
    /// discount.
    [[nodiscard]] double convexity(double time) const;
    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t /*asset*/) const {
        return (power * power - power) * (logVariance(time) / 2);
    }

    /// The normals are the asset's, the rate's, and one for the part of the rate's integral that those leave open.
    [[nodiscard]] Matrix factorCorrelation(std::size_t /*assetCount*/) const {
        return {{1, rho, 0}, {rho, 1, 0}, {0, 0, 1}};
    }
    [[nodiscard]] static Stepping stepping(double /*expiry*/) { return {.bridgesExactly = false, .isSmooth = true}; }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
