#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "optionscope/schema/error.hpp"
#include "optionscope/schema/field.hpp"

namespace optionscope {

enum class Greek { delta, gamma, vega, theta, rho };

constexpr auto choices(Greek /*unused*/) {
    return std::array{Kind{"delta", "Delta"}, Kind{"gamma", "Gamma"}, Kind{"vega", "Vega"}, Kind{"theta", "Theta"},
                      Kind{"rho", "Rho"}};
}

inline constexpr std::array allGreeks{Greek::delta, Greek::gamma, Greek::vega, Greek::theta, Greek::rho};

/// Sensitivities of the price. One that has no finite value is left empty, and a warning says why.
struct Greeks {
    std::vector<double> delta{};    ///< one for each asset
    std::vector<double> gamma{};    ///< one for each asset
    std::vector<double> vega{};     ///< one for each asset, per 1.00 of volatility
    std::optional<double> theta{};  ///< per year of passing time
    std::optional<double> rho{};    ///< per 1.00 of the interest rate

    /// One Greek's values: for each asset, just one, or none.
    [[nodiscard]] std::vector<double> operator[](Greek greek) const;
    void set(Greek greek, std::size_t asset, double value);
};

/// Two simulated estimates, biased low and high.
struct Bounds {
    double lower = 0;
    double upper = 0;
    double lowerStandardError = 0;
    double upperStandardError = 0;
};

/// What every method gives.
struct Estimate {
    double price = 0;
    std::optional<double> standardError{};  ///< from simulations
    std::optional<double> errorEstimate{};  ///< not expected to be exceeded, bias included
    std::optional<Greeks> greeks{};
    std::optional<Greeks> greekStandardErrors{};
    std::vector<double> controlCoefficients{};  ///< of a simulation's control variates
    std::optional<Bounds> bounds{};
    std::optional<double> inSamplePrice{};  ///< on the paths that an exercise rule was fitted to
    Warnings warnings{};

    /// Unless it is there already.
    void warn(const std::string& warning);
};

/// sum += weight * term, in the price and in the Greeks that both have.
void addScaled(Estimate& sum, double weight, const Estimate& term);

}  // namespace optionscope
