#pragma once

#include "optionscope/methods/formulas/european.hpp"

// The terms of two approximations to an American vanilla. Each needs a volatility, a time and a strike above zero, and
// an option with one exercise boundary.

namespace optionscope {

/// A call on the same terms, or the call that is worth as much as a put: the spot and the strike change places, and so
/// do the rate and the yield (McDonald and Schroder 1998).
struct EquivalentCall {
    FlatMarket market;
    double strike = 0;

    static EquivalentCall of(const FlatMarket& market, Right right, double strike);

    /// Whether exercise never earns more than rounding.
    [[nodiscard]] bool isEuropean() const;
    /// Whether the holder exercises only between two prices.
    [[nodiscard]] bool hasTwoBoundaries() const { return !isEuropean() && market.yield < 0; }
    /// bT + 2σ√T, which sets how far Bjerksund and Stensland's trigger lies above its level at expiry.
    [[nodiscard]] double reach() const { return market.carry() * market.time + 2 * market.logDeviation(); }
};

/// What both approximations give.
struct AmericanTerms {
    /// The logarithm of how far the spot is past the price at which the holder exercises; negative short of it.
    double overshoot = 0;
    /// The largest power of the spot in `held`.
    double steepness = 0;
    /// The value of waiting. Past that price it is only the formula continued.
    double held = 0;
};

/// Barone-Adesi and Whaley (1987): the European value, plus A (S / S*)^γ.
struct QuadraticTerms : AmericanTerms {
    double exponent = 0;     ///< γ
    double critical = 0;     ///< S*
    double coefficient = 0;  ///< A
    double european = 0;
    double premium = 0;
};

QuadraticTerms quadraticTerms(const FlatMarket& market, Right right, double strike);

/// Bjerksund and Stensland (1993): a call that is exercised when the price first reaches a flat trigger.
struct FlatTriggerTerms : AmericanTerms {
    double beta = 0;
    double atExpiry = 0;   ///< B₀, the exercise boundary with no time left
    double perpetual = 0;  ///< B∞, that of a call that never expires. It may be infinite
    double h = 0;
    double trigger = 0;
    // The values today of the trigger less the strike, paid on reaching it, and of the asset and the strike that change
    // hands at expiry if it is never reached.
    double atTrigger = 0;
    double asset = 0;
    double cash = 0;
};

FlatTriggerTerms flatTriggerTerms(const EquivalentCall& call);

}  // namespace optionscope
