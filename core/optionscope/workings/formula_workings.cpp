#include <algorithm>
#include <cmath>
#include <map>

#include "optionscope/math/normal.hpp"
#include "optionscope/methods/formulas/hull_white.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/workings/dispatch.hpp"

namespace optionscope {

namespace {

std::string operand(double value) { return value < 0 ? "(−" + toText(-value, 6) + ')' : toText(value, 6); }

std::string forwardArithmetic(const FlatMarket& flat) {
    return "S exp((r − q)T) = " + operand(flat.spot) + " × exp((" + operand(flat.rate) + " − " + operand(flat.yield) +
           ") × " + operand(flat.time) + ')';
}

std::string deviationArithmetic(const FlatMarket& flat) {
    return "σ√T = " + operand(flat.volatility) + " × √" + operand(flat.time);
}

/// The lines that every formula starts from.
std::vector<WorkingLine> marketLines(const Problem& problem) {
    const FlatMarket flat = flatMarketOf(problem);
    const std::string time = " × " + operand(flat.time) + ')';
    const bool hasRandomRate = stateOf(problem.model) == StateVariable::shortRate;
    return {{"D",
             (hasRandomRate ? "Vasicek's bond price, exp(−yield T) = exp(−" : "exp(−rT) = exp(−") + operand(flat.rate) +
                 time,
             problem.discount(flat.time)},
            {"F", problem.paysDividends() ? "The forward, net of cash dividends" : forwardArithmetic(flat),
             problem.forward(0, flat.time)}};
}

void addBlackLines(std::vector<WorkingLine>& lines, const FlatMarket& flat, const Vanilla& option, double price) {
    const double sign = signOf(option.right);
    const double spread = flat.spread();
    const double d1 = std::log(flat.forward() / option.strike) / spread + spread / 2;
    const std::string minus = sign > 0 ? "" : "−";
    const double first = normalCdf(sign * d1);
    const double second = normalCdf(sign * (d1 - spread));
    const std::string asset = operand(flat.forward()) + " × " + operand(first);
    const std::string cash = operand(option.strike) + " × " + operand(second);
    lines.insert(lines.end(),
                 {{"s", deviationArithmetic(flat), spread},
                  {"d₁",
                   "ln(F / K) / s + s / 2 = ln(" + operand(flat.forward()) + " / " + operand(option.strike) + ") / " +
                       operand(spread) + " + " + operand(spread / 2),
                   d1},
                  {"d₂", "d₁ − s = " + operand(d1) + " − " + operand(spread), d1 - spread},
                  {"N(" + minus + "d₁)", "The standard normal distribution function", first},
                  {"N(" + minus + "d₂)", "The chance that the option pays", second},
                  {"Price",
                   (sign > 0 ? "D (F N(d₁) − K N(d₂)) = " : "D (K N(−d₂) − F N(−d₁)) = ") + operand(flat.discount()) +
                       " × (" + (sign > 0 ? asset + " − " + cash : cash + " − " + asset) + ')',
                   price}});
}

/// A row for each total number of jumps that matters.
WorkingTable seriesTable(const Merton& model, const Problem& problem) {
    const double time = problem.timeLeft();
    struct Sums {
        double chance = 0;
        double value = 0;
        double variance = 0;
        double part = 0;
    };
    std::map<int, Sums> byCount;
    double total = 0;
    for (const MixtureTerm& term : mertonTerms(model, problem.forward(0, time), time)) {
        Sums& sums = byCount[term.jumps];
        const double part =
            estimateFrom(*mixtureLaw({{1, term.value / std::max(term.chance, 1e-250), term.variance}}), problem).price *
            term.chance;
        sums = {sums.chance + term.chance, sums.value + term.value, sums.variance + term.chance * term.variance,
                sums.part + part};
        total += std::abs(part);
    }
    WorkingTable table{
        "Given the number of jumps the price is lognormal, so each term is a chance times a Black-Scholes value. Terms "
        "too small to show are left out, but are in the sum.",
        {"Jumps", "Chance", "Forward", "Volatility", "Black-Scholes value", "Term", "Sum so far"}};
    double sum = 0;
    for (const auto& [count, sums] : byCount) {
        sum += sums.part;
        if (sums.chance < 1e-250 || (sums.chance < 1e-7 && std::abs(sums.part) <= 1e-7 * total) ||
            table.rows.size() == 400)
            continue;
        table.rows.push_back({static_cast<double>(count), sums.chance, sums.value / sums.chance,
                              std::sqrt(sums.variance / sums.chance / time), sums.part / sums.chance, sums.part, sum});
    }
    return table;
}

void addTailLines(std::vector<WorkingLine>& lines, const Problem& problem, const Vanilla& option, double price) {
    const PriceLawPtr law = formulaLawOf(problem, 0, problem.timeLeft());
    const Tail paying = law->tail(option.right, option.strike);
    lines.push_back({"P", "The chance that the option pays", paying.chance});
    const double value =
        std::abs(price / problem.discount(problem.timeLeft()) + signOf(option.right) * option.strike * paying.chance);
    lines.push_back({"A", "The part of the forward that comes from those outcomes", value});
    lines.push_back({"Price", option.right == Right::call ? "D (A − K P)" : "D (K P − A)", price});
}

/// For a basket or a rainbow.
Workings twoAssetFormulaWorkings(const Problem& problem, const auto& terms, double price) {
    const TwoAssets assets = twoAssetsOf(problem);
    const double discount = assets.first.discount();
    Workings workings{
        "Given the standard normal z that sets asset 2's final price, asset 1's is lognormal, so Black's formula gives "
        "the mean payoff. The price is the mean of that over z, discounted.",
        {marketLines(problem).front()}};
    for (const auto& [flat, index] : {std::pair{assets.first, "₁"}, {assets.second, "₂"}}) {
        workings.lines.push_back({std::string("F") + index, forwardArithmetic(flat), flat.forward()});
        workings.lines.push_back({std::string("s") + index, deviationArithmetic(flat), flat.spread()});
    }
    workings.lines.insert(workings.lines.end(),
                          {{"ρ", "The correlation of the two log returns", assets.correlation},
                           {"M", "∫ the mean payoff given z × the density of z, dz", price / discount},
                           {"Price", "D M = " + operand(discount) + " × " + operand(price / discount), price}});
    WorkingTable& table = workings.tables.emplace_back(WorkingTable{
        "M is the area under the last column, over all z. Given z, asset 2 ends at F₂ exp(s₂z − s₂²/2), and asset 1 "
        "has the mean F₁ exp(ρs₁z − ρ²s₁²/2) and the log deviation s₁√(1 − ρ²).",
        {"z", "Asset 2", "Mean of asset 1", "Mean payoff", "Density of z", "Payoff × density"}});
    for (int score = -4; score <= 4; ++score) {
        const double z = score;
        const auto [second, meanOfFirst, meanPayoff] = givenSecond(assets, terms, z);
        table.rows.push_back({z, second, meanOfFirst, meanPayoff, normalDensity(z), meanPayoff * normalDensity(z)});
    }
    return workings;
}

}  // namespace

Workings formulaWorkings(const Problem& problem) {
    const double price = Formula::start(problem, false)->finish().price;
    const double time = problem.timeLeft();
    if (isPortfolio(problem.contract)) {
        WorkingTable table{"Each leg by its own formula.", {"Leg", "Quantity", "Price of one", "Value"}};
        for (const Leg& leg : legsOf(problem.contract)) {
            const double each = Formula::start(problem.with(leg.contract), false)->finish().price;
            table.rows.push_back({static_cast<double>(table.rows.size() + 1), leg.quantity, each, leg.quantity * each});
        }
        return {"A portfolio is worth the sum of its legs.", {{"Price", "The sum of the values", price}}, {table}};
    }

    if (const auto* spread = std::get_if<Spread>(&problem.contract))
        return twoAssetFormulaWorkings(problem, spread->asBasket(), price);
    if (const auto* basket = std::get_if<Basket>(&problem.contract))
        return twoAssetFormulaWorkings(problem, *basket, price);
    if (const auto* rainbow = std::get_if<Rainbow>(&problem.contract))
        return twoAssetFormulaWorkings(problem, *rainbow, price);

    Workings workings{"The contract's closed form starts from these. Its later steps are not shown.",
                      marketLines(problem)};
    std::vector<WorkingLine>& lines = workings.lines;
    const auto* option = std::get_if<Vanilla>(&problem.contract);
    const bool hasChance = option != nullptr && problem.spread() > 0 && option->strike > 0;
    if (const auto* merton = std::get_if<Merton>(&problem.model);
        merton != nullptr && time > 0 && formulaLawOf(problem, 0, time)) {
        workings.summary = "Merton's series.";
        workings.tables.push_back(seriesTable(*merton, problem));
        const double ruin = ruinChance(*merton, time);
        if (ruin > 0)
            lines.push_back({"Ruin",
                             "D × the chance of ruin × the payoff at zero = " + operand(lines[0].value) + " × " +
                                 operand(ruin) + " × " + operand(payoffOf(problem.contract, 0.0)),
                             lines[0].value * ruin * payoffOf(problem.contract, 0.0)});
        lines.push_back(
            {"Price", ruin > 0 ? "The sum of the terms below, and ruin" : "The sum of the terms below", price});
    } else if (hasChance && (problem.isLognormal() || stateOf(problem.model) == StateVariable::shortRate)) {
        workings.summary = problem.isLognormal() && !problem.hasCurves()
                               ? "The Black-Scholes formula."
                               : "The Black-Scholes formula, with the mean rate, yield and variance up to expiry.";
        addBlackLines(lines, flatMarketOf(problem), *option, price);
    } else if (hasChance) {
        workings.summary = "Black-Scholes, averaged over the price just after the dividend.";
        if (const auto* cev = std::get_if<Cev>(&problem.model)) {
            workings.summary = "P and A come from noncentral chi-square distributions with these parameters.";
            const double size = 1 / std::pow((1 - cev->alpha) * problem.spread(), 2);
            lines.insert(
                lines.end(),
                {{"b", "1 / (1 − α)", 1 / (1 - cev->alpha)},
                 {"c", "b² / the variance of the log return at today's volatility, σS^(α − 1)", size},
                 {"a", "c (K / F)^(2 − 2α)", size * std::pow(option->strike / lines[1].value, 2 - 2 * cev->alpha)}});
        }
        if (const auto* gamma = std::get_if<VarianceGamma>(&problem.model)) {
            workings.summary =
                "Black-Scholes, averaged over the gamma clock g. Given g, the forward is F exp(ω + (θ + σ²/2) g), and "
                "the variance σ²g.";
            lines.insert(lines.end(),
                         {{"ω", "(T / ν) ln(1 − θν − σ²ν/2)", gamma->omega() * time},
                          {"Shape", "T / ν, of the clock's gamma distribution, whose mean is T", time / gamma->nu}});
        }
        addTailLines(lines, problem, *option, price);
    } else {
        const FlatMarket flat = flatMarketOf(problem);
        if (problem.isLognormal() && !std::holds_alternative<Forward>(problem.contract))
            lines.push_back({"s", deviationArithmetic(flat), flat.spread()});
        lines.push_back({"Price", "The closed form", price});
    }
    return workings;
}

Workings fourierWorkings(const Problem& problem) {
    const double price = Fourier{}.start(problem, false)->finish().price;
    const auto* option = std::get_if<Vanilla>(&problem.contract);
    Workings workings{
        "With φ(z) the expected value of (final price / F)^z, prices are integrals of φ(½ + iu) over u (Lewis 2001).",
        marketLines(problem)};
    const auto law = option != nullptr && option->strike > 0 && problem.spread() > 0
                         ? fourierLawOf(problem, 0, problem.timeLeft())
                         : nullptr;
    if (!law) {
        workings.lines.push_back({"Price", "By inversion", price});
        return workings;
    }
    WorkingTable table{"The integral M, a stretch of u at a time.", {"From u", "To u", "Part of M", "Sum so far"}};
    double sum = 0;
    for (const FourierLaw::Slice& slice : law->slices(option->strike)) {
        sum += slice.value;
        if (table.rows.size() < 400) table.rows.push_back({slice.from, slice.to, slice.value, sum});
    }
    workings.lines.push_back(
        {"M", "E[min(final price, K)] = √(FK) / π ∫ Re[(F / K)^(iu) φ(½ + iu)] / (u² + ¼) du", sum});
    workings.lines.push_back({"Price", option->right == Right::call ? "D (F − M)" : "D (K − M)", price});
    workings.tables.push_back(std::move(table));
    return workings;
}

Workings hullWhiteWorkings(const Problem& problem) {
    const auto [base, first, second] = hullWhiteTerms(problem);
    return {"The price as a power series in ξ, cut after its square.",
            {{"σ", "The root of the mean expected variance up to expiry", flatMarketOf(problem).volatility},
             {"f₀", "Black-Scholes at that volatility", base},
             {"f₁ξ", "The skew, in proportion to ρ", first},
             {"f₂ξ²", "The curvature of the smile", second},
             {"Price", "f₀ + f₁ξ + f₂ξ²", base + first + second}}};
}

}  // namespace optionscope
