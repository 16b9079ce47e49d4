#include "optionscope/methods/formulas/hull_white.hpp"

#include <cmath>

#include "optionscope/math/decay.hpp"
#include "optionscope/math/normal.hpp"
#include "optionscope/math/quadrature.hpp"

namespace optionscope {

std::array<double, 3> hullWhiteTerms(const Problem& problem) {
    const VarianceProcess process = std::get<Heston>(problem.model).process(0);
    const Vanilla option = asVanilla(problem.contract).value();
    const FlatMarket market = flatMarketOf(problem);
    const double base = europeanPrice(market, option.right, option.strike);
    const double logDeviation = market.logDeviation();
    if (logDeviation < 1e-20 || option.strike == 0) return {base, 0, 0};

    // Each weighs the expected variance by how much of a shock to it is felt over the time then left.
    const auto overTime = [&](const RealFunction& weight) {
        return integrate([&](double left) { return process.mean(market.time - left) * weight(left); },
                         {0, market.time});
    };
    const double kappa = process.kappa;
    const double once = overTime([=](double left) { return decayIntegral(kappa, left); });
    const double squared = overTime([=](double left) { return std::pow(decayIntegral(kappa, left), 2) / 2; });
    const double twice = overTime(
        [=](double left) { return left * left * (expRemainder(1, -kappa * left) - expRemainder(2, -kappa * left)); });

    // The price's slope in the total variance, and that slope's derivatives in the log price, by Hermite's recurrence.
    const double d2 = std::log(market.forward() / option.strike) / logDeviation - logDeviation / 2;
    std::array<double, 5> slope{market.discount() * option.strike * normalDensity(d2) / (2 * logDeviation)};
    for (int n = 1; n < 5; ++n)
        slope.at(n) = -(d2 * slope.at(n - 1) + (n > 1 ? (n - 1) * slope.at(n - 2) / logDeviation : 0)) / logDeviation;

    const double leverage = process.rho * process.xi;
    return {base, leverage * once * slope[1],
            process.xi * process.xi * squared * (slope[2] - slope[1]) / 2 +
                leverage * leverage * (twice * slope[2] + once * once * (slope[4] - slope[3]) / 4)};
}

}  // namespace optionscope
