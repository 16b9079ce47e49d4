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

double PriceLaw::densityByDifference(double price, double spread) const {
    const double shift = 2e-4 * std::min(spread, 1.0) * price;
    return std::max(0.0, tail(Right::put, price + shift).chance - tail(Right::put, price - shift).chance) / (2 * shift);
}

bool needsOnlyLaw(const Contract& contract) {
    const std::vector<Leg> legs = legsOf(contract);
    return !exercisesEarly(contract) && std::all_of(legs.begin(), legs.end(), [](const Leg& leg) {
        return isPathIndependent(asContract(leg.contract));
    });
}

Estimate estimateFrom(const PriceLaw& law, const Problem& problem) {
    const auto discounted = [discount = problem.discount(problem.timeLeft())](double value, double error) {
        return Estimate{.price = discount * value, .errorEstimate = discount * error};
    };
    if (const auto* vanilla = std::get_if<Vanilla>(&problem.contract))
        return discounted(law.option(vanilla->right, vanilla->strike), law.optionError(vanilla->strike));
    if (const auto* forward = std::get_if<Forward>(&problem.contract))
        return discounted(law.mean() - forward->strike, 1e-13 * (law.mean() + forward->strike));
    const auto& digital = std::get<Digital>(problem.contract);
    const Tail paying = law.tail(digital.right, digital.strike);
    const double error = law.chanceError(digital.strike);
    return digital.pays == Pays::cash ? discounted(digital.cash * paying.chance, digital.cash * error)
                                      : discounted(paying.value, digital.strike * error + 1e-13 * law.mean());
}

}  // namespace optionscope
