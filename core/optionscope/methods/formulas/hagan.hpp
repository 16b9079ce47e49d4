#pragma once

#include <optional>

#include "optionscope/contracts/terms.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The implied volatility of a European option under SABR, by the expansion for short times of Hagan, Kumar, Lesniewski
/// and Woodward (2002), equation 2.17.
struct HaganTerms {
    double forward = 0;
    /// The forward's own α. With a drift, it is the constant that gives the same variance up to expiry.
    double alpha = 0;
    double backbone = 0;  ///< The volatility if ν and the time were 0.
    double z = 0;
    double smile = 1;       ///< z / x(z)
    double correction = 1;  ///< For the time to expiry. Far outside the expansion's range it is negative.

    [[nodiscard]] double volatility() const { return backbone * smile * correction; }

    /// For a problem under SABR.
    static HaganTerms of(const Problem& problem, double strike, double time);
};

/// The option's expected payoff by that volatility. It is empty if the volatility is negative.
std::optional<double> haganValue(const Problem& problem, Right right, double strike, double time);

}  // namespace optionscope
