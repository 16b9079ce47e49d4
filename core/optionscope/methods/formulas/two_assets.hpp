#pragma once

#include "optionscope/methods/formulas/european.hpp"

// Given the second asset's final price the first is lognormal, so each of these is one integral of Black's formula.
// Unlike the bivariate-normal forms of Stulz (1982), that needs no special case for a correlation of ±1 or no
// volatility.

namespace optionscope {

struct TwoAssets {
    FlatMarket first;
    FlatMarket second;
    double correlation = 0;
};

TwoAssets twoAssetsOf(const Problem& problem);

/// Any weights. With opposite signs and no strike it is Margrabe's (1978) exchange formula, with no integral.
double twoAssetBasketPrice(const TwoAssets& assets, const Basket& basket);

double twoAssetRainbowPrice(const TwoAssets& assets, const Rainbow& rainbow);

/// The integrand of those formulas, where the second asset's standard normal is `z`.
struct GivenSecond {
    double second = 0;  ///< its final price
    double meanOfFirst = 0;
    double meanPayoff = 0;
};
GivenSecond givenSecond(const TwoAssets& assets, const Basket& basket, double z);
GivenSecond givenSecond(const TwoAssets& assets, const Rainbow& rainbow, double z);

/// Kirk's (1995) approximation: takes the second asset plus the strike to be lognormal. Its forward must be positive.
double kirkSpreadPrice(const TwoAssets& assets, const Spread& spread);

}  // namespace optionscope
