#include "optionscope/methods/formulas/compounds.hpp"

#include <algorithm>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {

double compoundPrice(const FlatMarket& market, const Compound& compound) {
    const Vanilla option = compound.optionAtExpiry();
    const Lognormal price{market.forward(), market.spread()};
    const auto marketThen = [&](double z) {
        return FlatMarket{price.atScore(z), market.rate, market.yield, market.volatility, option.expiry};
    };
    const auto gain = [&](double z) {
        return signOf(compound.right) * (europeanPrice(marketThen(z), option.right, option.strike) - compound.strike);
    };
    return market.discount() *
           expectation({.value = [&](double z) { return std::max(0.0, gain(z)); },
                        .kinks = {gain, [&](double z) { return marketThen(z).forward() - option.strike; }},
                        .rounding = market.time > 0 ? std::sqrt(option.expiry / market.time) : 0,
                        .growth = market.spread()});
}

}  // namespace optionscope
