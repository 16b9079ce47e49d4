#pragma once

#include <memory>

#include "optionscope/contracts/contract.hpp"
#include "optionscope/valuation/estimate.hpp"
#include "optionscope/valuation/problem.hpp"

namespace optionscope {

/// The outcomes strictly above a level (for a call) or strictly below it (for a put).
struct Tail {
    double chance = 0;
    double value = 0;  ///< the expected price, counting only those outcomes
};

/// The distribution of one asset's price at one time. With a random interest rate, paths count by their discount.
class PriceLaw {
public:
    virtual ~PriceLaw() = default;

    [[nodiscard]] virtual double mean() const = 0;
    /// May be infinite.
    [[nodiscard]] virtual double variance() const = 0;
    [[nodiscard]] virtual double chanceOfZero() const { return 0; }
    [[nodiscard]] Tail tail(Right side, double level) const;
    /// The expected payoff; for a call whose asset's mean falls short of its forward, the put's plus parity.
    [[nodiscard]] double option(Right right, double strike) const;
    [[nodiscard]] virtual double density(double price) const = 0;
    /// What the error in `option` is not expected to exceed.
    [[nodiscard]] virtual double optionError(double strike) const { return 1e-13 * (mean() + strike); }
    /// The same for a tail's chance. That of its value is the level times this.
    [[nodiscard]] virtual double chanceError(double /*level*/) const { return 1e-12; }
    /// A smaller time value is too near its own error to tell an implied volatility.
    [[nodiscard]] virtual double leastTellingOption(double strike) const { return 1000 * optionError(strike); }

protected:
    // For levels above zero.
    [[nodiscard]] virtual Tail tailBeyond(Right side, double level) const = 0;
    [[nodiscard]] virtual double optionAt(Right right, double strike) const;
    [[nodiscard]] virtual double forward() const { return mean(); }

    /// For a law with no formula for it. `logDeviation` is the scale on which it bends, in the logarithm.
    [[nodiscard]] double densityByDifference(double price, double logDeviation) const;
};

using PriceLawPtr = std::unique_ptr<const PriceLaw>;

/// Whether every leg is European and has a linear payoff, such as a vanilla's or a digital's, which a law alone prices.
bool needsOnlyLaw(const Contract& contract);
/// Of a problem with one such contract, from the law at its expiry.
Estimate estimateFrom(const PriceLaw& law, const Problem& problem);

}  // namespace optionscope
