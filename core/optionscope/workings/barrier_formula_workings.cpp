// The formulas of barrier options and touches, by the method of images.

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "optionscope/methods/formulas/barriers.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {
namespace {

/// One barrier gives at most this many terms to a sum. A longer series goes in a table.
constexpr std::size_t mostTermLines = 4;
/// A smaller term, beside the largest, is left out of a table.
constexpr double leastTermShare = 1e-12;

/// A function of a number, which needs no brackets of its own there.
std::string applied(const std::string& function, double value) {
    return value < 0 ? function + operand(value) : function + '(' + operand(value) + ')';
}

std::string imageArithmetic(const ImageTerm& term) {
    if (term.isIntegrated) return "By integration over the time of the touch, since v² is not positive";
    const std::string upTo = std::isfinite(term.to) ? applied("N", term.to) : "1";
    const std::string mass = std::isfinite(term.from) ? '(' + upTo + " − " + applied("N", term.from) + ')' : upTo;
    return (term.factor == 1 ? "" : operand(term.factor) + " × ") +
           (term.logWeight == 0 ? "" : applied("exp", term.logWeight) + " × ") + mass;
}

WorkingTable imageTable(const std::string& name, const std::string& offset, std::span<const ImageTerm> terms) {
    WorkingTable table{"The terms of " + name +
                           ". Each is its factor × exp(w) × (N(b) − N(a)), and an empty a or b is infinite. Those too "
                           "small to matter are left out, but are in the sum.",
                       {offset, "Factor", "w", "a", "b", "Term", "Sum so far"}};
    double largest = 0;
    for (const ImageTerm& term : terms) largest = std::max(largest, std::abs(term.value));
    double sum = 0;
    for (const ImageTerm& term : terms) {
        sum += term.value;
        if (std::abs(term.value) < leastTermShare * largest) continue;
        const auto cell = [&](double value) {
            return std::isfinite(value) && !term.isIntegrated ? value : std::nan("");
        };
        table.rows.push_back(
            {term.offset, term.factor, cell(term.logWeight), cell(term.from), cell(term.to), term.value, sum});
        if (term.isIntegrated)
            table.caption =
                "The terms of " + name + ", each by integration over the time of the touch, since v² is not positive.";
    }
    return table;
}

/// Adds a sum and its terms, and returns it. `offset` is the symbol for a term's offset.
double addImageSum(Workings& workings, const std::string& name, const std::string& meaning, const std::string& offset,
                   std::span<const ImageTerm> terms) {
    constexpr std::array<const char*, mostTermLines> subscripts{"₁", "₂", "₃", "₄"};
    const bool isListed = terms.size() <= mostTermLines;
    double sum = 0;
    std::string numbers;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        sum += terms[i].value;
        if (!isListed) continue;
        workings.lines.push_back(
            {name + subscripts.at(i),
             "For " + offset + " of " + operand(terms[i].offset) + ": " + imageArithmetic(terms[i]), terms[i].value});
        numbers += (i > 0 ? " + " : ": ") + operand(terms[i].value);
    }
    if (!isListed) workings.tables.push_back(imageTable(name, offset, terms));
    workings.lines.push_back({name, meaning + (isListed ? numbers : ", the sum of its table's terms"), sum});
    return sum;
}

/// Up to the lines that are the same for every contract with these barriers.
Workings imageWorkings(const FlatMarket& flat, const Barriers& barriers, const BarrierTerms& terms) {
    Workings workings{"",
                      {discountLine(flat),
                       spreadLine(flat),
                       {"μ",
                        "(r − q − σ²/2)T = (" + operand(flat.rate) + " − " + operand(flat.yield) + " − " +
                            operand(flat.volatility) + "² / 2) × " + operand(flat.time),
                        flat.drift()}}};
    for (const auto& [name, label, level] :
         {std::tuple{"l", "lower", barriers.lower}, {"u", "upper", barriers.upper}}) {
        if (level)
            workings.lines.push_back({name,
                                      std::string("ln(") + label + " barrier / S) = ln(" + operand(*level) + " / " +
                                          operand(flat.spot) + ')',
                                      std::log(*level / flat.spot)});
    }
    const bool isDouble = barriers.lower && barriers.upper;
    std::string& summary = workings.summary =
        isDouble ? "The method of images, as a series of reflections in both barriers (Kunitomo and Ikeda 1992)."
                 : "The method of images (Reiner and Rubinstein 1991).";
    if (!terms.payoff.empty() || !terms.untouched.empty())
        summary +=
            " The log return is normal with mean μ and deviation s. Copies reflected in a barrier, each moved by x and "
            "weighted by exp(μx / s²), count the paths that touch and come back.";
    if (!terms.payoff.empty())
        summary += " Each copy gives a term for the asset and one for the strike, over the prices that pay.";
    if (terms.passage.empty()) return workings;
    summary +=
        " A first passage over the distance y to a barrier at h, which is l or u, is worth exp((μh − vy) / s²) N((v − "
        "y) / s) + exp((μh + vy) / s²) N(−(v + y) / s), where v² is μ² + 2rTs².";
    if (const ImageTerm& near = terms.passage.front(); !near.isIntegrated && terms.passageTime == flat.time)
        workings.lines.push_back({"v",
                                  "√(μ² + 2rTs²) = √(" + operand(flat.drift()) + "² + 2 × " + operand(flat.rate) +
                                      " × " + operand(flat.time) + " × " + operand(flat.logDeviation()) + "²)",
                                  near.to * flat.logDeviation() + near.offset});
    if (terms.passageTime < flat.time)
        summary += " A touch is all but certain within " + operand(terms.passageTime) +
                   " years, so those terms take that time for T.";
    return workings;
}

