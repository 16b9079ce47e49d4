#pragma once

#include <optional>
#include <vector>

#include "optionscope/methods/formulas/price_law.hpp"

namespace optionscope {

// Laws that are lognormal once something else is known.

/// One lognormal outcome. Its mean is `value / chance`, which alone could overflow.
struct MixtureTerm {
    double chance = 1;
    double value = 0;
    double variance = 0;  ///< of the logarithm
    int jumps = 0;

    [[nodiscard]] Tail tail(Right side, double level) const;
    [[nodiscard]] double option(Right right, double strike) const;
};

/// Whatever chance the terms leave over is `ruin`, that of a price of zero.
PriceLawPtr mixtureLaw(std::vector<MixtureTerm> terms, double ruin = 0);
PriceLawPtr lognormalLaw(double mean, double logDeviation);

/// Merton's series: a term for each count of each kind of jump, down to a chance of 1e-18. Empty if there would be more
/// than 200,000.
std::vector<MixtureTerm> mertonTerms(const Merton& model, double forward, double time);
double ruinChance(const Merton& model, double time);

/// Black's formula averaged over the gamma clock, for a time above zero.
PriceLawPtr gammaMixtureLaw(const VarianceGamma& model, double forward, double time);

/// Black's formula averaged over the price just after the problem's only cash dividend (Haug, Haug and Lewis 2003).
PriceLawPtr oneDividendLaw(const Problem& problem, const Dividend& dividend, double time);

}  // namespace optionscope
