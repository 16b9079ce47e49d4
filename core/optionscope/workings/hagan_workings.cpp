#include <cmath>

#include "optionscope/methods/formulas/hagan.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {

Workings haganWorkings(const Problem& leg) {
    const Vanilla option = asVanilla(leg.contract).value();
    const double time = leg.timeLeft();
    const HaganTerms terms = HaganTerms::of(leg, option.strike, time);
    const Symbol price{"Price", leg.discount(time) * haganValue(leg, option.right, option.strike, time).value()};
    Workings workings{
        "An expansion for short times gives an implied volatility, and Black's formula turns it into a price.",
        marketLines(leg)};
    std::vector<WorkingLine>& lines = workings.lines;
    const double logDeviation = terms.volatility() * std::sqrt(time);
    if (logDeviation == 0) {
        lines.push_back(
            {price.name, "The volatility plays no part here, so this is the payoff at F, discounted", price.value});
        return workings;
    }
    lines.insert(
        lines.end(),
        {{"a", "α for the forward: the root mean square of α × (growth still to come)^(1 − β)", terms.alpha},
         {"L", "ln(F / K) = ln(" + operand(terms.forward) + " / " + operand(option.strike) + ')',
          std::log(terms.forward / option.strike)},
         {"A", "a / (P [1 + (1 − β)²L² / 24 + (1 − β)⁴L⁴ / 1920]), where P is (FK)^((1 − β) / 2)", terms.backbone},
         {"z", "ν P L / a", terms.z},
         {"B", "z / ln[(√(1 − 2ρz + z²) + z − ρ) / (1 − ρ)], which is 1 where z is 0", terms.smile},
         {"C", "1 + [(1 − β)²a² / 24P² + ρβνa / 4P + (2 − 3ρ²)ν² / 24] T", terms.correction},
         {"σ", "A B C = " + operand(terms.backbone) + " × " + operand(terms.smile) + " × " + operand(terms.correction),
          terms.volatility()},
         {"s", "σ√T = " + operand(terms.volatility()) + " × √" + operand(time), logDeviation}});
    addBlackLines(
        lines,
        {option.right, {"D", leg.discount(time)}, {"F", terms.forward}, {"K", option.strike}, {"s", logDeviation}},
        price);
    return workings;
}

}  // namespace optionscope
