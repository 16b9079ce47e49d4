#include "optionscope/methods/formulas/compounds.hpp"

#include <algorithm>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {

namespace {

/// Holds what stays the same from one z to the next.
class Decisions {
public:
    Decisions(const FlatMarket& market, const FlatMarket& later, const Compound& compound)
        : compound_(compound),
          option_(compound.optionAtExpiry()),
          price_{market.forward(), market.logDeviation()},
          later_(later) {}

    [[nodiscard]] FlatMarket marketAt(double z) const {
        return {price_.atScore(z), later_.rate, later_.yield, later_.volatility, option_.expiry};
    }

    [[nodiscard]] CompoundDecision at(double z) const {
        const FlatMarket then = marketAt(z);
        const double option = europeanPrice(then, option_.right, option_.strike);
        return {then.spot, option, signOf(compound_.right) * (option - compound_.strike)};
    }

private:
    const Compound& compound_;
    Vanilla option_;
    Lognormal price_;
    FlatMarket later_;
};

}  // namespace

CompoundDecision compoundDecisionAt(double z, const FlatMarket& market, const FlatMarket& later,
                                    const Compound& compound) {
    return Decisions(market, later, compound).at(z);
}

double compoundPrice(const FlatMarket& market, const FlatMarket& later, const Compound& compound) {
    const Decisions decisions(market, later, compound);
    const auto gain = [&](double z) { return decisions.at(z).gain; };
    return market.discount() *
           expectation(
               {.value = [&](double z) { return std::max(0.0, gain(z)); },
                .kinks = {gain, [&](double z) { return decisions.marketAt(z).forward() - compound.underlying.strike; }},
                .rounding =
                    market.logDeviation() > 0 ? decisions.marketAt(0).logDeviation() / market.logDeviation() : 0,
                .growth = market.logDeviation()});
}

}  // namespace optionscope
