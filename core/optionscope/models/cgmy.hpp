#pragma once

#include <cmath>
#include <memory>
#include <optional>

#include "optionscope/models/black_scholes.hpp"
#include "optionscope/models/capabilities.hpp"

namespace optionscope {

/// Jumps of log size x arrive at the rate C exp(-G |x|) / |x|^(1 + Y) downwards, and likewise with M upwards (Carr,
/// Geman, Madan and Yor 2002).
struct Cgmy {
    double c = 0.5;
    double g = 6;
    double m = 14;
    double y = 0.5;

    static constexpr Kind kind{
        "cgmy", "CGMY", "The price moves only by jumps, and Y sets how much of its movement the small ones make."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{
        .hasIndependentReturns = true, .hasCharacteristicFunction = true, .hasEquivalent = true, .scaleField = "c"};

    static void fields(auto& self, auto&& field) {
        field(self.c, {.name = "c",
                       .label = "Activity C",
                       .help = "It scales the rate of jumps of every size.",
                       .required = true,
                       .range = nonNegative,
                       .usual = {0.02, 2}});
        field(self.g, {.name = "g",
                       .label = "Decay of falls G",
                       .help = "The larger it is, the thinner the left tail.",
                       .required = true,
                       .range = positive,
                       .limit = 1e6,
                       .usual = {2, 20}});
        field(self.m, {.name = "m",
                       .label = "Decay of rises M",
                       .help = "The larger it is, the thinner the right tail. Above 1, the price has a mean.",
                       .required = true,
                       .range = {.least = 1, .excludesLeast = true},
                       .limit = 1e6,
                       .usual = {5, 40}});
        field(self.y, {.name = "y",
                       .label = "Fine structure Y",
                       .help = "0 gives variance-gamma, and towards 2 the small jumps merge into a diffusion. Below 0, "
                               "a year has finitely many.",
                       .required = true,
                       .range = {-1, 2},
                       .usual = {0, 1.5}});
    }

    void check(const Checker& checker) const;
    [[nodiscard]] std::optional<BlackScholes> equivalent(const Market& /*market*/) const {
        return c == 0 ? std::optional(BlackScholes{0}) : std::nullopt;
    }

    static constexpr std::string_view vegaHelp =
        "Vega moves the standard deviation of one year's log return, through C alone.";
    [[nodiscard]] double volatilityToday(const Market& /*market*/, std::size_t /*asset*/) const { return deviation(); }
    void shiftVolatility(const Market& /*market*/, std::size_t /*asset*/, double by) {
        c = std::pow(deviation() + by, 2) / unitVariance();
    }
    void scaleVolatility(double factor);
    [[nodiscard]] double logDeviation(const Market& /*market*/, std::size_t /*asset*/, double time) const {
        return deviation() * std::sqrt(time);
    }

    /// The variance of one year's log return, for each unit of C.
    [[nodiscard]] double unitVariance() const;
    [[nodiscard]] double deviation() const { return std::sqrt(c * unitVariance()); }
    [[nodiscard]] Complex logMoment(Complex power, double time, std::size_t asset) const;

    [[nodiscard]] static Stepping stepping(double /*expiry*/) { return {.bridgesExactly = false}; }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
