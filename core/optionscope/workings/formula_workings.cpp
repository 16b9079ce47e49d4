#include <algorithm>
#include <cmath>
#include <map>

#include "optionscope/math/normal.hpp"
#include "optionscope/methods/formulas/hull_white.hpp"
#include "optionscope/methods/formulas/mixtures.hpp"
#include "optionscope/methods/formulas/two_assets.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/valuation/combination.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {

namespace {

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

Workings mertonWorkings(const Merton& model, const Problem& problem, double price) {
    Workings workings{"Merton's series.", marketLines(problem), {seriesTable(model, problem)}};
    const double discount = workings.lines[0].value;
    const double ruin = ruinChance(model, problem.timeLeft());
    const double atZero = payoffOf(problem.contract, 0.0);
    if (ruin > 0)
        workings.lines.push_back({"Ruin",
                                  "D × the chance of ruin × the payoff at zero = " + operand(discount) + " × " +
                                      operand(ruin) + " × " + operand(atZero),
                                  discount * ruin * atZero});
    workings.lines.push_back(
        {"Price", ruin > 0 ? "The sum of the terms below, and ruin" : "The sum of the terms below", price});
    return workings;
}

/// The price of a payoff that is straight beyond its level, from the chance of ending there and the asset's part.
WorkingLine linearPriceLine(const LinearPayoff& payoff, double discount, const Symbol& chance,
                            const std::string& assetSymbols, const std::string& assetNumbers, double price) {
    const auto combined = [&](const std::string& asset, const std::string& cash) {
        if (payoff.shares == 0) return cash;
        if (payoff.cash == 0 && payoff.shares > 0) return asset;
        return '(' + (payoff.shares > 0 ? asset + " − " + cash : cash + " − " + asset) + ')';
    };
    return {"Price",
            "D " + combined(assetSymbols, (payoff.shares == 0 ? "× cash × " : "K ") + chance.name) + " = " +
                operand(discount) + " × " +
                combined(assetNumbers, operand(std::abs(payoff.cash)) + " × " + operand(chance.value)),
            price};
}

Workings lognormalWorkings(const LinearPayoff& payoff, const Problem& problem, double price) {
    const FlatMarket flat = flatMarketOf(problem);
    const bool isFlat = problem.isLognormal() && !problem.hasCurves();
    Workings workings{std::string(payoff.shares != 0 && (payoff.cash != 0 || payoff.isOption)
                                      ? "The Black-Scholes formula"
                                      : "One term of the Black-Scholes formula") +
                          (isFlat ? "." : ", with the mean rate, yield and variance up to expiry."),
                      marketLines(problem)};
    const std::string level = std::holds_alternative<Gap>(problem.contract) ? "H" : "K";
    if (level == "H") workings.summary += " The trigger H sets the chances, and the strike K what is paid.";
    workings.lines.push_back(spreadLine(flat));
    const auto [first, second] =
        addChanceLines(workings.lines, BlackInputs::of(flat, *payoff.side, {level, payoff.level}));
    workings.lines.push_back(linearPriceLine(payoff, flat.discount(), second, "F " + first.name,
                                             operand(flat.forward()) + " × " + operand(first.value), price));
    return workings;
}

/// Under a law that is not lognormal.
Workings tailWorkings(const LinearPayoff& payoff, const Problem& problem, double price) {
    const double time = problem.timeLeft();
    Workings workings{"Black-Scholes, averaged over the price just after the dividend.", marketLines(problem)};
    std::vector<WorkingLine>& lines = workings.lines;
    if (problem.logDeviation() == 0 || payoff.level == 0) {
        workings.summary = "The law of the final price gives P and A.";
    } else if (const auto* cev = std::get_if<Cev>(&problem.model)) {
        workings.summary = "P and A come from noncentral chi-square distributions with these parameters.";
        const double size = 1 / std::pow((1 - cev->alpha) * problem.logDeviation(), 2);
        lines.insert(
            lines.end(),
            {{"b", "1 / (1 − α)", 1 / (1 - cev->alpha)},
             {"c", "b² / the variance of the log return at today's volatility, σS^(α − 1)", size},
             {"a", std::holds_alternative<Gap>(problem.contract) ? "c (trigger / F)^(2 − 2α)" : "c (K / F)^(2 − 2α)",
              size * std::pow(payoff.level / lines[1].value, 2 - 2 * cev->alpha)}});
    } else if (const auto* gamma = std::get_if<VarianceGamma>(&problem.model)) {
        workings.summary =
            "Black-Scholes, averaged over the gamma clock g. Given g, the forward is F exp(ω + (θ + σ²/2) g), and "
            "the variance σ²g.";
        lines.insert(lines.end(),
                     {{"ω", "(T / ν) ln(1 − θν − σ²ν/2)", gamma->omega() * time},
                      {"Shape", "T / ν, of the clock's gamma distribution, whose mean is T", time / gamma->nu}});
    }
    const double discount = problem.discount(time);
    Tail paying = formulaLawOf(problem, 0, time)->tail(*payoff.side, payoff.level);
    // A call also has whatever the mean price falls short of the forward by.
    if (payoff.isOption) paying.value = std::abs(price / discount - payoff.cash * paying.chance);
    lines.push_back({"P", "The chance that the option pays", paying.chance});
    if (payoff.shares != 0)
        lines.push_back({"A", "The part of the forward that comes from those outcomes", paying.value});
    lines.push_back(linearPriceLine(payoff, discount, {"P", paying.chance}, "A", operand(paying.value), price));
    return workings;
}

Workings forwardWorkings(const LinearPayoff& payoff, const Problem& problem, double price) {
    Workings workings{"A forward pays the final price less the strike, so only the mean of that price matters.",
                      marketLines(problem)};
    const double discount = workings.lines[0].value;
    Symbol mean{"F", workings.lines[1].value};
    const PriceLawPtr law = formulaLawOf(problem, 0, problem.timeLeft());
    if (law && std::abs(law->mean() - mean.value) > 1e-9 * std::abs(mean.value)) {
        mean = {"M", law->mean()};
        workings.lines.push_back({"M", "The mean final price, which here is not the forward", mean.value});
    }
    workings.lines.push_back({"Price",
                              "D (" + mean.name + " − K) = " + operand(discount) + " × (" + operand(mean.value) +
                                  " − " + operand(-payoff.cash) + ')',
                              price});
    return workings;
}

/// For a contract that the law of the final price is enough for.
Workings lawWorkings(const Problem& problem, double price) {
    const auto* merton = std::get_if<Merton>(&problem.model);
    if (merton != nullptr && problem.timeLeft() > 0 && formulaLawOf(problem, 0, problem.timeLeft()))
        return mertonWorkings(*merton, problem, price);
    const LinearPayoff payoff = linearPayoffOf(problem.contract).value();
    if (!payoff.side) return forwardWorkings(payoff, problem, price);
    const bool isLognormal = problem.isLognormal() || stateOf(problem.model) == StateVariable::shortRate;
    return (isLognormal ? lognormalWorkings : tailWorkings)(payoff, problem, price);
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
        workings.lines.push_back(forwardLine(flat, std::string("F") + index));
        workings.lines.push_back(spreadLine(flat, std::string("s") + index));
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

template <class C>
concept HasOwnTerms = requires(const C& terms, const Problem& problem) {
    termsOf(terms, problem, 0.0);
};

}  // namespace

Workings formulaWorkings(const Problem& problem) {
    const Pricer start = [](const Problem& leg) { return Formula::start(leg, false); };
    const double price = startByLegs(problem, start)->finish().price;
    if (isPortfolio(problem.contract)) {
        WorkingTable table{"Each leg by its own formula. Choose a leg to see its terms.",
                           {"Leg", "Quantity", "Price of one", "Value"}};
        for (const Leg& leg : legsOf(problem.contract)) {
            const double each = Formula::start(problem.with(leg), false)->finish().price;
            table.rows.push_back({static_cast<double>(table.rows.size() + 1), leg.quantity, each, leg.quantity * each});
        }
        return {"A portfolio is worth the sum of its legs.", {{"Price", "The sum of the values", price}}, {table}};
    }

    if (problem.hasEscrow()) return formulaWorkings(problem.lessEscrow());
    if (const auto* spread = std::get_if<Spread>(&problem.contract))
        return twoAssetFormulaWorkings(problem, spread->asBasket(), price);
    if (const auto* basket = std::get_if<Basket>(&problem.contract))
        return twoAssetFormulaWorkings(problem, *basket, price);
    if (const auto* rainbow = std::get_if<Rainbow>(&problem.contract))
        return twoAssetFormulaWorkings(problem, *rainbow, price);

    return std::visit(
        [&](const auto& terms) {
            if constexpr (HasOwnTerms<decltype(terms)>) {
                return termsOf(terms, problem, price);
            } else {
                return lawWorkings(problem, price);
            }
        },
        problem.contract);
}

Workings fourierWorkings(const Problem& problem) {
    if (problem.hasEscrow() && !problem.escrowDiffersByLeg()) return fourierWorkings(problem.lessEscrow());
    const double price = Fourier{}.start(problem, false)->finish().price;
    const auto* option = std::get_if<Vanilla>(&problem.contract);
    Workings workings{
        "With φ(z) the expected value of (final price / F)^z, prices are integrals of φ(½ + iu) over u (Lewis 2001).",
        marketLines(problem)};
    const auto law = option != nullptr && option->strike > 0 && problem.logDeviation() > 0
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
