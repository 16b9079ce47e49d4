#pragma once

#include <memory>
#include <vector>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/jumps.hpp"

namespace optionscope {

/// Black-Scholes with Poisson jumps (Merton 1976).
struct Merton {
    double volatility = 0.15;
    std::vector<JumpKind> jumps{JumpKind{}};

    static constexpr Kind kind{"merton", "Merton jumps", "The price moves continuously, and now and then jumps."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.hasIndependentReturns = true,
                                                    .hasCharacteristicFunction = true,
                                                    .boundsCharacteristicFunction = true,
                                                    .jumps = JumpTerms::list,
                                                    .checksMarket = true};

    static void fields(auto& self, auto&& field) {
        field(self.volatility, volatilityField);
        field(self.jumps, jumpsField(true));
    }

    void checkAgainst(const Market& /*market*/, double horizon, const Checker& checker) const {
        checkJumps(jumps, horizon, checker);
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the volatility between jumps, and leaves the jumps as they are.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return volatility; }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) { volatility += by; }
    void scaleVolatility(double factor) {
        volatility *= factor;
        scaleJumps(jumps, factor);
    }
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return std::sqrt((volatility * volatility + jumpVariance(jumps)) * time);
    }

    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t /*asset*/) const {
        return diffusionLogMoment(power, time) + jumpLogMoment(jumps, power, time);
    }
    [[nodiscard]] double logMomentBound(Complex power, double time, std::size_t /*asset*/) const {
        return diffusionLogMoment(power, time).real() + jumpLogMomentBound(jumps, power, time);
    }
    [[nodiscard]] Complex diffusionLogMoment(Complex power, double time) const {
        return (power * power - power) * (volatility * volatility * time / 2);
    }

    [[nodiscard]] Stepping stepping(double expiry) const {
        return withJumps({.isSmooth = true}, sourcesOf(jumps), expiry);
    }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const {
        return withJumps(BlackScholes{volatility}.stepper(setting), sourcesOf(jumps), setting);
    }
};

}  // namespace optionscope
