#include "optionscope/methods/formulas/compounds.hpp"

#include <algorithm>

#include "optionscope/math/lognormal.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {

double compoundPrice(const FlatMarket& market, const FlatMarket& later, const Compound& compound) {
    const Vanilla option = compound.optionAtExpiry();
    const Lognormal price{market.forward(), market.spread()};
    const auto marketThen = [&](double z) {
        return FlatMarket{price.atScore(z), later.rate, later.yield, later.volatility, option.expiry};
    };
    const auto gain = [&](double z) {
        return signOf(compound.right) * (europeanPrice(marketThen(z), option.right, option.strike) - compound.strike);
    };
    return market.discount() *
           expectation({.value = [&](double z) { return std::max(0.0, gain(z)); },
                        .kinks = {gain, [&](double z) { return marketThen(z).forward() - option.strike; }},
                        .rounding = market.spread() > 0 ? marketThen(0).spread() / market.spread() : 0,
                        .growth = market.spread()});
}

}  // namespace optionscope
