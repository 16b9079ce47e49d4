#include "optionscope/workings/market_workings.hpp"

#include <string>
#include <utility>

#include "optionscope/methods/formulas/european.hpp"
#include "optionscope/schema/text.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {
namespace {

using MarketLines = std::vector<WorkingLine>;

/// Empty for one asset.
std::string assetMark(const Market& market, std::size_t asset) {
    return market.assetCount() > 1 ? " of asset " + std::to_string(asset + 1) : "";
}

/// A curve is shown by its first period.
void addContinuousRate(MarketLines& lines, std::string name, const Curve& quoted, Compounding compounding) {
    const double periods = periodsPerYear(compounding);
    if (periods == 0 || quoted == Curve(0)) return;
    const std::string rate = operand(quoted.today());
    lines.push_back({std::move(name) + (quoted.isStepwise() ? " today" : ""),
                     "Continuously compounded: " +
                         (periods == 1 ? "ln(1 + " + rate + ')'
                                       : toText(periods) + " ln(1 + " + rate + " / " + toText(periods) + ')'),
                     continuousRate(quoted.today(), compounding)});
}

void addYield(MarketLines& lines, const Market& quoted, const Problem& priced, std::size_t asset) {
    const bool isFuture = quoted.underlying == AssetClass::future;
    const std::string mark = assetMark(quoted, asset);
    if (!isFuture)
        addContinuousRate(lines, (quoted.quanto ? "Own yield" : "q") + mark, quoted.dividendYield[asset],
                          quoted.compounding);
    const Curve& yield = priced.market.dividendYield[asset];
    const std::string name = "q" + mark + (yield.isStepwise() ? " today" : "");
    if (!quoted.quanto) {
        if (isFuture) lines.push_back({name, "A futures price has no drift, so q = r", yield.today()});
        return;
    }
    const std::string adjustment = operand(quoted.quanto->correlation[asset]) + " × " +
                                   operand(volatilityOf(priced.model, priced.market, asset)) + " × " +
                                   operand(quoted.quanto->volatility);
    const double drift = priced.market.rate.today() - yield.today();
    lines.push_back(
        {"Drift" + mark,
         isFuture ? "−ρσσₓ = −" + adjustment
                  : "The asset's rate − its yield − ρσσₓ = " + operand(priced.market.quoting.dividendRate.value()) +
                        " − " + operand(continuousRate(quoted.dividendYield[asset].today(), quoted.compounding)) +
                        " − " + adjustment,
         drift});
    lines.push_back(
        {name, "r − the drift = " + operand(priced.market.rate.today()) + " − " + operand(drift), yield.today()});
}

void addEscrow(MarketLines& lines, const Problem& priced, std::size_t asset) {
    const Market& market = priced.market;
    const double escrow = priced.escrow(asset, 0);
    if (escrow == 0) return;
    constexpr int mostTerms = 6;
    int count = 0;
    std::string terms;
    for (const Dividend& dividend : market.dividendsBy(horizonOf(priced.contract))) {
        if (dividend.payer() != asset || ++count > mostTerms) continue;
        const double rate = market.quoting.dividendRate.value_or(market.rate.mean(0, dividend.time));
        terms += (terms.empty() ? "" : " + ") + operand(dividend.amount) + " exp(−" + operand(rate) + " × " +
                 operand(dividend.time) + ')';
    }
    const std::string mark = assetMark(market, asset);
    lines.push_back(
        {"Escrow" + mark, "The dividends' present value = " + terms + (count > mostTerms ? " + …" : ""), escrow});
    lines.push_back({"S" + mark, "The spot less the escrow = " + operand(market.spot[asset]) + " − " + operand(escrow),
                     market.spot[asset] - escrow});
}

}  // namespace

Workings withMarketWorkings(Workings workings, const Market& quoted, const Problem& priced) {
    if (workings.summary.starts_with("The Black-Scholes formula") && quoted.underlying != AssetClass::share) {
        workings.summary += quoted.underlying == AssetClass::future
                                ? " On a futures price it is known as Black's model."
                                : " On a currency it is known as Garman and Kohlhagen's.";
    }
    MarketLines lines;
    addContinuousRate(lines, "r", quoted.rate, quoted.compounding);
    if (quoted.quanto) addContinuousRate(lines, "Asset's rate", quoted.quanto->foreignRate, quoted.compounding);
    for (std::size_t asset = 0; asset < quoted.assetCount(); ++asset) {
        addYield(lines, quoted, priced, asset);
        // A portfolio's legs may escrow different dividends.
        if (!priced.escrowDiffersByLeg()) addEscrow(lines, priced, asset);
    }
    if (lines.empty()) return workings;
    if (!workings.tree) {
        workings.lines.insert(workings.lines.begin(), lines.begin(), lines.end());
        return workings;
    }
    if (priced.hasEscrow())
        workings.summary += " The tree moves the price less the escrow, and each node adds back the dividends to come.";
    WorkingTable& table = workings.tables.emplace_back(WorkingTable{"", {"From the market as it is quoted", "Value"}});
    for (const WorkingLine& line : lines) {
        table.rowNames.push_back(line.name + ". " + line.arithmetic);
        table.rows.push_back({line.value});
    }
    return workings;
}

}  // namespace optionscope