/// Where the formula has no terms, since what will happen is known.
Workings settledWorkings(const BarrierTerms& terms, double price) {
    using Case = BarrierTerms::Case;
    return {terms.found == Case::touchedToday ? "The spot has already touched a barrier."
            : terms.found == Case::certainPath
                ? "The price has no room to stray, so the contract is valued along its one certain path."
                : "The barriers are so close that a touch is all but certain.",
            {{"Price",
              terms.found == Case::certainPath ? "Today's value of what that path gives"
                                               : "Today's value of what a touch gives",
              price}}};
}

bool hasImageTerms(const BarrierTerms& terms) {
    return terms.found == BarrierTerms::Case::images || !terms.passage.empty();
}

double addPassages(Workings& workings, const BarrierTerms& terms) {
    return addImageSum(workings, "R", "Today's value of 1 paid at the first touch", "y", terms.passage);
}

double addChanceOfNoTouch(Workings& workings, const BarrierTerms& terms) {
    return addImageSum(workings, "Q", "The chance of no touch", "x", terms.untouched);
}

}  // namespace

Workings termsOf(const Touch& touch, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    BarrierTerms terms;
    touchPrice(flat, touch, &terms);
    if (!hasImageTerms(terms)) return settledWorkings(terms, price);
    Workings workings = imageWorkings(flat, touch.barriers(), terms);
    const std::string cash = operand(touch.cash) + " × ";
    if (touch.pays == TouchPays::onTouch) {
        const std::string arithmetic =
            touch.cash == 0 ? "There is no cash to pay" : "cash × R = " + cash + operand(addPassages(workings, terms));
        workings.lines.push_back({"Price", arithmetic, price});
        return workings;
    }
    const std::string chance = operand(addChanceOfNoTouch(workings, terms));
    const std::string sum = cash + operand(flat.discount()) + " × ";
    workings.lines.push_back({"Price",
                              touch.pays == TouchPays::atExpiry ? "cash × D (1 − Q) = " + sum + "(1 − " + chance + ')'
                                                                : "cash × D Q = " + sum + chance,
                              price});
    return workings;
}

Workings termsOf(const Barrier& barrier, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    BarrierTerms terms;
    barrierPrice(flat, barrier, &terms);
    if (!hasImageTerms(terms)) return settledWorkings(terms, price);
    const bool isOut = barrier.knock == Knock::out;
    if (barrier.rebate == 0) terms.untouched.clear();
    Workings workings = imageWorkings(flat, barrier.barriers(), terms);
    const std::string discount = operand(flat.discount()) + " × ";
    const double payoff = addImageSum(workings, "M",
                                      isOut ? "The mean payoff, counting only paths that never touch"
                                            : "The mean payoff, counting only paths that touch",
                                      "x", terms.payoff);
    std::string symbols = "D M";
    std::string numbers = discount + operand(payoff);
    if (barrier.rebate != 0) {
        symbols += isOut ? " + rebate × R" : " + rebate × D Q";
        numbers +=
            " + " + operand(barrier.rebate) + " × " +
            (isOut ? operand(addPassages(workings, terms)) : discount + operand(addChanceOfNoTouch(workings, terms)));
    }
    workings.lines.push_back({"Price", symbols + " = " + numbers, price});
    return workings;
}

}  // namespace optionscope
