#include <cmath>

#include "optionscope/methods/formulas/american_terms.hpp"
#include "optionscope/workings/dispatch.hpp"
#include "optionscope/workings/formula_lines.hpp"

namespace optionscope {
namespace {

WorkingLine carryLine(const FlatMarket& flat) {
    return {"b", "r − q = " + operand(flat.rate) + " − " + operand(flat.yield), flat.carry()};
}

/// A root of σ² x (x − 1) / 2 + bx = `rate`.
std::string rootArithmetic(const FlatMarket& flat, Right side, const Symbol& rate) {
    const auto written = [side](const std::string& b, const std::string& sigma, const std::string& r) {
        const std::string ratio = b + " / " + sigma + "²";
        return "0.5 − " + ratio + (side == Right::call ? " + " : " − ") + "√((" + ratio + " − 0.5)² + 2 × " + r +
               " / " + sigma + "²)";
    };
    return written("b", "σ", rate.name) + " = " +
           written(operand(flat.carry()), operand(flat.volatility), operand(rate.value));
}

WorkingLine payoffLine(const FlatMarket& flat, Right right, double strike, const std::string& level) {
    return {"Price",
            "S is at or beyond " + level + ", so the holder exercises: " +
                (right == Right::call ? operand(flat.spot) + " − " + operand(strike)
                                      : operand(strike) + " − " + operand(flat.spot)),
            signOf(right) * (flat.spot - strike)};
}

/// Ends with the method's own price, which may have been raised, and adds the one that it approximates.
Workings besideExactPrice(Workings workings, const Problem& leg, const Estimate& priced) {
    const auto& codes = priced.warningCodes;
    if (std::find(codes.begin(), codes.end(), WarningCode::priceAdjusted) != codes.end()) {
        workings.lines.back().name = "The formula";
        workings.lines.push_back(
            {"Price", "The better of exercising today and holding to expiry, which is more", priced.price});
    }
    const double exact = IntegralEquation{}.start(leg, false)->finish().price;
    workings.tables.push_back({"The exact price is by the integral equation.",
                               {"Approximation", "Exact", "Error"},
                               {{priced.price, exact, priced.price - exact}}});
    return workings;
}

Workings withNoBoundary(const char* reason, const Estimate& priced) {
    return {std::string("No approximation is needed: ") + reason + '.', {{"Price", "Exact", priced.price}}};
}

}  // namespace

Workings quadraticWorkings(const Problem& leg) {
    const Estimate priced = BaroneAdesiWhaley::start(leg, false)->finish();
    if (const char* reason = whyNoBoundaryIsNeeded(leg)) return withNoBoundary(reason, priced);
    const Vanilla option = asVanilla(leg.contract).value();
    const FlatMarket flat = flatMarketOf(leg);
    const QuadraticTerms terms = quadraticTerms(flat, option.right, option.strike);
    const bool isCall = option.right == Right::call;
    const double rateTime = flat.rate * flat.time;
    const Symbol scaledRate{"k", rateTime == 0 ? 1 / flat.time : flat.rate / -std::expm1(-rateTime)};
    const double d1 = blackScores(option.right, terms.critical * std::exp(flat.carry() * flat.time), option.strike,
                                  flat.logDeviation())
                          .d1;
    const std::string minus = isCall ? "" : "−";

    std::vector<WorkingLine> lines{
        carryLine(flat),
        {"k",
         rateTime == 0 ? "The limit of r / (1 − exp(−rT)) at a rate of zero: 1 / " + operand(flat.time)
                       : "r / (1 − exp(−rT)) = " + operand(flat.rate) + " / (1 − exp(−" + operand(flat.rate) + " × " +
                             operand(flat.time) + "))",
         scaledRate.value},
        {"γ", rootArithmetic(flat, option.right, scaledRate), terms.exponent},
        {"S*", "The critical price, found by a search, where the value meets the payoff with the same slope",
         terms.critical},
        {"d₁*",
         "(ln(S* / K) + (b + σ² / 2)T) / σ√T = (ln(" + operand(terms.critical) + " / " + operand(option.strike) +
             ") + (" + operand(flat.carry()) + " + " + operand(flat.volatility) + "² / 2) × " + operand(flat.time) +
             ") / " + operand(flat.logDeviation()),
         d1},
        {"A",
         minus + "(S* / γ)(1 − exp(−qT) N(" + minus + "d₁*)) = " + minus + '(' + operand(terms.critical) + " / " +
             operand(terms.exponent) + ") × (1 − exp(−" + operand(flat.yield) + " × " + operand(flat.time) + ") × N(" +
             minus + operand(d1) + "))",
         terms.coefficient}};
    if (terms.overshoot >= 0) {
        lines.push_back(payoffLine(flat, option.right, option.strike, "S*"));
    } else {
        lines.insert(lines.end(),
                     {{"European", "By the Black-Scholes formula", terms.european},
                      {"Premium",
                       "A (S / S*)^γ = " + operand(terms.coefficient) + " × (" + operand(flat.spot) + " / " +
                           operand(terms.critical) + ")^" + operand(terms.exponent),
                       terms.premium},
                      {"Price", "European + Premium = " + operand(terms.european) + " + " + operand(terms.premium),
                       terms.held}});
    }
    return besideExactPrice(
        {"The premium for early exercise obeys the Black-Scholes equation. With one small term left out, the solution "
         "is a power of the spot, whose exponent γ solves a quadratic.",
         std::move(lines)},
        leg, priced);
}

Workings flatTriggerWorkings(const Problem& leg) {
    const Estimate priced = BjerksundStensland::start(leg, false)->finish();
    if (const char* reason = whyNoBoundaryIsNeeded(leg)) return withNoBoundary(reason, priced);
    const Vanilla option = asVanilla(leg.contract).value();
    const EquivalentCall call = EquivalentCall::of(flatMarketOf(leg), option.right, option.strike);
    const FlatMarket& flat = call.market;
    const FlatTriggerTerms terms = flatTriggerTerms(call);
    const std::string strike = operand(call.strike);
    const std::string atExpiry = operand(terms.atExpiry);
    const std::string reach =
        '(' + operand(flat.carry()) + " × " + operand(flat.time) + " + 2 × " + operand(flat.logDeviation()) + ')';

    std::vector<WorkingLine> lines{carryLine(flat),
                                   {"β", rootArithmetic(flat, Right::call, {"r", flat.rate}), terms.beta},
                                   {"B₀",
                                    flat.carry() > 0 ? "The boundary at expiry: K r / q = " + strike + " × " +
                                                           operand(flat.rate) + " / " + operand(flat.yield)
                                                     : "The boundary at expiry, which is the strike",
                                    terms.atExpiry}};
    if (std::isfinite(terms.perpetual)) {
        const std::string gap = '(' + operand(terms.perpetual) + " − " + atExpiry + ')';
        lines.insert(lines.end(),
                     {{"B∞",
                       "The boundary with no expiry: K β / (β − 1) = " + strike + " × " + operand(terms.beta) + " / " +
                           operand(terms.beta - 1),
                       terms.perpetual},
                      {"h", "−(bT + 2σ√T) B₀ / (B∞ − B₀) = −" + reach + " × " + atExpiry + " / " + gap, terms.h},
                      {"I",
                       "The trigger: B₀ + (B∞ − B₀)(1 − exp(h)) = " + atExpiry + " + " + gap + " × (1 − exp(" +
                           operand(terms.h) + "))",
                       terms.trigger}});
    } else {
        lines.push_back(
            {"I", "The trigger, in the limit where β is 1: B₀ (1 + bT + 2σ√T) = " + atExpiry + " × (1 + " + reach + ')',
             terms.trigger});
    }
    if (option.right == Right::put)
        lines.push_back({"The put's trigger",
                         "K S / I = " + strike + " × " + operand(flat.spot) + " / " + operand(terms.trigger),
                         call.strike * flat.spot / terms.trigger});
    if (terms.overshoot >= 0) {
        lines.push_back(payoffLine(flat, Right::call, call.strike, "I"));
    } else {
        lines.insert(
            lines.end(),
            {{"V₁", "The value of I − K, paid when the price first reaches I", terms.atTrigger},
             {"V₂", "The value of the asset at expiry, if it ends above K and has never reached I", terms.asset},
             {"V₃", "The value of the strike, paid in that same case", terms.cash},
             {"Price",
              "V₁ + V₂ − V₃ = " + operand(terms.atTrigger) + " + " + operand(terms.asset) + " − " + operand(terms.cash),
              terms.held}});
    }
    std::string summary =
        "A call that is exercised at a flat trigger is a knock-out with a rebate, which has a formula.";
    if (option.right == Right::put)
        summary +=
            " A put is worth the call with the spot and the strike swapped, and the rate and the yield too. So below, "
            "S "
            "is " +
            shown(flat.spot) + ", K is " + shown(call.strike) + ", r is " + shown(flat.rate) + " and q is " +
            shown(flat.yield) + '.';
    return besideExactPrice({summary, std::move(lines)}, leg, priced);
}

}  // namespace optionscope
