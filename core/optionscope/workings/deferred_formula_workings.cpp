// The formulas of options that are settled, in part, on a date before their last.

#include <algorithm>

#include "optionscope/math/normal.hpp"
#include "optionscope/methods/formulas/compounds.hpp"
#include "optionscope/methods/formulas/deferred_terms.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {

Workings termsOf(const Chooser& chooser, const Problem& problem, double price) {
    const FlatMarket whole = flatMarketOf(problem);
    const auto [before, after] = splitAt(problem, chooser.choice);
    const ChooserParts parts = chooserParts(whole, before, after, chooser.strike);
    Workings workings{
        "By put-call parity, a chooser is a call to expiry T, and n puts struck at K′ that end at the choice t "
        "(Rubinstein 1991)." +
            meansNote(problem),
        {discountLine(whole), forwardLine(whole), spreadLine(whole)}};
    std::vector<WorkingLine>& lines = workings.lines;
    addBlackLines(lines, BlackInputs::of(whole, Right::call, {"K", chooser.strike}), {"Call", parts.call});
    const std::string rest = " × " + operand(after.time) + ')';
    lines.insert(lines.end(), {{"n", "exp(−q(T − t)) = exp(−" + operand(after.yield) + rest, parts.puts},
                               {"K′",
                                "K exp(−(r − q)(T − t)) = " + operand(chooser.strike) + " × exp(−(" +
                                    operand(after.rate) + " − " + operand(after.yield) + ')' + rest,
                                parts.putStrike},
                               discountLine(before, "D′", "t"),
                               forwardLine(before, "F′", "t"),
                               spreadLine(before, "s′", "t")});
    addBlackLines(lines,
                  {Right::put,
                   {"D′", before.discount()},
                   {"F′", before.forward()},
                   {"K′", parts.putStrike},
                   {"s′", before.logDeviation()},
                   "′"},
                  {"Put", parts.put});
    lines.push_back({"Price",
                     "Call + n Put = " + operand(parts.call) + " + " + operand(parts.puts) + " × " + operand(parts.put),
                     price});
    return workings;
}

Workings termsOf(const ForwardStart& option, const Problem& problem, double price) {
    const auto [before, after] = splitAt(problem, option.start);
    const ForwardStartParts parts = forwardStartParts(before, after, option.right, option.moneyness);
    const FlatMarket& unit = parts.perUnit;
    Workings workings{
        "At its start t, the option is worth the price then times V, the value of an option on a price of 1 that is "
        "struck at the moneyness m and has τ years to run. "
        "One unit of the asset at the start is worth A today (Rubinstein 1991)." +
            meansNote(problem),
        {{"τ", "T − t = " + operand(problem.timeLeft()) + " − " + operand(before.time), unit.time},
         discountLine(unit, "D", "τ"),
         {"F",
          "exp((r − q)τ) = exp((" + operand(unit.rate) + " − " + operand(unit.yield) + ") × " + operand(unit.time) +
              ')',
          unit.forward()},
         spreadLine(unit, "s", "τ")}};
    addBlackLines(workings.lines, BlackInputs::of(unit, option.right, {"m", option.moneyness}), {"V", parts.option});
    workings.lines.insert(workings.lines.end(),
                          {{"A",
                            "S exp(−qt) = " + operand(before.spot) + " × exp(−" + operand(before.yield) + " × " +
                                operand(before.time) + ')',
                            parts.delivery},
                           {"Price", "A V = " + operand(parts.delivery) + " × " + operand(parts.option), price}});
    return workings;
}

Workings termsOf(const Compound& compound, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    const FlatMarket later = flatMarketOf(problemAfter(problem, flat.time, compound.optionAtExpiry()));
    const double mean = price / flat.discount();
    WorkingTable table{
        "M is the area under the last column, over all z. Given z, the price at the compound's expiry is F exp(sz − "
        "s²/2).",
        {"z", "Price then", "Underlying option", "Payoff", "Density of z", "Payoff × density"}};
    for (int halves = -8; halves <= 8; ++halves) {
        const double z = halves / 2.0;
        const CompoundDecision then = compoundDecisionAt(z, flat, later, compound);
        const double payoff = std::max(then.gain, 0.0);
        table.rows.push_back({z, then.price, then.option, payoff, normalDensity(z), payoff * normalDensity(z)});
    }
    return {
        "Given the standard normal z that sets the price at the compound's expiry T, Black-Scholes gives the "
        "underlying option's value, and so the payoff. "
        "The price is the mean of that over z, discounted (Geske 1979)." +
            meansNote(problem),
        {discountLine(flat),
         forwardLine(flat),
         spreadLine(flat),
         {"M", "∫ the payoff given z × the density of z, dz", mean},
         {"Price", "D M = " + operand(flat.discount()) + " × " + operand(mean), price}},
        {table}};
}

}  // namespace optionscope
