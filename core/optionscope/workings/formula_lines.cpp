#include "optionscope/workings/formula_lines.hpp"

#include <cmath>
#include <utility>

#include "optionscope/math/normal.hpp"
#include "optionscope/schema/text.hpp"

namespace optionscope {

std::string operand(double value) { return value < 0 ? "(−" + toText(-value, 6) + ')' : toText(std::abs(value), 6); }

WorkingLine discountLine(const FlatMarket& flat, std::string name, const std::string& time) {
    return {std::move(name), "exp(−r" + time + ") = exp(−" + operand(flat.rate) + " × " + operand(flat.time) + ')',
            flat.discount()};
}

WorkingLine forwardLine(const FlatMarket& flat, std::string name, const std::string& time) {
    return {std::move(name),
            "S exp((r − q)" + time + ") = " + operand(flat.spot) + " × exp((" + operand(flat.rate) + " − " +
                operand(flat.yield) + ") × " + operand(flat.time) + ')',
            flat.forward()};
}

WorkingLine spreadLine(const FlatMarket& flat, std::string name, const std::string& time) {
    return {std::move(name), "σ√" + time + " = " + operand(flat.volatility) + " × √" + operand(flat.time),
            flat.logDeviation()};
}

std::vector<WorkingLine> marketLines(const Problem& problem) {
    const FlatMarket flat = flatMarketOf(problem);
    const std::string time = " × " + operand(flat.time) + ')';
    const bool hasRandomRate = stateOf(problem.model) == StateVariable::shortRate;
    return {{"D",
             hasRandomRate ? "Vasicek's bond price, exp(−yield T) = exp(−" + operand(flat.rate) + time
                           : discountLine(flat).arithmetic,
             problem.discount(flat.time)},
            {"F", problem.paysDividends() ? "The forward, net of cash dividends" : forwardLine(flat).arithmetic,
             problem.forward(0, flat.time)}};
}

std::string meansNote(const Problem& problem) {
    return problem.hasCurves() ? " Each rate, yield and variance is its mean over the time that it multiplies." : "";
}

BlackInputs BlackInputs::of(const FlatMarket& flat, Right right, Symbol strike) {
    return {right, {"D", flat.discount()}, {"F", flat.forward()}, std::move(strike), {"s", flat.logDeviation()}};
}

std::array<Symbol, 2> addChanceLines(std::vector<WorkingLine>& lines, const BlackInputs& inputs) {
    const auto& [right, discount, forward, strike, logDeviation, mark] = inputs;
    const auto [d1, d2] = blackScores(right, forward.value, strike.value, logDeviation.value);
    const std::string opening = right == Right::call ? "N(" : "N(−";
    std::array chances{Symbol{opening + "d₁" + mark + ')', normalCdf(signOf(right) * d1)},
                       Symbol{opening + "d₂" + mark + ')', normalCdf(signOf(right) * d2)}};
    if (!std::isfinite(d1)) {
        for (const Symbol& chance : chances)
            lines.push_back({chance.name, "It is already certain whether the option pays", chance.value});
        return chances;
    }
    lines.insert(
        lines.end(),
        {{"d₁" + mark,
          "ln(" + forward.name + " / " + strike.name + ") / " + logDeviation.name + " + " + logDeviation.name +
              " / 2 = ln(" + operand(forward.value) + " / " + operand(strike.value) + ") / " +
              operand(logDeviation.value) + " + " + operand(logDeviation.value / 2),
          d1},
         {"d₂" + mark,
          "d₁" + mark + " − " + logDeviation.name + " = " + operand(d1) + " − " + operand(logDeviation.value), d2},
         {chances[0].name, "The standard normal distribution function", chances[0].value},
         {chances[1].name,
          (right == Right::call ? "The chance of ending above " : "The chance of ending below ") + strike.name,
          chances[1].value}});
    return chances;
}

void addBlackLines(std::vector<WorkingLine>& lines, const BlackInputs& inputs, const Symbol& value) {
    const auto [first, second] = addChanceLines(lines, inputs);
    const auto difference = [&](const std::string& asset, const std::string& cash) {
        return '(' + (inputs.right == Right::call ? asset + " − " + cash : cash + " − " + asset) + ')';
    };
    lines.push_back({value.name,
                     inputs.discount.name + ' ' +
                         difference(inputs.forward.name + ' ' + first.name, inputs.strike.name + ' ' + second.name) +
                         " = " + operand(inputs.discount.value) + " × " +
                         difference(operand(inputs.forward.value) + " × " + operand(first.value),
                                    operand(inputs.strike.value) + " × " + operand(second.value)),
                     value.value});
}

}  // namespace optionscope
