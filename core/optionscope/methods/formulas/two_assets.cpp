#include "optionscope/methods/formulas/two_assets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optionscope/math/quadrature.hpp"

namespace optionscope {
namespace {

/// The two final prices given the second one's standard normal.
class Conditional {
public:
    explicit Conditional(const TwoAssets& assets)
        : explained_(assets.correlation * assets.first.logDeviation()),
          left_(assets.first.logDeviation() * std::sqrt((1 - assets.correlation) * (1 + assets.correlation))),
          firstForward_(assets.first.forward()),
          secondLaw_{assets.second.forward(), assets.second.logDeviation()},
          discount_(assets.first.discount()) {}

    [[nodiscard]] double second(double z) const { return secondLaw_.atScore(z); }
    [[nodiscard]] double meanOfFirst(double z) const {
        return firstForward_ * std::exp(explained_ * (z - explained_ / 2));
    }

    /// E[max(weight * first - strike, 0)]
    [[nodiscard]] double callOnFirst(double z, double weight, double strike) const {
        const double sign = weight < 0 ? -1 : 1;
        return blackValue(weight < 0 ? Right::put : Right::call, sign * weight * meanOfFirst(z), sign * strike, left_);
    }

    [[nodiscard]] double meanPayoff(const Basket& basket, double z) const {
        // A put is a call with every sign reversed.
        const double sign = signOf(basket.right);
        return callOnFirst(z, sign * basket.weights[0], sign * (basket.strike - basket.weights[1] * second(z)));
    }

    [[nodiscard]] double meanPayoff(const Rainbow& rainbow, double z) const {
        const double sign = signOf(rainbow.right);
        const double strike = sign * rainbow.strike;
        // With signs reversed for a put, either the better of two gains is paid, or the worse.
        const bool better = (rainbow.on == RainbowOn::max) == (rainbow.right == Right::call);
        const double floor = std::max(sign * second(z), strike);
        const double beyondFloor = callOnFirst(z, sign, floor);
        return better ? floor - strike + beyondFloor : callOnFirst(z, sign, strike) - beyondFloor;
    }

    [[nodiscard]] double presentValue(RealFunction value, std::vector<RealFunction> kinks) const {
        const double growth = std::max(std::abs(explained_), secondLaw_.logDeviation);
        return discount_ *
               expectation({std::move(value), std::move(kinks), growth > 0 ? left_ / (2 * growth) : 0, growth});
    }

private:
    double explained_;  ///< the part of the first asset's log deviation that moves with the second
    double left_;
    double firstForward_;
    Lognormal secondLaw_;
    double discount_;
};

/// The log deviation of the first asset against something whose log return is `share` of the second's.
double logDeviationAgainst(const TwoAssets& assets, double share) {
    const double first = assets.first.logDeviation();
    const double second = share * assets.second.logDeviation();
    return std::sqrt(std::pow(first - second, 2) + 2 * (1 - assets.correlation) * first * second);
}

}  // namespace

TwoAssets twoAssetsOf(const Problem& problem) {
    return {flatMarketOf(problem, 0), flatMarketOf(problem, 1), flatCorrelationOf(problem)[1][0]};
}

double twoAssetBasketPrice(const TwoAssets& assets, const Basket& basket) {
    // A put is a call with every sign reversed.
    const double sign = signOf(basket.right);
    const double first = sign * basket.weights[0];
    const double second = sign * basket.weights[1];
    const double strike = sign * basket.strike;
    if (strike == 0 && first * second < 0) {
        return assets.first.discount() *
               blackValue(first > 0 ? Right::call : Right::put, std::abs(first) * assets.first.forward(),
                          std::abs(second) * assets.second.forward(), logDeviationAgainst(assets, 1));
    }
    const Conditional given(assets);
    const auto continuation = [&](double z) { return strike - second * given.second(z); };
    return given.presentValue([&](double z) { return given.meanPayoff(basket, z); },
                              {[&](double z) { return first * given.meanOfFirst(z) - continuation(z); }, continuation});
}

double twoAssetRainbowPrice(const TwoAssets& assets, const Rainbow& rainbow) {
    const Conditional given(assets);
    const auto value = [&](double z) { return given.meanPayoff(rainbow, z); };
    return given.presentValue(value, {[&](double z) { return given.second(z) - rainbow.strike; },
                                      [&](double z) { return given.meanOfFirst(z) - rainbow.strike; },
                                      [&](double z) { return given.meanOfFirst(z) - given.second(z); }});
}

GivenSecond givenSecond(const TwoAssets& assets, const Basket& basket, double z) {
    const Conditional given(assets);
    return {given.second(z), given.meanOfFirst(z), given.meanPayoff(basket, z)};
}

GivenSecond givenSecond(const TwoAssets& assets, const Rainbow& rainbow, double z) {
    const Conditional given(assets);
    return {given.second(z), given.meanOfFirst(z), given.meanPayoff(rainbow, z)};
}

double kirkSpreadPrice(const TwoAssets& assets, const Spread& spread) {
    const double continuation = assets.second.forward() + spread.strike;
    return assets.first.discount() * blackValue(spread.right, assets.first.forward(), continuation,
                                                logDeviationAgainst(assets, assets.second.forward() / continuation));
}

}  // namespace optionscope
