#include "optionscope/valuation/refusal.hpp"

#include "optionscope/schema/text.hpp"

namespace optionscope {

Refusal refuseWideSpread(const Problem& problem) {
    constexpr double widest = 12;
    if (problem.widestSpread() <= widest) return std::nullopt;
    return Error(ErrorCode::limit, std::holds_alternative<BlackScholes>(problem.model) ? "model.volatility" : "model",
                 "Volatility × √expiry is " + toText(problem.widestSpread(), 4) +
                     ". Only the vanilla formula takes more than " + toText(widest) +
                     ": lower the volatility or the expiry.");
}

Refusal refuseUnlessFlat(const Problem& problem, const std::string& method) {
    if (!std::holds_alternative<BlackScholes>(problem.model))
        return unsupported(method + " is for the Black-Scholes model.");
    if (problem.paysDividends()) return unsupported(method + " takes no cash dividends.");
    if (problem.hasCurves())
        return unsupported(method + " needs a rate, yield and volatility that do not vary with time.");
    return std::nullopt;
}

}  // namespace optionscope
