// The formulas of options on an extreme or an average of the path.

#include <cmath>

#include "optionscope/methods/formulas/averages.hpp"
#include "optionscope/methods/formulas/lookbacks.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {
namespace {

/// What the paths that pass the level and turn back add to a vanilla struck there.
void addTurningBackLines(std::vector<WorkingLine>& lines, const FlatMarket& flat, const LookbackParts& parts,
                         bool isMaximum) {
    const ExtremeParts& beyond = parts.beyond;
    if (beyond.rest == 0 && !beyond.directAndReflected) {
        lines.push_back({"Rest", "No path can pass L and turn back", 0});
        return;
    }
    const std::string s = operand(flat.logDeviation());
    const std::string a = operand(beyond.a);
    const std::string b = operand(beyond.beta);
    lines.insert(
        lines.end(),
        {{"a", "ln(L / S) / s = ln(" + operand(parts.level) + " / " + operand(flat.spot) + ") / " + s, beyond.a},
         {"b",
          "(r − q)T / s = (" + operand(flat.rate) + " − " + operand(flat.yield) + ") × " + operand(flat.time) + " / " +
              s,
          beyond.beta}});
    const std::string direct = isMaximum ? "exp(bs) N(s / 2 − a + b)" : "exp(bs) N(a − s / 2 − b)";
    const std::string reflected = isMaximum ? "exp(2ab) N(s / 2 − a − b)" : "exp(2ab) N(a − s / 2 + b)";
    if (!beyond.directAndReflected) {
        lines.push_back({"Rest",
                         "D S s (" + (isMaximum ? direct + " − " + reflected : reflected + " − " + direct) +
                             ") / 2b. That nears 0 / 0 as b nears 0, so it is found as the mean of its slope in b",
                         beyond.rest});
        return;
    }
    const auto [first, second] = *beyond.directAndReflected;
    const std::string opening = ") × N(" + (isMaximum ? s + " / 2 − " + a : a + " − " + s + " / 2");
    lines.insert(
        lines.end(),
        {{"G", direct + " = exp(" + b + " × " + s + opening + (isMaximum ? " + " : " − ") + b + ')', first},
         {"H", reflected + " = exp(2 × " + a + " × " + b + opening + (isMaximum ? " − " : " + ") + b + ')', second},
         {"Rest",
          std::string(isMaximum ? "D S s (G − H) / 2b = " : "D S s (H − G) / 2b = ") + operand(flat.discount()) +
              " × " + operand(flat.spot) + " × " + s + " × (" + operand(isMaximum ? first : second) + " − " +
              operand(isMaximum ? second : first) + ") / (2 × " + b + ')',
          beyond.rest}});
}

}  // namespace

Workings termsOf(const Lookback& lookback, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    const LookbackParts parts = lookbackParts(flat, lookback);
    const bool isMaximum = lookback.direction() > 0;
    const bool isFixed = lookback.style == LookbackStyle::fixed;
    const std::string extreme = isMaximum ? "maximum" : "minimum";
    const std::string vanilla = isMaximum ? "Call" : "Put";
    const Symbol other = isFixed ? Symbol{"K", lookback.strike} : Symbol{"F", flat.forward()};
    const auto gain = [isMaximum](const std::string& level, const std::string& against) {
        return '(' + (isMaximum ? level + " − " + against : against + " − " + level) + ')';
    };
    Workings workings{
        "A lookback is what it would pay if the " + extreme + " stayed at L, a " + (isMaximum ? "call" : "put") +
            " struck at L, and a rest for the paths that pass L and turn back (Goldman, Sosin and Gatto 1979; Conze "
            "and Viswanathan 1991).",
        {discountLine(flat),
         forwardLine(flat),
         spreadLine(flat),
         {"L", "The " + extreme + " so far" + (isFixed ? ", or the strike if that lies beyond it" : ""), parts.level},
         {"Secured",
          "D " + gain("L", other.name) + " = " + operand(flat.discount()) + " × " +
              gain(operand(parts.level), operand(other.value)),
          parts.secured}}};
    addBlackLines(workings.lines, BlackInputs::of(flat, isMaximum ? Right::call : Right::put, {"L", parts.level}),
                  {vanilla, parts.beyond.vanilla});
    addTurningBackLines(workings.lines, flat, parts, isMaximum);
    workings.lines.push_back({"Price",
                              "Secured + " + vanilla + " + Rest = " + operand(parts.secured) + " + " +
                                  operand(parts.beyond.vanilla) + " + " + operand(parts.beyond.rest),
                              price});
    return workings;
}

Workings termsOf(const Asian& asian, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    const AverageLaw law = geometricAverageLaw(problem, asian);
    const Symbol mean{"G", law.mean};
    const double deviation = std::sqrt(law.logVariance);
    Workings workings{
        "A geometric average of lognormal prices is lognormal (Kemna and Vorst 1990). Each moment's return counts in "
        "it by w, the weight of the fixings still to come." +
            meansNote(problem),
        {discountLine(flat),
         {"v", "√∫ σ²w² dt, the deviation of the average's logarithm", deviation},
         {"G",
          std::string("S exp(∫ (r − q − σ²/2) w dt + v²/2), the average's mean") +
              (asian.pastShare() > 0 ? ", scaled for the past fixings" : ""),
          law.mean}}};
    BlackInputs inputs{asian.right, {"D", flat.discount()}, mean, {"K", asian.strike}, {"v", deviation}};
    if (asian.style != AsianStyle::price) {
        workings.summary += " The option exchanges that average for the final price (Margrabe 1978).";
        inputs = {asian.right, inputs.discount, {"F", flat.forward()}, mean, {"s", std::sqrt(law.ratioVariance)}};
        workings.lines.insert(
            workings.lines.end(),
            {forwardLine(flat),
             {"s", "√∫ σ²(1 − w)² dt, the deviation of ln(final price / average)", inputs.logDeviation.value}});
    }
    addBlackLines(workings.lines, inputs, {"Price", price});
    return workings;
}

}  // namespace optionscope
