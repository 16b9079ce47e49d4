#include "optionscope/methods/formulas/price_law.hpp"

#include <algorithm>
#include <cmath>

namespace optionscope {

Tail PriceLaw::tail(Right side, double level) const {
    if (level <= 0) return side == Right::call ? Tail{1 - chanceOfZero(), mean()} : Tail{};
    const Tail found = tailBeyond(side, level);
    // Outside these bounds only by the stated error.
    return {std::clamp(found.chance, 0.0, 1.0), std::clamp(found.value, 0.0, mean())};
}

double PriceLaw::option(Right right, double strike) const {
    const double intrinsic = std::max(0.0, signOf(right) * (forward() - strike));
    if (strike <= 0) return intrinsic;
    return std::min(std::max(optionAt(right, strike), intrinsic), right == Right::call ? forward() : strike);
}

double PriceLaw::optionAt(Right right, double strike) const {
    const Tail paying = tailBeyond(right, strike);
    return signOf(right) * (paying.value - strike * paying.chance) + (right == Right::call ? forward() - mean() : 0);
}

double PriceLaw::densityByDifference(double price, double logDeviation) const {
    const double shift = 2e-4 * std::min(logDeviation, 1.0) * price;
    return std::max(0.0, tail(Right::put, price + shift).chance - tail(Right::put, price - shift).chance) / (2 * shift);
}

bool needsOnlyLaw(const Contract& contract) {
    const std::vector<Leg> legs = legsOf(contract);
    return !exercisesEarly(contract) && std::all_of(legs.begin(), legs.end(), [](const Leg& leg) {
        return linearPayoffOf(asContract(leg.contract)).has_value();
    });
}

Estimate estimateFrom(const PriceLaw& law, const Problem& problem) {
    const auto discounted = [discount = problem.discount(problem.timeLeft())](double value, double error) {
        return Estimate{.price = discount * value, .errorEstimate = discount * error};
    };
    const LinearPayoff payoff = linearPayoffOf(problem.contract).value();
    const auto [cash, shares, side, level, isOption] = payoff;
    if (isOption) return discounted(law.option(*side, level), law.optionError(level));
    const double rounding = 1e-13 * std::abs(shares) * law.mean();
    if (!side) return discounted(payoff.at(law.mean()), rounding + 1e-13 * std::abs(cash));
    const Tail paying = law.tail(*side, level);
    return discounted(cash * paying.chance + shares * paying.value,
                      (std::abs(cash) + std::abs(shares) * level) * law.chanceError(level) + rounding);
}

}  // namespace optionscope
