#pragma once

#include <memory>
#include <vector>

#include "optionscope/market/path_block.hpp"
#include "optionscope/models/capabilities.hpp"
#include "optionscope/models/periods.hpp"
#include "optionscope/models/stepping.hpp"
#include "optionscope/models/terms.hpp"

namespace optionscope {

/// Each period's return is drawn from a list of observed ones, all shifted in the logarithm so that the price grows at
/// the risk-neutral rate (Benninga, Steinmetz and Stroughair, section 5).
struct Resampling {
    /// The example is made up: small moves, with one bad week.
    std::vector<double> returns{0.012, -0.018, 0.031, 0.004,  -0.009, 0.022, -0.035, 0.015, 0.007, -0.002,
                                0.041, -0.013, 0.019, -0.088, 0.026,  0.009, -0.021, 0.014, 0.033, -0.006};
    double periodsPerYear = 52;

    static constexpr Kind kind{
        "resampling", "Observed returns",
        "Each period's return is drawn from a list that you give, shifted to the risk-neutral mean."};
    static constexpr AssetRange assets{1, 1};
    static constexpr ModelCapabilities capabilities{.checksMarket = true, .isEmpirical = true};

    static void fields(auto& self, auto&& field) {
        field(self.returns,
              {.name = "returns",
               .label = "Returns",
               .help = "One for each period observed, as the change over the price: 0.012 is a rise of 1.2%.",
               .required = true,
               .range = {.least = -1, .excludesLeast = true},
               .limit = 1000,
               .longest = 100'000});
        field(self.periodsPerYear, periodsField);
    }

    void checkAgainst(const Market& market, double horizon, const Checker& checker) const;

    static constexpr std::string_view vegaHelp =
        "Vega moves the yearly volatility of the listed returns, by scaling all their logarithms alike.";
    /// The yearly volatility of the listed returns themselves.
    [[nodiscard]] double volatilityToday(const Market& market, std::size_t asset) const;
    void shiftVolatility(const Market& market, std::size_t asset, double by);
    void scaleVolatility(double factor);
    [[nodiscard]] double logDeviation(const Market& market, std::size_t asset, double time) const {
        return volatilityToday(market, asset) * std::sqrt(time);
    }

    [[nodiscard]] Stepping stepping(double expiry) const {
        return {.dates = periodEnds(periodsPerYear, expiry), .periodsPerYear = periodsPerYear, .takesMoreSteps = false};
    }
    [[nodiscard]] std::unique_ptr<PathStepper> stepper(const StepSetting& setting) const;
};

}  // namespace optionscope
